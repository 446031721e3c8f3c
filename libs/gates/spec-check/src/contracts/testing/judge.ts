import { memorySnapshot, runGateOn } from '#testing';
import { specCheck } from '../..';
import { contractRules } from '..';

type Texts = Record<string, string>;

/** Runs the gate. `main:` before a path gives the file as the base branch has it. */
export function judgeWithBase(example: Texts) {
  const side = (onBase: boolean): Texts =>
    Object.fromEntries(
      Object.entries(example)
        .filter(([path]) => path.startsWith('main:') === onBase)
        .map(([path, text]) => [path.replace(/^main:/, ''), text]),
    );
  const [base, now] = [side(true), side(false)];
  const files = Object.keys({ ...base, ...now })
    .filter((path) => base[path] !== now[path])
    .map((path) => ({
      path,
      status: path in now ? (path in base ? 'modified' : 'added') : 'deleted',
    }));
  const before = async () => memorySnapshot(base);
  const change = { known: true, base: 'main', mergeBase: '0', files, before };
  return runGateOn(specCheck, now, { sinceBase: async () => change });
}

/** The findings of the contract rules alone. */
export async function contractFindings(files: Texts) {
  const result = await judgeWithBase(files);
  if (result.status === 'error') throw new Error(result.reason);
  return result.findings.filter(({ rule }) => contractRules.some(({ id }) => id === rule));
}

/** Applies one fix after another, until none is left. */
export async function fixed(files: Texts, rounds = 12): Promise<Texts> {
  const finding = (await contractFindings(files)).find(({ fix }) => fix);
  if (!finding) return files;
  if (rounds === 0) throw new Error(`The fixes do not settle: ${finding.message}`);
  const next = { ...files };
  for (const { file, edits } of [
    { ...finding.fix, file: finding.file },
    ...(finding.fix.files ?? []),
  ]) {
    for (const { start, end, text } of edits.toSorted((a, b) => b.start - a.start)) {
      next[file] = next[file].slice(0, start) + text + next[file].slice(end);
    }
  }
  return fixed(next, rounds - 1);
}
