import fs from 'node:fs';
import path from 'node:path';
import { faultyFiles } from './faulty-files';
import { Folder, REPOSITORY } from './folder';

function faultyBranch(gate: string): Folder {
  const { base, change } = faultyFiles(gate);
  const folder = new Folder().commit(base);
  folder.git('switch', '--create', 'change');
  return folder.write(change);
}

/** Without what differs between machines: the column of times, and the folder of logs. */
const portable = (report: string) =>
  report
    .replace(/^( {2}\S+ +(?:PASS|FAIL|SKIP|ERROR)) +(?:-|\d[\d.ms]*(?: \d+s)?)(?= |$) */gm, '$1  ')
    .replace(/(Full log: ).*nx-gates-logs-\w+/g, '$1<logs>')
    .replace(/ +$/gm, '');

/**
 * Holds the gate's terminal report to a snapshot for each project, and one for its summary.
 * `notShown` lists the rules that the workspace leaves out, so that a new rule is not forgotten.
 */
export function testDiagnostics(gate: string, flags: string[], notShown: string[]): void {
  let folder: Folder;
  let report: string;

  beforeAll(() => {
    folder = faultyBranch(gate);
    const { status, stdout, output } = folder.gates('check', '--gate', gate, ...flags);
    if (status !== 1) throw new Error(`The check exited with ${status}:\n${output}`);
    report = portable(stdout);
  });

  test(gate, () => {
    for (const part of report.split(new RegExp(`^(?=\\S+: ${gate} |Project )`, 'm'))) {
      const name = part.startsWith('Project ') ? 'summary' : part.split(':')[0];
      expect(`\n${part.trimEnd()}\n`).toMatchSnapshot(name);
    }
  });

  test('the snapshots show every rule but the listed ones', () => {
    const manual = fs.readFileSync(path.join(REPOSITORY, `docs/rules/${gate}.md`), 'utf8');
    const rules = manual.match(/(?<=^## )\w+\/\S+$/gm) ?? [];
    expect(rules.length).toBeGreaterThan(notShown.length);
    // Only --strict lists the optional rules.
    const all = manual.includes('optional rule')
      ? folder.gates('check', '--gate', gate, ...flags, '--strict').stdout
      : report;
    expect(rules.filter((rule) => !all.includes(`  ${rule} (`)).sort()).toEqual(
      notShown.toSorted(),
    );
  });
}
