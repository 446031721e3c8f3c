import os from 'node:os';
import { loadConfig } from '#engine/config';
import { runGate } from '#engine/run';
import { memorySnapshot } from '#testing';
import { codeReview } from '../index';
import { AT_BASE } from '../rules/review-rule';

type Files = Record<string, string>;

/**
 * Reviews the change from `before` to `before` with `edits`, where null deletes a file. Each of
 * `roots` is a project, and the first is reviewed. Configured reviewers run in `root`.
 */
export async function review(
  before: Files,
  edits: Record<string, string | null>,
  { roots = ['.'], root = os.tmpdir(), renames = {} as Files, ...request } = {},
) {
  const after = Object.fromEntries(
    Object.entries({ ...before, ...edits }).filter(([, text]) => text !== null),
  );
  const snapshot = memorySnapshot(after);
  const config = await loadConfig(snapshot, [codeReview]);
  const rootOf = (file) => roots.find((each) => file.startsWith(`${each}/`)) ?? '.';
  const projects = [...new Set([...roots, '.'])].map((each) => ({
    name: each,
    root: each,
    targets: {},
    files: snapshot.files.filter((file) => rootOf(file) === each),
  }));
  const files = Object.keys(edits)
    .filter((path) => !Object.values(renames).includes(path))
    .map((path) => ({
      path,
      from: renames[path],
      status: renames[path]
        ? 'renamed'
        : edits[path] === null
          ? 'deleted'
          : path in before
            ? 'modified'
            : 'added',
    }));
  const result = await runGate(codeReview, {
    workspace: { root, snapshot, config, projects },
    project: projects[0],
    scope: { kind: 'project' },
    targetOptions: {},
    strict: false,
    commands: { target: () => undefined, logDirectory: '' },
    sinceBase: async () => ({
      known: true,
      base: 'main',
      mergeBase: 'abc',
      files,
      before: async () => memorySnapshot(before),
    }),
    working: () => () => undefined,
    ...request,
  });
  const found = result.findings.map(
    ({ rule, file, line, blocking }) => `${blocking ? '!' : ''}${rule.slice(7)} ${file}:${line}`,
  );
  const rows = Object.fromEntries(
    (result.details.checks ?? []).map(({ name, status }) => [name, status]),
  );
  return { ...result, found, rows };
}

/** Reviews a rule's example. With no earlier versions in it, every file is new. */
export function reviewExample(example: Files, root: string) {
  const entries = Object.entries(example);
  const old = entries.filter(([path]) => path.endsWith(AT_BASE));
  const now = entries.filter(([path]) => !path.endsWith(AT_BASE));
  const isKept = ([path]) =>
    old.length > 0 && !(path + AT_BASE in example) && !path.includes('.test.');
  const before = [
    ...now.filter(isKept),
    ...old.map(([path, text]) => [path.replace(AT_BASE, ''), text]),
  ];
  return review(
    Object.fromEntries(before),
    Object.fromEntries(now.filter((each) => !isKept(each))),
    { root, strict: true },
  );
}
