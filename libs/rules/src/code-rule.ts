import type { Example, ExamplePair, Examples, Rule, Violation } from '#core';
import { locationOf, type Node } from '#languages';
import { type Code } from '#analysis';
import type { HoldsSecret } from './secrets/mask';
import { ownTextOf, statementAround } from './statements';

export interface CodeFacts {
  /** Production code only. */
  code: Code;
}

/** A rule over code that more than one gate reports. Its id is that of the readiness audit. */
export type CodeRule<Facts = CodeFacts> = Rule<Facts, never, Violation & HoldsSecret>;

/** A pair for each language that a rule reads, or `any` where the language does not matter. */
interface ByLanguage extends Partial<Record<'go' | 'typescript' | 'any', ExamplePair>> {
  nearMiss: Example;
}

/** The examples of all of a rule's languages, as one workspace. */
export function inEachLanguage({ nearMiss, ...languages }: ByLanguage): Examples {
  const { any, go, typescript } = languages;
  return {
    bad: { ...any?.bad, ...go?.bad, ...typescript?.bad },
    good: { ...any?.good, ...go?.good, ...typescript?.good },
    languages,
    nearMiss,
  };
}

/** A violation at a node. A suppression above its statement covers it too. */
export function flag(node: Node, message: string, more?: Partial<Violation>): Violation {
  const statement = statementAround(node);
  // A subject says what identifies the fault, and a comment or a file is no statement.
  const isInStatement = more?.subject === undefined && !/^(comment|file)$/.test(node.kind);
  const { line, endLine } = node.file.rangeOf(node.closest('function') ?? statement);
  return {
    ...node.file.rangeOf(node),
    functionLines: [line, endLine],
    statementLine: locationOf(statement).line,
    ...(isInStatement && { statement: ownTextOf(statement) }),
    message,
    ...more,
  };
}

export const HOUSE = { standing: 'house' } as const;
export const OPTIONAL = { standing: 'optional' } as const;
export const INFERRED = { confidence: 'inferred' } as const;
