/** A requirement whose criteria are these lines. */
export function requirement(number: string, status: string, ...criteria: string[]) {
  const text = `# REQ-${number}: Feature ${number}

## Document Control

| Item | Details |
| --- | --- |
| Status | ${status} |

## Acceptance Criteria

${criteria.map((criterion) => `- ${criterion}\n`).join('')}`;
  return { [`docs/07_REQ/REQ-${number}_feature/REQ-${number}_feature.md`]: text };
}

/** A task file with a task that is done and one that is not, of two criteria each. */
export function tasks(feature: string) {
  const task = (id: string, status: string) =>
    `## ${id}: Work\n\nStatus: ${status}\n\nAcceptance criteria:\n\n- First of ${id}\n- Second of ${id}\n`;
  return {
    [`docs/${feature}/tasks.md`]: `# Tasks\n\n${task('T-001', 'Done')}\n${task('T-002', 'Open')}`,
  };
}
