import type { Client } from './client';
import type { Comment, Thread } from './pull-request';

const COMMENT = 'id body url author { __typename login } originalCommit { oid }';
const PAGE = 'pageInfo { hasNextPage endCursor }';

export const QUERIES = {
  threads: `query threads($owner: String!, $name: String!, $number: Int!, $cursor: String) {
    repository(owner: $owner, name: $name) { pullRequest(number: $number) {
      reviewThreads(first: 100, after: $cursor) {
        ${PAGE}
        nodes {
          id path line startLine originalLine originalStartLine diffSide isOutdated isResolved
          comments(first: 50) { totalCount nodes { ${COMMENT} } }
        }
      }
    } }
  }`,
  comments: `query comments($id: ID!, $cursor: String) {
    node(id: $id) { ... on PullRequestReviewThread {
      comments(first: 100, after: $cursor) { ${PAGE} nodes { ${COMMENT} } }
    } }
  }`,
  reply: `mutation reply($id: ID!, $body: String!) {
    addPullRequestReviewThreadReply(input: { pullRequestReviewThreadId: $id, body: $body }) { comment { id } }
  }`,
  resolve: `mutation resolve($id: ID!) {
    resolveReviewThread(input: { threadId: $id }) { thread { isResolved } }
  }`,
};

interface CommentNode {
  id: string;
  body: string;
  url: string;
  /** Null for a deleted account. */
  author: { __typename: string; login: string } | null;
  originalCommit: { oid: string } | null;
}

interface ThreadNode extends Pick<Thread, 'id' | 'path' | 'isOutdated' | 'isResolved'> {
  line: number | null;
  startLine: number | null;
  originalLine: number | null;
  originalStartLine: number | null;
  diffSide: 'LEFT' | 'RIGHT';
  comments: { totalCount: number; nodes: CommentNode[] };
}

/** Only GraphQL tells which threads are resolved. */
export async function fetchThreads(
  client: Client,
  pull: { owner: string; name: string; number: number },
): Promise<Thread[]> {
  const { repository } = await client.graphql.paginate<{
    repository: { pullRequest: { reviewThreads: { nodes: ThreadNode[] } } };
  }>(QUERIES.threads, pull);

  const threads: Thread[] = [];
  for (const node of repository.pullRequest.reviewThreads.nodes) {
    const { id, path, isOutdated, isResolved, line, comments } = node;
    const end = line ?? node.originalLine;
    const start = (line === null ? node.originalStartLine : node.startLine) ?? end;
    const all =
      comments.totalCount > comments.nodes.length ? await allComments(client, id) : comments.nodes;
    threads.push({
      id,
      path,
      isOutdated,
      isResolved,
      ...(start !== null && end !== null && { lines: { start, end } }),
      isCurrent: !isOutdated && line !== null && node.diffSide === 'RIGHT',
      comments: all.map(toComment),
    });
  }
  return threads;
}

async function allComments(client: Client, id: string): Promise<CommentNode[]> {
  const { node } = await client.graphql.paginate<{ node: { comments: { nodes: CommentNode[] } } }>(
    QUERIES.comments,
    { id },
  );
  return node.comments.nodes;
}

function toComment({ id, body, url, author, originalCommit }: CommentNode): Comment {
  const { login = 'ghost', __typename: type } = author ?? {};
  return { id, body, url, author: { login, isBot: type === 'Bot' }, commit: originalCommit?.oid };
}
