import { Damaged, type FileCoverage } from './report';

const BLOCK = /^(.+):((\d+)\.\d+,(\d+)\.\d+) (\d+) (\d+)$/;

/** With `-coverpkg`, a block recurs for each test binary. Merging makes it one. */
export function parseGoProfile(text: string): FileCoverage[] {
  const files = new Map<string, FileCoverage>();
  for (const [index, written] of text.split('\n').entries()) {
    const row = written.trim();
    // Profiles are often joined with `cat`.
    if (row === '' || row.startsWith('mode:')) continue;
    const [, path, key = '', line, endLine, statements, count] = BLOCK.exec(row) ?? [];
    if (path === undefined) throw new Damaged(`line ${index + 1} is not a block of a profile`);
    const file = files.get(path) ?? { path, unit: 'statements', regions: [] };
    files.set(path, file);
    file.regions.push({
      key,
      line: Number(line),
      endLine: Number(endLine),
      weight: Number(statements),
      covered: Number(count) > 0,
    });
  }
  return [...files.values()];
}
