import { runGateOn } from '#testing';
import { productionReadiness } from '../index';

/** The gate's result on files in memory, with the short names of the rules that fired. */
export async function audit(files, targetOptions = {}, request = {}) {
  const result = await runGateOn(productionReadiness, files, { targetOptions, ...request });
  if (result.status === 'error') throw new Error(result.reason);
  const fired = result.findings.map(({ rule }) => rule.replace('readiness/', ''));
  return { ...result, fired, audit: result.details.audit };
}

/** The same, with the findings of optional rules listed. What blocks stays as it is by default. */
export const auditAll = (files, targetOptions = {}, request = {}) =>
  audit(files, targetOptions, { recording: true, ...request });

/** A Go file with these imports, one a line. */
export function go(imports, code, name = 'main') {
  const lines = imports
    .trim()
    .split(/\s+/)
    .map((path) => `import "${path}"\n`);
  return `package ${name}\n${lines.join('')}${code}\n`;
}
