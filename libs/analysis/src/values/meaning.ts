import type { CodeFile, Node } from '#languages';

/** Something of the project's own that an expression may stand for. */
export type Thing =
  | { is: 'module'; file: CodeFile }
  /** A function, a class, or an object or array as it is written. */
  | { is: 'literal'; node: Node }
  /** A value of a class, or of a type. */
  | { is: 'instance'; node: Node }
  /** A method that whatever implements or extends `node` gives. */
  | { is: 'promised'; node: Node; name: string };

/** What is known of an expression without running anything. */
export interface Meaning {
  /** As `Code.origin` gives it. */
  origin: string;
  /** Its origin outside the project: an import that leads to no file of ours, or a global. Else empty. */
  foreign: string;
  things: readonly Thing[];
  /** The variable, parameter or field that holds it. */
  holder?: Node;
  /** Its declared type. */
  type?: Node;
}

const NO_THINGS: readonly Thing[] = [];
const MOST_THINGS = 8;
/** Rules match patterns against an origin, which a long text would slow. */
const LONGEST = 300;

export function meaning(
  origin: string,
  foreign = '',
  things = NO_THINGS,
  holder?: Node,
  type?: Node,
): Meaning {
  return { origin, foreign, things, holder, type };
}

export const NOTHING = meaning('');

export const ofThing = (thing: Thing): Meaning => meaning('', '', [thing]);

/** Whether its origin holds in other places too, as a local name does not. */
export function travels({ origin }: Meaning): boolean {
  return origin.includes('#') || /^(process|globalThis)\b/.test(origin);
}

export function isFromLibrary({ foreign }: Meaning): boolean {
  return foreign.includes('#');
}

/** Either of two meanings. A library's origin says most, and then the first. */
export function either(first: Meaning, second: Meaning): Meaning {
  if (second === NOTHING || first === second) return first;
  if (first === NOTHING) return second;
  const prefersSecond = isFromLibrary(second)
    ? !isFromLibrary(first)
    : !travels(first) && travels(second);
  const [best, other] = prefersSecond ? [second, first] : [first, second];
  const more = second.things.filter((thing) => !first.things.some((known) => isSame(known, thing)));
  const things =
    more.length === 0 ? first.things : [...first.things, ...more].slice(0, MOST_THINGS);
  return meaning(
    best.origin,
    best.foreign || other.foreign,
    things,
    first.holder ?? second.holder,
    first.type ?? second.type,
  );
}

function isSame(left: Thing, right: Thing): boolean {
  return left.is === 'module' || right.is === 'module'
    ? left === right
    : left.is === right.is && left.node === right.node;
}

/** `inner` where it says more, and else the way to it as it is written. */
export function reachedBy(outer: Meaning, step: string, inner: Meaning): Meaning {
  const origin =
    isFromLibrary(inner) || (travels(inner) && step !== '()')
      ? inner.origin
      : extended(outer.origin, step);
  const outside =
    outer.foreign === outer.origin && inner === NOTHING ? origin : extended(outer.foreign, step);
  return meaning(
    origin,
    inner.foreign || (outer.foreign && outside),
    inner.things,
    inner.holder,
    inner.type,
  );
}

function extended(origin: string, step: string): string {
  if (origin.length + step.length > LONGEST) return step.slice(0, LONGEST);
  if (step === '()') return `${origin}()`;
  if (step.startsWith('[') || step.startsWith('(')) return `${origin}[]`;
  if (!origin.endsWith('#')) return step === '' ? origin : `${origin}.${step}`;
  return step === 'default' ? origin : origin + step;
}
