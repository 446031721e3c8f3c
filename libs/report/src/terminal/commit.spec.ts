import { createReport } from '#core';
import { renderCommitReport, renderResults } from '../index';
import { finding, sampleReport } from '../testing/sample-report';

const passing = (findings) =>
  createReport([{ gate: 'doc-review', project: 'api', status: 'pass', findings, details: {} }]);

test('a clean commit prints nothing, and a clean task one word', () => {
  expect([renderCommitReport(passing([]), false), renderResults(passing([]))]).toEqual([
    '',
    'PASS\n',
  ]);
});

test('a commit shows five warnings, and every failure in full', () => {
  const lines = renderCommitReport(
    passing(Array(7).fill({ ...finding, blocking: false })),
    false,
  ).split('\n');
  expect(lines.slice(4)).toEqual([
    expect.stringContaining('warning'),
    '"nx-gates check --staged" shows 2 more warnings.',
    '',
  ]);
  expect(renderCommitReport(sampleReport, false)).toMatch(
    /docs\/typo[^]*Link to set-up\.md[^]*Makefile is broken/,
  );
});
