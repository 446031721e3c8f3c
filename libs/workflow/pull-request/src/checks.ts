import { GitHubError, type Client } from './client';
import type { FailedCheck } from './pull-request';

const FAILED = /^(failure|error|timed_out|action_required|startup_failure|cancelled)$/;

/** The failed check runs and commit statuses of a commit. `notes` gets what the token may not see. */
export async function fetchFailedChecks(
  client: Client,
  commit: { owner: string; repo: string; ref: string },
  notes: string[],
): Promise<FailedCheck[]> {
  const { owner, repo } = commit;
  const orNote =
    (what: string) =>
    (error: unknown): never[] => {
      if (!(error instanceof GitHubError) || ![403, 404].includes(error.status)) throw error;
      notes.push(`The token may not read ${what}, so they are not shown.`);
      return [];
    };
  const runs = await client
    .paginate('GET /repos/{owner}/{repo}/commits/{ref}/check-runs', { ...commit, per_page: 100 })
    .catch(orNote('check runs'));
  const statuses = await client
    .paginate('GET /repos/{owner}/{repo}/commits/{ref}/statuses', { ...commit, per_page: 100 })
    .catch(orNote('commit statuses'));

  const failed: FailedCheck[] = [];
  for (const { id, name, conclusion, output, html_url: url } of runs) {
    if (!FAILED.test(conclusion ?? '')) continue;
    const annotations = output.annotations_count
      ? await client.paginate('GET /repos/{owner}/{repo}/check-runs/{check_run_id}/annotations', {
          owner,
          repo,
          check_run_id: id,
          per_page: 100,
        })
      : [];
    failed.push({
      name,
      summary: output.title ?? `It ended with ${conclusion ?? ''}.`,
      url: url ?? '',
      annotations: annotations
        .filter(({ annotation_level: level }) => level === 'failure')
        .map(({ path, start_line: start, end_line: end, message }) => ({
          path,
          start,
          end,
          message: message ?? '',
        })),
    });
  }
  // Statuses come newest first, and only the newest of each context counts.
  for (const status of statuses) {
    const { context, state, description, target_url: url } = status;
    if (FAILED.test(state) && statuses.find((each) => each.context === context) === status)
      failed.push({
        name: context,
        summary: description ?? `It ended with ${state}.`,
        url: url ?? '',
        annotations: [],
      });
  }
  return failed;
}
