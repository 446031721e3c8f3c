import type { TargetConfiguration } from '@nx/devkit';
import { asRecord, asStrings, unique, type Project } from '#core';
import { targetDefaultsFor, type NxJson } from '../workspace/nx-json';

export type Inputs = NonNullable<TargetConfiguration['inputs']>;

/**
 * The shared files, variables and dependencies that the project's own targets read. Nx 24 picks affected tasks
 * by their inputs, so without these a change that only a test target declares would go unverified.
 */
export function inheritedInputs(
  dependsOn: readonly unknown[],
  project: Project,
  nxJson: NxJson | undefined,
): Inputs {
  const namedInputs = asRecord(nxJson?.namedInputs);
  const targets = new Set(dependsOn.flatMap(ownTargetName));
  // Both sets grow as they are walked.
  const inputs = new Set<unknown>(['default']);
  for (const name of targets) {
    const target = project.targets[name];
    const declared = target ? target.inputs : targetDefaultsFor(nxJson, name, undefined).inputs;
    for (const input of Array.isArray(declared) ? declared : ['default']) inputs.add(input);
    for (const earlier of target?.dependsOn.flatMap(ownTargetName) ?? []) targets.add(earlier);
  }

  const found: Inputs = [];
  for (const input of inputs) {
    const { fileset, input: name, dependencies, env, runtime } = asRecord(input);
    const [text = ''] = asStrings(fileset ?? name ?? input);
    const definition = namedInputs[text];
    if (text.startsWith('{workspaceRoot}/') || /^\^\w/.test(text)) found.push(text);
    else if (env ?? runtime) found.push(input as Inputs[number]);
    else if (dependencies === true && name !== undefined) found.push(`^${text}`);
    else if (Array.isArray(definition)) for (const inner of definition) inputs.add(inner);
  }
  return unique(found);
}

function ownTargetName(entry: unknown): string[] {
  const { target, projects, dependencies } = asRecord(entry);
  if (projects ?? dependencies) return [];
  return asStrings(target ?? entry).filter((name) => !name.startsWith('^'));
}
