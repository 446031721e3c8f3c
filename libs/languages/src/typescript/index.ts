import { adopt, indexTree, tooDeep, type Span } from '../build-tree';
import type { CodeFile } from '../node';
import { addCommonJsExports } from './commonjs';
import { ModuleReader } from './modules';
import { tooDeepAt } from './nesting';
import { parseWithOxc, type Parsed } from './oxc';
import { blank, Salvager, spansAround } from './recovery';

const MOST_ERRORS = 8;

/** Fills in a TypeScript or JavaScript file that has only its text. */
export function parseTypeScript(file: CodeFile): void {
  const deepAt = tooDeepAt(file.text);
  if (deepAt !== undefined) throw tooDeep(file, deepAt);
  const { parsed, skipped } = parseAroundErrors(file);
  if (parsed) new ModuleReader(file).read(parsed.program, parsed.comments);
  if (skipped.length > 0) {
    const errors = skipped.map((span) => new Salvager(file).read(span));
    adopt(
      file.root,
      [...file.root.children, ...errors].sort((a, b) => a.start - b.start),
    );
  }
  indexTree(file);
  addCommonJsExports(file);
}

/** oxc gives nothing for a file with a syntax error, so the broken parts are left out, one by one. */
function parseAroundErrors({ path, text: whole }: CodeFile): { parsed?: Parsed; skipped: Span[] } {
  // Only .ts files may hold a `<T>x` cast, and any other may hold JSX.
  const lang = /\.[cm]?ts$/.test(path) ? 'ts' : 'tsx';
  let [text, parsed] = [whole, parseWithOxc(whole, lang)];
  if (parsed.failedAt !== undefined && /\.[cm]?jsx?$/.test(path)) {
    // In JavaScript, `a < b > (c)` and `a ? (b) : c => d` hold no types.
    const plain = parseWithOxc(whole, 'jsx');
    if (plain.failedAt === undefined) parsed = plain;
  }
  const skipped: Span[] = [];
  while (parsed.failedAt !== undefined) {
    const { failedAt } = parsed;
    const tries = (skipped.length < MOST_ERRORS ? spansAround(text, failedAt) : []).map((span) => {
      const rest = blank(text, span);
      return { span, rest, result: parseWithOxc(rest, lang) };
    });
    const reached = ({ result }: (typeof tries)[number]): number => result.failedAt ?? Infinity;
    const best = tries.find((each) => tries.every((other) => reached(each) >= reached(other)));
    if (!best || reached(best) <= failedAt) return { skipped: [{ start: 0, end: whole.length }] };
    [text, parsed] = [best.rest, best.result];
    const { start, end } = best.span;
    const apart = skipped.filter((span) => span.end <= start || span.start >= end);
    skipped.splice(0, skipped.length, ...apart, best.span);
  }
  return { parsed, skipped };
}
