import { memoise, memoiseText } from '#core';
import { unwrapped, type Node } from '#languages';
import type { Code } from '../code';
import {
  branchesOf,
  conditionsAt,
  leaves,
  statementsBefore,
  type Condition,
} from '../control/conditions';
import { overlap } from '../names/keys';
import type { Binding } from '../names/scopes';
import { parametersIn, positionOf, resultsOf } from '../values/functions';
import { Aliases } from './aliases';
import { placeOf, type Place } from './places';
import type { Question, Verdict } from './question';

const DEEPEST = 3;
/** A method with more implementations than this is no check. */
const MOST_CALLEES = 3;
const ABSENT = /^(nil|null|undefined|false)$/;

export const strongest = (verdicts: readonly Verdict[]): Verdict =>
  verdicts.includes('safe') ? 'safe' : verdicts.find(Boolean);

function weakest(verdicts: readonly Verdict[]): Verdict {
  if (verdicts.includes(undefined)) return undefined;
  return verdicts.includes('checked') ? 'checked' : 'safe';
}

/** The tests that stand before a place, with the calls that may have thrown, and the checks of earlier loops. */
export function testsBefore(use: Node, replaces?: (statement: Node) => boolean): Condition[] {
  const found = conditionsAt(use, replaces);
  for (const statement of statementsBefore(use)) {
    const done = unwrapped(statement.kind === 'assign' ? (statement.last ?? statement) : statement);
    if (done.kind !== 'call') {
      const isLoop = statement.kind === 'loop' || statement.name === 'forEach';
      for (const each of isLoop || statement.kind === 'try' ? checksIn(statement) : [])
        found.push(each);
    } else if (done.name === 'forEach') found.push(...checksIn(done));
    else if (done === unwrapped(statement)) found.push({ test: done, holds: true });
  }
  return found;
}

function checksIn(statement: Node): Condition[] {
  return statement.all('if').flatMap((node) => {
    const { test, then } = branchesOf(node);
    return test && leaves(then) && then?.all('continue').length === 0 ? { test, holds: false } : [];
  });
}

/** Judges what tests prove of a value. */
export class Guards {
  private readonly aliases: Aliases;
  private readonly verdictsOn = memoise<Binding, Map<string, Verdict>>(() => new Map());
  private readonly judged = memoise<Binding, (part: string) => Map<Node, Verdict>>(() =>
    memoiseText(() => new Map<Node, Verdict>()),
  );

  constructor(
    private readonly code: Code,
    private readonly question: Question,
  ) {
    this.aliases = new Aliases(code, question);
  }

  /** The best that any of the conditions proves. Each use of a variable asks about the same earlier tests. */
  judgeAll(conditions: readonly Condition[], place: Place): Verdict {
    const byPart = this.judged(place.binding);
    const [ifHolds, ifFails] = [
      byPart(`+${place.keys.join('.')}`),
      byPart(`-${place.keys.join('.')}`),
    ];
    return strongest(
      conditions.map((each) => {
        if (each.among) return this.judge(each, place);
        const known = each.holds ? ifHolds : ifFails;
        if (!known.has(each.test)) known.set(each.test, this.judge(each, place));
        return known.get(each.test);
      }),
    );
  }

  judge({ test, holds, among }: Condition, place: Place, depth = 0): Verdict {
    if (!among) return this.ofTest(test, holds, place, depth);
    return this.aliases.keysTo(test, place)?.length === 0
      ? 'safe'
      : this.aliases.involves(test, place)
        ? 'checked'
        : undefined;
  }

  private ofTest(written: Node, holds: boolean, place: Place, depth: number): Verdict {
    const node = unwrapped(written);
    const { kind, name, first, last } = node;
    if (kind === 'unary')
      return name === '!' && first ? this.ofTest(first, !holds, place, depth) : undefined;
    if (kind === 'index')
      return holds && this.aliases.keysTo(last, place)?.length === 0 ? 'safe' : undefined;
    if (kind === 'call') return this.ofCall(node, holds, place, depth);
    if (kind === 'binary' && first && last)
      return this.ofBinary(node, [first, last], holds, place, depth);
    // A test's outcome is often kept, as in `ok` or `result.success`.
    const outcome = placeOf(this.code, node)?.binding;
    const write = outcome?.writes.findLast(({ end }) => end <= node.start);
    const kept = write?.last ?? outcome?.value;
    if (!kept || outcome === place.binding || kept.end > node.start || kept.file !== node.file)
      return undefined;
    return this.aliases.keysTo(kept, place) ? undefined : this.ofTest(kept, holds, place, depth);
  }

