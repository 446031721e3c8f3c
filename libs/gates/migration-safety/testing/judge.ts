import { memorySnapshot, runGateOn } from '#testing';
import { migrationSafety } from '../src';

type Texts = Record<string, string | Buffer>;

export function judgeAll(files: Texts, targetOptions = {}, request = {}) {
  return runGateOn(migrationSafety, files, { targetOptions, ...request });
}

/** Judges a branch against its base, as an Nx target does. Null deletes a file. */
export function judgeBranch(base: Texts, changes: Record<string, string | null>, request = {}) {
  const files = Object.entries(changes).map(([path, text]) => ({
    path,
    status: text === null ? 'deleted' : path in base ? 'modified' : 'added',
  }));
  const now = Object.entries({ ...base, ...changes }).filter(([, text]) => text !== null);
  const change = {
    known: true,
    base: 'main',
    mergeBase: '0',
    files,
    before: async () => memorySnapshot(base),
  };
  return judgeAll(
    Object.fromEntries(now),
    {},
    { scope: { kind: 'project' }, sinceBase: async () => change, ...request },
  );
}

export function judgeAfter(setup: string, migration: string, options = {}) {
  const file = 'migrations/0002_change.sql';
  const files = { 'migrations/0001_setup.sql': setup, [file]: migration };
  return judgeAll(files, options, { scope: { kind: 'paths', paths: [file] } });
}

/** The rules that block, without their family. */
export function blocking(result): string[] {
  if (result.status === 'error') throw new Error(result.reason);
  return result.findings
    .filter((each) => each.blocking)
    .map(({ rule }) => rule.slice('migration/'.length));
}
