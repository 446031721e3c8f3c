import type { Gate } from '#core';
import type { ReadinessOptions } from './options';

export const gate: Gate<ReadinessOptions> = {
  run: async (context) =>
    context.committing
      ? (await import('./check-commit.js')).checkCommit(context)
      : (await import('./audit.js')).audit(context),
};
