import { GatesError } from '#core';
import type { Address } from './address';
import { fetchFailedChecks } from './checks';
import { connect, type Client, type Connection } from './client';
import type { Author, PullRequest } from './pull-request';
import { fetchThreads, QUERIES } from './threads';

/** One repository on GitHub. Requests go one at a time, as GitHub asks. */
export class GitHub {
  private constructor(
    private readonly client: Client,
    private readonly repository: { owner: string; repo: string },
  ) {}

  static async open({ owner, name }: Address, connection: Connection): Promise<GitHub> {
    return new GitHub(await connect(connection), { owner, repo: name });
  }

  /** `owner` has the branch, which for a fork is not this repository's owner. */
  async numberOfBranch(owner: string, branch: string): Promise<number> {
    const { data } = await this.client.request('GET /repos/{owner}/{repo}/pulls', {
      ...this.repository,
      head: `${owner}:${branch}`,
      state: 'open',
    });
    if (data[0]) return data[0].number;
    throw new GatesError(
      `The branch ${branch} has no open pull request.`,
      'Give a number or a URL.',
    );
  }

  /** It refuses one that is closed or merged. */
  async fetch(number: number): Promise<PullRequest> {
    const { client, repository } = this;
    const { owner, repo } = repository;
    const pull = { ...repository, pull_number: number };
    const { data } = await client.request('GET /repos/{owner}/{repo}/pulls/{pull_number}', pull);
    if (data.state !== 'open')
      throw new GatesError(
        `Pull request ${number} is ${data.merged ? 'merged' : 'closed'}.`,
        'Only an open one can be reviewed.',
      );

    const all = await client.paginate('GET /repos/{owner}/{repo}/pulls/{pull_number}/reviews', {
      ...pull,
      per_page: 100,
    });
    const reviews = all.filter(({ state }) => state !== 'PENDING');
    const general = await client.paginate(
      'GET /repos/{owner}/{repo}/issues/{issue_number}/comments',
      { ...repository, issue_number: number, per_page: 100 },
    );
    const verdicts = new Map(
      reviews
        .filter(({ state }) => state !== 'COMMENTED')
        .map(({ user, state }) => [authorOf(user).login, state]),
    );
    const notes: string[] = [];
    return {
      owner,
      repository: repo,
      number,
      title: data.title,
      url: data.html_url,
      author: authorOf(data.user).login,
      head: { ref: data.head.ref, sha: data.head.sha },
      base: { ref: data.base.ref, sha: data.base.sha },
      threads: await fetchThreads(client, { owner, name: repo, number }),
      comments: [...reviews.filter(({ state }) => state !== 'DISMISSED'), ...general].map(
        (each) => ({
          id: each.node_id,
          author: authorOf(each.user),
          body: each.body ?? '',
          url: each.html_url,
          commit: ('commit_id' in each && each.commit_id) || undefined,
        }),
      ),
      failedChecks: await fetchFailedChecks(client, { ...repository, ref: data.head.sha }, notes),
      changesRequestedBy: [...verdicts]
        .filter(([, state]) => state === 'CHANGES_REQUESTED')
        .map(([login]) => login),
      notes,
    };
  }

  async reply(thread: string, body: string): Promise<void> {
    await this.client.graphql(QUERIES.reply, { id: thread, body });
  }

  async resolve(thread: string): Promise<void> {
    await this.client.graphql(QUERIES.resolve, { id: thread });
  }

  async comment(number: number, body: string): Promise<void> {
    await this.client.request('POST /repos/{owner}/{repo}/issues/{issue_number}/comments', {
      ...this.repository,
      issue_number: number,
      body,
    });
  }
}

/** REST calls a bot `name[bot]`, and GraphQL calls it `name`. */
function authorOf(user: { login: string; type: string } | null): Author {
  return { login: user?.login.replace(/\[bot\]$/, '') ?? 'ghost', isBot: user?.type === 'Bot' };
}
