export interface Author {
  login: string;
  isBot: boolean;
}

export interface Comment {
  id: string;
  author: Author;
  body: string;
  url: string;
  /** The commit that it was written about, where GitHub tells. */
  commit?: string;
}

export interface Thread {
  id: string;
  /** From the top of the repository. */
  path: string;
  /** In the head commit, or for an outdated thread in the commit that it was written about. */
  lines?: { start: number; end: number };
  /** Whether its lines are in the new version of the file, as that is now. */
  isCurrent: boolean;
  isOutdated: boolean;
  isResolved: boolean;
  comments: Comment[];
}

export interface FailedCheck {
  name: string;
  summary: string;
  url: string;
  annotations: { path: string; start: number; end: number; message: string }[];
}

export interface PullRequest {
  owner: string;
  repository: string;
  number: number;
  title: string;
  url: string;
  author: string;
  head: { ref: string; sha: string };
  base: { ref: string; sha: string };
  threads: Thread[];
  /** The texts of reviews, and the comments on the pull request as a whole. */
  comments: Comment[];
  failedChecks: FailedCheck[];
  /** The people whose last review asks for changes. */
  changesRequestedBy: string[];
  /** What could not be fetched. */
  notes: string[];
}
