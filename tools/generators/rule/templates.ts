import type { Severity } from '#core';

/** A rule that works as it is, so that its test passes before the first edit. */
export function ruleSource(dimension: number, severity: Severity): string {
  return `/* global module */
module.exports = {
  dimension: ${dimension},
  severity: '${severity}',
  summary: 'Code is run from a string.',
  why: 'Whoever controls the string controls the program.',
  remedy: 'Parse the text as data.',
  examples: {
    bad: { 'src/read.ts': 'export const read = (text: string) => eval(text);\\n' },
    good: { 'src/read.ts': 'export const read = (text: string) => JSON.parse(text);\\n' },
  },
  // The facts are project, files, imports, calls, strings and routes.
  *check({ calls }) {
    for (const { callee, file, line, column } of calls) {
      if (callee === 'eval') yield { file, line, column, message: 'This calls eval.' };
    }
  },
};
`;
}

export function testSource(name: string, id: string): string {
  return `import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import process from 'node:process';
import { test } from 'node:test';

const resolver = createRequire(import.meta.url);
const source = resolver.resolve('./${name}.cjs');
const { examples } = resolver(source);
const command = path.join(resolver.resolve('nx-gates/package.json'), '../bin/nx-gates.js');

/** Runs the real gate, with this rule, in a folder that holds only these files. */
function findingsIn(files) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'rule-'));
  try {
    const all = { ...files, '.gates/rules/${name}.cjs': fs.readFileSync(source) };
    for (const [file, text] of Object.entries({ '.gates/config.yaml': '', ...all })) {
      fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
      fs.writeFileSync(path.join(cwd, file), text);
    }
    const args = [command, 'check', '--gate', 'production-readiness', '--json'];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    assert.notEqual(status, 2, stdout + stderr);
    const findings = JSON.parse(stdout).results.flatMap((result) => result.findings);
    return findings.filter(({ rule }) => rule === '${id}');
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

test('it reports the bad example', () => assert.notDeepEqual(findingsIn(examples.bad), []));
test('it accepts the good example', () => assert.deepEqual(findingsIn(examples.good), []));
`;
}
