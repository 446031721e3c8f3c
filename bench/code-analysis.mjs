// The readiness audit of real services, and the commit hook, against the first release.
import fs from 'node:fs';
import path from 'node:path';
import { corpus, FIRST_RELEASE, firstRelease } from './lib/inputs.mjs';
import { CLI, medians, ratio, time, timeGate } from './lib/measure.mjs';
import { createLargeWorkspace, git, temporaryFolder, writeFiles } from './lib/workspaces.mjs';
import { SCENARIOS } from './pre-commit.mjs';

const GATE = 'production-readiness';
const SERVICES = [
  { name: 'ghostfolio', most: 0.6, edited: 'apps/api/src/app/user/user.service.ts' },
  { name: 'midaz', most: 1, edited: 'components/ledger/internal/adapters/http/in/account.go' },
];

/** The corpus itself is never edited. */
function copyOf(name) {
  const folder = temporaryFolder();
  fs.cpSync(corpus(name), folder, { recursive: true, verbatimSymlinks: true });
  return folder;
}

function* audits(old, { name, most, edited }) {
  const cwd = copyOf(name);
  let edits = 0;
  const [before, cold, afterEdit] = medians(
    5,
    () => timeGate(cwd, GATE, { cli: old }),
    () => timeGate(cwd, GATE),
    () => {
      fs.appendFileSync(path.join(cwd, edited), `\nconst edit${++edits} = 1\n`);
      return timeGate(cwd, GATE, { warm: true });
    },
  );
  yield ratio(`${name}, cold, against ${FIRST_RELEASE}`, cold, before, { most });
  yield ratio(`${FIRST_RELEASE} against ${name} after an edit`, before, afterEdit, { least: 4 });
  yield { what: `${name}'s peak memory in MB`, value: cold.megabytes, most: 500 };
}

function* commits(old) {
  const root = createLargeWorkspace(200);
  const hook = (cli) => () => time(root, [process.execPath, cli, 'hook', 'pre-commit']);
  for (const { name, files } of SCENARIOS) {
    writeFiles(root, files);
    git(root, 'add', '--all');
    yield ratio(
      `a commit with ${name}, against ${FIRST_RELEASE}`,
      ...medians(15, hook(CLI), hook(old)),
      { most: 1 },
    );
    git(root, 'reset', '--hard');
  }
}

export default function* figures() {
  const old = firstRelease();
  yield* commits(old);
  for (const service of SERVICES) yield* audits(old, service);
  const { megabytes } = timeGate(corpus('trigger.dev'), GATE);
  yield { what: "trigger.dev's peak memory in MB", value: megabytes, most: 700 };
}
