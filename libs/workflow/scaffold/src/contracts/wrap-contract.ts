import { count, GatesError, joinPath, parentOf, relativePath } from '#core';
import {
  readContract,
  semanticVersion,
  validateContract,
  type YamlWriter,
} from '#readers/contracts';
import type { Draft } from '../request';

/** A copy of an existing contract whose `$ref`s still lead to the same files. */
export async function wrapContract(
  draft: Draft,
  file: string,
  firstVersion: string,
  writer: YamlWriter,
): Promise<string> {
  const { snapshot, folder, notes, request } = draft;
  const contract = await readContract(snapshot, file);
  const problems = (await validateContract(contract)).filter(
    ({ advisory, kind }) => !advisory && kind !== 'remote',
  );
  const faults = problems.filter(({ kind }) => kind !== 'example');
  if (faults.length > 0) {
    const lines = faults.slice(0, 5).map((each) => `\n  ${each.file}:${each.line} ${each.message}`);
    throw new GatesError(
      `${file} is not a valid contract:${lines.join('')}\n`,
      'Correct it, and try again.',
    );
  }
  if (request.format && request.format !== contract.format) {
    throw new GatesError(
      `${file} is ${contract.format ?? ''}, not ${request.format}.`,
      'Leave out --format.',
    );
  }
  if (problems.length > 0)
    notes.push(
      `spec-check will report ${count(problems.length, 'example')} that its schemas refuse.`,
    );

  const { source } = contract.root;
  const changes = contract.objects.flatMap((part) => {
    const [address = '', fragment] = part.reference?.split(/(?=#)/) ?? [];
    const target = joinPath(parentOf(file), address);
    const isRelative =
      part.source === source && /^[^#]/.test(address) && !/^[a-z][a-z\d+.-]+:|^\/\//i.test(address);
    if (!isRelative || (target !== file && !part.target())) return [];
    const moved =
      target === file ? (fragment ?? '#') : relativePath(folder, target) + (fragment ?? '');
    return { at: part.at('$ref'), value: moved };
  });
  if (contract.version.exists && !semanticVersion(contract.version.value)) {
    notes.push(
      `Its version, ${String(contract.version.value)}, has no major number, so the copy has ${firstVersion}.`,
    );
    changes.push({ at: contract.version, value: firstVersion });
  }
  notes.push(`The YAML is a copy. spec-check reports when ${file} changes.`);

  const edited =
    changes.length === 0
      ? source.text
      : writer.withValues(
          source,
          changes.map(({ at, value }) => ({ path: at.path, value })),
        );
  if (edited === undefined)
    throw new GatesError(
      `A $ref of ${file} is behind a YAML alias.`,
      'Write it out, and try again.',
    );
  return /^\s*\{/.test(edited) ? writer.asBlockYaml(edited) : edited;
}
