import * as v from 'valibot';
import type { GateManifest } from '#core';
import { isTypedSpecFile, specFileOf } from '#readers/specs';

export const specCheck: GateManifest = {
  name: 'spec-check',
  description: 'Checks BRD, EARS, REQ and CTR documents, and the tags that trace them.',
  family: 'spec',
  options: v.strictObject({}),
  preCommit: true,
  sampleFile: {
    path: 'docs/01_BRD/BRD-01_shop/BRD-01_shop.md',
    text: '# BRD-01: Shop\n',
    comment: (text) => `<!-- ${text} -->`,
  },

  judges: (file) => specFileOf(file) !== undefined,
  appliesTo: ({ project }) => project.files.some(isTypedSpecFile),
  inputs: () => ({ projectFiles: ['**/*'], workspaceFiles: ['**/*-*_*'], mergeBase: true }),
  rules: async () => (await import('./contracts/index.js')).contractRules,
  load: async () => (await import('./gate.js')).gate,
};
