import { setTimeout as sleep } from 'node:timers/promises';
import type { Octokit } from '@octokit/core' with { 'resolution-mode': 'import' };
import type { paginateGraphQLInterface } from '@octokit/plugin-paginate-graphql' with {
  'resolution-mode': 'import',
};
import type { PaginateInterface } from '@octokit/plugin-paginate-rest' with {
  'resolution-mode': 'import',
};
import { asRecord, asStrings, GatesError, messageOf } from '#core';

export type Client = Octokit & paginateGraphQLInterface & { paginate: PaginateInterface };

export interface Connection {
  apiUrl: string;
  token: string;
  /** Told before each wait for a rate limit. */
  waiting: (seconds: number) => void;
}

const LONGEST_WAIT_SECONDS = 60;
const MOST_WAITS = 3;
const TIMEOUT_MS = 60_000;

/** A refusal by GitHub, with its HTTP status. */
export class GitHubError extends GatesError {
  constructor(
    readonly status: number,
    cause: string,
    remedy: string,
  ) {
    super(cause, remedy);
  }
}

/** An Octokit that waits out short rate limits, explains its errors, and never passes the token on. */
export async function connect({ apiUrl, token, waiting }: Connection): Promise<Client> {
  const [{ Octokit }, { paginateRest }, { paginateGraphQL }] = await Promise.all([
    import('@octokit/core'),
    import('@octokit/plugin-paginate-rest'),
    import('@octokit/plugin-paginate-graphql'),
  ]);
  const scrub = (text: string): string => text.replaceAll(token, '****');
  const client = new (Octokit.plugin(paginateRest, paginateGraphQL))({
    auth: token,
    baseUrl: apiUrl,
    userAgent: 'nx-gates',
    request: { fetch: fetchFrom(apiUrl) },
  });

  client.hook.wrap('request', async (request, options) => {
    for (let waits = 0; ; waits++) {
      try {
        const response = await request(options);
        // GraphQL reports its errors, rate limits included, with a status of 200.
        const [first] = [asRecord(response.data).errors].flat();
        if (first) throw graphqlError(asRecord(first), response.headers);
        const data: unknown = JSON.parse(scrub(JSON.stringify(response.data ?? null)));
        return { ...response, data };
      } catch (error) {
        const seconds = secondsToWait(error);
        if (seconds === undefined || seconds > LONGEST_WAIT_SECONDS || waits === MOST_WAITS)
          throw explain(Number(asRecord(error).status), scrub(messageOf(error)), seconds, apiUrl);
        waiting(seconds);
        await sleep(seconds * 1000);
      }
    }
  });
  return client;
}

/** The address of a next page comes from the server, and the token would go with it. */
function fetchFrom(apiUrl: string): (url: string, init: RequestInit) => Promise<Response> {
  return async (url, init) => {
    if (new URL(url).origin !== new URL(apiUrl).origin) throw new Error('it named another server');
    return fetch(url, { ...init, signal: AbortSignal.timeout(TIMEOUT_MS) });
  };
}

const GRAPHQL_STATUSES: Record<string, number | undefined> = {
  NOT_FOUND: 404,
  FORBIDDEN: 403,
  RATE_LIMITED: 429,
  RATE_LIMIT: 429,
};

function graphqlError({ type, message }: Record<string, unknown>, headers: object): Error {
  const status = GRAPHQL_STATUSES[String(type)] ?? 422;
  return Object.assign(new Error(String(message)), { status, response: { headers } });
}

/** As GitHub asks: `retry-after`, else until the limit is reset, else a minute. */
function secondsToWait(error: unknown): number | undefined {
  const { status, response } = asRecord(error);
  const headers = asRecord(asRecord(response).headers);
  const [retryAfter] = asStrings(headers['retry-after']);
  if (status !== 403 && status !== 429) return undefined;
  if (retryAfter !== undefined && Number(retryAfter) >= 0) return Number(retryAfter);
  if (headers['x-ratelimit-remaining'] === '0')
    return Math.max(0, Math.ceil(Number(headers['x-ratelimit-reset']) - Date.now() / 1000) || 0);
  return status === 429 || /rate limit/i.test(messageOf(error)) ? LONGEST_WAIT_SECONDS : undefined;
}

function explain(
  status: number,
  message: string,
  wait: number | undefined,
  apiUrl: string,
): GitHubError {
  const said = message.slice(0, 300);
  const [cause, remedy] =
    wait !== undefined
      ? [
          "GitHub's rate limit is used up.",
          `Try again in ${Math.ceil(wait / 60) || 1} min. Your decisions are saved.`,
        ]
      : status === 401
        ? [
            'GitHub did not accept the token.',
            'Set GH_TOKEN to a valid one, or run "gh auth login".',
          ]
        : status === 403
          ? [
              `GitHub refused: ${said}`,
              'Give the token access to the pull requests of this repository.',
            ]
          : status === 404
            ? [
                'GitHub has no such pull request, or the token may not see it.',
                "Check the number, and the token's access to the repository.",
              ]
            : [
                `The request to ${new URL(apiUrl).origin} failed: ${said}`,
                'Check the connection and the address, and try again.',
              ];
  return new GitHubError(wait === undefined ? status : 429, cause, remedy);
}
