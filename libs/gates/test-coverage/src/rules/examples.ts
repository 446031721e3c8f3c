import type { Example } from '#core';

// The examples are projects that node:test runs, which needs no install.

export const SOURCE = `exports.shipping = (cents) => {
  if (cents >= 5000) {
    return 0;
  }
  return 495;
};
`;

export const PAID = "test('a small order pays', () => assert.equal(shipping(100), 495));";
export const FREE = "test('a large order ships free', () => assert.equal(shipping(5000), 0));";

export function withTests(...tests: string[]): Example {
  const head = [
    "const assert = require('node:assert');",
    "const { test } = require('node:test');",
    "const { shipping } = require('./shipping');",
  ];
  return { 'shipping.js': SOURCE, 'shipping.test.js': `${[...head, '', ...tests].join('\n')}\n` };
}

export function withFloor(covered: number, total: number): Example {
  return {
    '.gates/baseline/test-coverage.floor': `# nx-gates floor, version 1\n${covered} of ${total}\n`,
  };
}

export const TASKS: Example = {
  'docs/shipping/tasks.md': `# Tasks

## T-1: Free shipping

Status: Done

Acceptance criteria:

- AC-1: An order of 50.00 or more ships free.
`,
};
