import which from 'which';

/** `describe`, skipped visibly where a tool is absent. CI sets a variable that forbids skipping. */
export function describeWith(...tools: string[]): jest.Describe {
  const missing = tools.filter((tool) => !which.sync(tool, { nothrow: true }));
  if (missing.length === 0) return describe;
  if (process.env.NX_GATES_TEST_REQUIRE_TOOLS) throw new Error(`Not installed: ${missing}.`);
  process.stderr.write(`Skipping tests that need ${missing.join(' and ')}.\n`);
  return describe.skip;
}
