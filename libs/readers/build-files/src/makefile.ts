import { splitCommands, type Words } from './shell';

export const MAKEFILE_NAMES = ['GNUmakefile', 'makefile', 'Makefile'];

export interface MakeTarget {
  prerequisites: string[];
  /** With variables expanded as far as that is possible without running anything. */
  commands: Words[];
  phony: boolean;
}

export type MakeTargets = ReadonlyMap<string, MakeTarget>;

const ASSIGNMENT = /^(?:export |override )?([\w.-]+)\s*(?::{1,3}|[?+!])?=\s*(.*)$/;
const RULE = /^([^\s#:=][^:=]*)::?(?!=)\s*([^=]*)$/;
const REFERENCE = /\$\$|\$[({]([\w.-]+)[)}]/g;
const DEEPEST_EXPANSION = 8;
const LONGEST_EXPANSION = 100_000;

/** Reads what `make --print-data-base` wrote, in which make has resolved includes and conditions. */
export function parseMakeDatabase(database: string): MakeTargets {
  const [head = '', files = ''] = database.split(/^# Files$/m);
  const variables = readVariables(head);
  const targets = new Map<string, MakeTarget>();
  for (const block of files.replaceAll('\\\n', ' ').split('\n\n')) {
    const lines = block.split('\n');
    const [, name, prerequisites = ''] = lines.map((line) => RULE.exec(line)).find(Boolean) ?? [];
    const recipe = lines.filter((line) => line.startsWith('\t'));
    // A name that is only listed under .PHONY "succeeds" without doing anything.
    const empty = recipe.every((line) => line.trim() === '') && prerequisites.trim() === '';
    if (name === undefined || empty || lines.includes('# Not a target:')) continue;
    targets.set(name, {
      prerequisites: prerequisites.split(/[\s|]+/).filter(Boolean),
      commands: recipe.flatMap((line) => commandsOf(line, variables)),
      phony: lines.some((line) => line.startsWith('#  Phony target')),
    });
  }
  return targets;
}

/** Every command in the text of these makefiles, for when make itself may not be run. */
export function commandsInMakefiles(texts: readonly string[]): Words[] {
  const text = texts.join('\n').replaceAll('\\\n', ' ');
  const variables = readVariables(text);
  return text.split('\n').flatMap((line) => {
    const recipe = line.startsWith('\t') ? line : /^[^\s#=;][^=;]*:[^=;]*;(.*)$/.exec(line)?.[1];
    return recipe === undefined ? [] : commandsOf(recipe, variables);
  });
}

function readVariables(text: string): Map<string, string> {
  const variables = new Map([['MAKE', 'make']]);
  for (const line of text.split('\n')) {
    const [, name, value] = ASSIGNMENT.exec(line) ?? [];
    if (name && name !== 'MAKE') variables.set(name, value ?? '');
  }
  for (const [, name = '', body = ''] of text.matchAll(/^define ([\w.-]+).*\n([^]*?)^endef/gm)) {
    variables.set(name, body);
  }
  return variables;
}

function commandsOf(recipeLine: string, variables: ReadonlyMap<string, string>): Words[] {
  // The arguments of a `$(call …)` stay in the text, after the body of its macro.
  const withCalls = recipeLine.replace(/\$\(call ([\w.-]+)/g, '$$($1)\n(');
  const script = expand(withCalls, variables, 0).replaceAll('$$', '$');
  return splitCommands(script.replace(/^[\s@+-]+/gm, ''));
}

function expand(text: string, variables: ReadonlyMap<string, string>, depth: number): string {
  if (depth === DEEPEST_EXPANSION || text.length > LONGEST_EXPANSION) return text;
  const expanded = text.replace(
    REFERENCE,
    (reference, name?: string) => variables.get(name ?? '') ?? reference,
  );
  return expanded === text ? text : expand(expanded, variables, depth + 1);
}

/** The names of a makefile's plain targets, so that without make they can be reported as not run. */
export function guessMakeTargets(text: string): MakeTargets {
  const names = Array.from(text.matchAll(/^([\w-]+)\s*:(?!:?=)/gm), ([, name = '']) => name);
  return new Map(names.map((name) => [name, { prerequisites: [], commands: [], phony: true }]));
}