  private ofBinary(
    node: Node,
    sides: [Node, Node],
    holds: boolean,
    place: Place,
    depth: number,
  ): Verdict {
    const { name } = node;
    const [left, right] = ABSENT.test(sides[0].name) ? [sides[1], sides[0]] : sides;
    const isValue = (side: Node): boolean => this.aliases.keysTo(side, place)?.length === 0;
    if (name === '&&' || name === '||') {
      const verdicts = sides.map(
        (side) => this.ofTest(side, holds, place, depth) ?? this.ofAbsence(side, holds, place),
      );
      const verdict = holds === (name === '&&') ? strongest(verdicts) : weakest(verdicts);
      return verdict;
    }
    if (name === 'in') return holds && isValue(left) ? 'safe' : undefined;
    const isEquality = /^[!=]==?$/.test(name);
    const equals = holds === name.startsWith('=');
    if (isEquality && right.kind === 'name' && ABSENT.test(right.name)) {
      // No error is a success, where no result is a failure.
      const isError = right.name === 'nil' && node.file.semantics.errorValues;
      return this.ofTest(left, isError ? equals : !equals, place, depth);
    }
    if (isEquality && equals && sides.some(isValue)) return 'safe';
    if (left.name === 'typeof' && left.first)
      return equals && isValue(left.first) && /^(number|boolean)$/.test(right.name)
        ? 'safe'
        : undefined;
    const isPosition = unwrapped(left).kind === 'call' && /^-?[01]$/.test(right.text);
    const asFound = isPosition
      ? this.ofTest(left, holds === /^[!>]/.test(name), place, depth)
      : undefined;
    return asFound ?? this.ask(node, holds, place);
  }

  /** A value that is absent is harmless, as in `sort && !allowed(sort)`. */
  private ofAbsence(written: Node, holds: boolean, place: Place): Verdict {
    const node = unwrapped(written);
    if (node.name === '!' && node.first) return this.ofAbsence(node.first, !holds, place);
    const isCompared =
      node.kind === 'binary' && /^[!=]==?$/.test(node.name) && ABSENT.test(node.last?.name ?? '');
    const isAbsent = isCompared ? holds === node.name.startsWith('=') : !holds;
    return isAbsent && this.aliases.keysTo(isCompared ? node.first : node, place)
      ? 'safe'
      : undefined;
  }

  private ofCall(call: Node, holds: boolean, place: Place, depth: number): Verdict {
    if (!this.aliases.involves(call, place)) return undefined;
    const callees = this.code.calleesOf(call);
    if (callees.length === 0) return this.ask(call, holds, place);
    if (depth >= DEEPEST || callees.length > MOST_CALLEES) return undefined;
    return strongest(
      callees.flatMap((fn) =>
        this.placesIn(fn, call, place).map((inner) => this.ofFunction(fn, inner, depth + 1)),
      ),
    );
  }

  /** Where the value is, once a function has been called with it. */
  private placesIn(fn: Node, call: Node, place: Place): Place[] {
    return parametersIn(fn).flatMap((binding) => {
      const position = positionOf(binding) ?? 0;
      const keys = this.aliases.keysTo(position < 0 ? call.receiver : call.args[position], place);
      return keys && overlap(binding.keys, keys)
        ? { binding, keys: keys.slice(binding.keys.length) }
        : [];
    });
  }

  private ofFunction(fn: Node, place: Place, depth: number): Verdict {
    const known = this.verdictsOn(place.binding);
    const label = [depth, ...place.keys].join('.');
    if (!known.has(label)) known.set(label, this.ofBody(fn, place, depth));
    return known.get(label);
  }

  /** A function that is called for its verdict is taken to act on each test that it makes. */
  private ofBody(fn: Node, place: Place, depth: number): Verdict {
    const tests = [
      ...fn.all('if').flatMap((node) => branchesOf(node).test ?? []),
      ...resultsOf(fn).map(({ at }) => (at.kind === 'return' ? (at.last ?? at) : at)),
      ...(fn.last?.children.filter((node) => unwrapped(node).kind === 'call') ?? []),
    ];
    const switched = fn
      .all('switch')
      .some(({ children, split }) => this.aliases.keysTo(children[split], place)?.length === 0);
    const proves = (test: Node, holds: boolean): Verdict =>
      this.isAboutAbsence(test) ? undefined : this.ofTest(test, holds, place, depth);
    return switched
      ? 'safe'
      : strongest(tests.flatMap((test) => [proves(test, true), proves(test, false)]));
  }

  /** Whether it only asks if there is a value, which holds one way or the other for any. */
  private isAboutAbsence(written: Node): boolean {
    const { kind, name, children, last } = unwrapped(written);
    if (kind === 'unary' || name === '&&' || name === '||')
      return children.every((child) => this.isAboutAbsence(child));
    const isEmpty = last?.kind === 'string' && last.name === '';
    return kind === 'binary' && (isEmpty || children.some((child) => child.name === 'typeof'));
  }

  private ask(node: Node, holds: boolean, place: Place): Verdict {
    if (!this.aliases.involves(node, place)) return undefined;
    return this.question.judge?.({
      node,
      holds,
      keysTo: (each) => this.aliases.keysTo(each, place),
      involves: (each) => this.aliases.involves(each, place),
    });
  }
}
