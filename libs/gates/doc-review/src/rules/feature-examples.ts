import type { Example } from '#core';

const PRD = '# Checkout\n\n- FR-1: Pay by card\n- FR-2: Send a receipt\n';

/** A feature with two requirements, and these tasks. */
export function withTasks(...tasks: string[]): Example {
  const sections = tasks.map((text, index) => `## T-${index + 1}: Step\n\n${text}\n`);
  return { 'checkout/prd.md': PRD, 'checkout/tasks.md': sections.join('\n') };
}
