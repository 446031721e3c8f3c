import { createReport } from '#core';

export const finding = {
  rule: 'docs/broken-link',
  codes: [],
  severity: 'high',
  blocking: true,
  confidence: 'verified',
  file: 'api/README.md',
  line: 12,
  column: 6,
  message: 'There is no setup.md.',
  why: 'Readers get a 404.',
  remedy: 'Link to set-up.md.',
  fingerprint: 'f',
  source: '\t日本語 [setup](setup.md)',
};
const warning = {
  ...finding,
  rule: 'docs/typo',
  severity: 'low',
  blocking: false,
  confidence: 'inferred',
  source: undefined,
};
const checks = [
  { name: 'lint', status: 'pass', command: 'nx run web:lint', cached: true },
  { name: 'unit', status: 'pass', command: 'jest', durationMs: 61_200 },
  { name: 'e2e', status: 'skip', reason: 'switched off in the config' },
];
const result = (project, gate, status, rest = {}) => ({
  project,
  gate,
  status,
  findings: [],
  details: {},
  ...rest,
});

/** One of each status. */
export const sampleReport = createReport([
  result('api', 'doc-review', 'fail', {
    findings: [finding, warning],
    suppressed: 2,
    baselined: 3,
  }),
  result('api', 'verify-code', 'error', { reason: 'Makefile is broken.', remedy: 'Mend it.' }),
  result('web', 'verify-code', 'pass', { cached: true, details: { checks } }),
  result('web', 'doc-review', 'skip', { reason: 'No documents.' }),
]);

export const HOSTILE =
  '::error::x \x1b[2J\x07 ##[group]y\r\n::stop-commands::z\n# h | <img src=x onerror="document.title=1"></script> ``` [l](//e) @team %0A ]]>';

/** A report in which everything that a user can write is markup of some kind. */
export const hostileReport = createReport(
  [
    result(HOSTILE, 'doc-review', 'fail', {
      findings: [
        {
          ...finding,
          file: HOSTILE,
          message: HOSTILE,
          source: HOSTILE,
          remedy: HOSTILE,
          waived: HOSTILE,
          flow: [{ ...finding, file: HOSTILE, message: HOSTILE }],
          related: [{ ...finding, file: HOSTILE, message: HOSTILE }],
        },
      ],
      notes: [HOSTILE],
      details: { headline: HOSTILE },
    }),
    result('web', HOSTILE, 'fail', {
      details: {
        checks: [
          { name: HOSTILE, status: 'fail', command: HOSTILE, output: [HOSTILE], log: HOSTILE },
        ],
      },
    }),
    result('api', 'verify-code', 'error', { reason: HOSTILE, remedy: HOSTILE }),
  ],
  [HOSTILE],
);
