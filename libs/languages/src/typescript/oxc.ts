// The package's main module also loads visitors that we do not use, which a commit would wait for.
// @ts-expect-error It has no types of its own.
import { parseSync } from 'oxc-parser/src-js/bindings';
import type { Span } from '../build-tree';
import { afterTrivia, type Ast } from './syntax';

export interface Parsed {
  program: Ast.Program;
  comments: readonly Span[];
  /** Where the parser gave up. It reads on after lesser faults, such as a misplaced `return`. */
  failedAt?: number;
}

type Parse = (
  path: string,
  text: string,
  options: Ast.ParserOptions,
) => Omit<Ast.ParseResult, 'program'> & { program: string };

/** The tree comes as JSON. On 800 files, neither oxc's raw transfer nor parsing on other threads was quicker. */
export function parseWithOxc(text: string, lang: 'ts' | 'tsx' | 'jsx'): Parsed {
  const options = {
    lang,
    astType: 'ts',
    sourceType: 'unambiguous',
    preserveParens: false,
  } as const;
  const { program: json, comments, errors } = (parseSync as Parse)('', text, options);
  const program = (JSON.parse(json) as { node: Ast.Program }).node;
  const [last, failure] = [program.body.at(-1), errors.at(-1)];
  if (!failure) return { program, comments };
  // After a bad token it keeps the statements before, as if the file ended there.
  return {
    program,
    comments,
    failedAt: last ? codeAfter(text, last.end) : (failure.labels[0]?.start ?? 0),
  };
}

function codeAfter(text: string, offset: number): number | undefined {
  const next = afterTrivia(text, offset);
  return next < text.length ? next : undefined;
}
