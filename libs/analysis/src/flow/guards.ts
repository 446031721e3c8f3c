import { unwrapped, type Node } from '#languages';
import type { Code } from '../code';
import {
  branchesOf,
  conditionsAt,
  leaves,
  statementsBefore,
  type Condition,
} from '../control/conditions';
import { ELEMENT, isMethodKey, overlap, resultIndex, type Keys } from '../names/keys';
import { localBinding } from '../names/scopes';
import { parametersIn, positionOf, resultsOf } from '../values/functions';
import { placeOf, type Place } from './places';
import type { Question, Verdict } from './question';

const DEEPEST = 3;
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
  constructor(
    private readonly code: Code,
    private readonly question: Question,
  ) {}

  judge({ test, holds, among }: Condition, place: Place, depth = 0): Verdict {
    if (!among) return this.ofTest(test, holds, place, depth);
    return this.keysTo(test, place)?.length === 0
      ? 'safe'
      : this.involves(test, place)
        ? 'checked'
        : undefined;
  }

  private ofTest(written: Node, holds: boolean, place: Place, depth: number): Verdict {
    const node = unwrapped(written);
    const { kind, name, first, last } = node;
    if (kind === 'unary')
      return name === '!' && first ? this.ofTest(first, !holds, place, depth) : undefined;
    if (kind === 'index')
      return holds && this.keysTo(last, place)?.length === 0 ? 'safe' : undefined;
    if (kind === 'call') return this.ofCall(node, holds, place, depth);
    if (kind === 'binary' && first && last)
      return this.ofBinary(node, [first, last], holds, place, depth);
    // A test's outcome is often kept, as in `ok` or `result.success`.
    const outcome = placeOf(this.code, node)?.binding;
    const write = outcome?.writes.findLast(({ end }) => end <= node.start);
    const kept = write?.last ?? outcome?.value;
    if (!kept || outcome === place.binding || kept.end > node.start || kept.file !== node.file)
      return undefined;
    return this.keysTo(kept, place) ? undefined : this.ofTest(kept, holds, place, depth);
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
    const isValue = (side: Node): boolean => this.keysTo(side, place)?.length === 0;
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
    return isAbsent && this.keysTo(isCompared ? node.first : node, place) ? 'safe' : undefined;
  }

  private ofCall(call: Node, holds: boolean, place: Place, depth: number): Verdict {
    if (!this.involves(call, place)) return undefined;
    const callees = this.code.calleesOf(call);
    if (callees.length === 0) return this.ask(call, holds, place);
    if (depth >= DEEPEST) return undefined;
    return strongest(
      callees.flatMap((fn) =>
        this.placesIn(fn, call, place).map((inner) => this.ofBody(fn, inner, depth + 1)),
      ),
    );
  }

  /** Where the value is, once a function has been called with it. */
  private placesIn(fn: Node, call: Node, place: Place): Place[] {
    return parametersIn(fn).flatMap((binding) => {
      const position = positionOf(binding) ?? 0;
      const keys = this.keysTo(position < 0 ? call.receiver : call.args[position], place);
      return keys && overlap(binding.keys, keys)
        ? { binding, keys: keys.slice(binding.keys.length) }
        : [];
    });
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
      .some(({ children, split }) => this.keysTo(children[split], place)?.length === 0);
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
    if (!this.involves(node, place)) return undefined;
    return this.question.judge?.({
      node,
      holds,
      keysTo: (each) => this.keysTo(each, place),
      involves: (each) => this.involves(each, place),
    });
  }

  /** The places that an expression reads: its own, and those that it is a plain copy of. */
  private aliasesOf(written: Node, keys: Keys = [], depth = 0): Place[] {
    const node = unwrapped(written);
    if (depth > DEEPEST * 2) return [];
    const isConverted =
      node.kind === 'call' &&
      this.code.calleesOf(node).length === 0 &&
      !this.question.madeBy?.(node, keys);
    const [only, second] = isConverted ? (this.question.inputsOf(node, keys) ?? []) : [];
    const keepsValue =
      only &&
      !second &&
      node.args.every((arg) => arg === only.value) &&
      !only.keys.some(isMethodKey);
    if (keepsValue) return this.aliasesOf(only.value, only.keys, depth + 1);
    if (node.kind === 'binary' && /^(\|\||\?\?)$/.test(node.name) && node.first)
      return this.aliasesOf(node.first, keys, depth + 1);
    const place = placeOf(this.code, node, keys);
    if (!place) return [];
    const { value, writes, declaration, keys: taken } = place.binding;
    const position = positionOf(place.binding);
    const caller = declaration.scope.parent;
    const passed =
      position !== undefined && caller?.kind === 'call'
        ? this.question.passedBy(caller, position, [])
        : [];
    const copied =
      value && writes.length === 0 && resultIndex(taken[0]) === 0 ? [{ value, keys: [] }] : passed;
    return [
      place,
      ...copied.flatMap((part) =>
        this.aliasesOf(part.value, [...part.keys, ...taken, ...place.keys], depth + 1),
      ),
    ];
  }

  private keysTo(node: Node | undefined, { binding, keys }: Place): Keys | undefined {
    for (const alias of node ? this.aliasesOf(node) : []) {
      const isElement = alias.keys.slice(keys.length).every((key) => key === ELEMENT);
      if (alias.binding === binding && overlap(alias.keys, keys) && isElement)
        return keys.slice(alias.keys.length);
    }
    return undefined;
  }

  private involves(node: Node, place: Place, depth = 0): boolean {
    const reads = [
      ...node.all('name'),
      ...node.all('member'),
      ...node.all('index'),
      ...node.all('call'),
    ];
    return reads.some((read) => {
      const { parent } = read;
      const isCallee = parent?.parent?.kind === 'call' && parent.parent.first === parent;
      const isInChain = parent?.first === read && /^(member|index)$/.test(parent.kind) && !isCallee;
      const aliases = read.kind === 'name' || !isInChain ? this.aliasesOf(read) : [];
      const isIt = ({ binding, keys }: Place): boolean =>
        binding === place.binding &&
        overlap(keys, place.keys) &&
        (!isInChain || keys.length >= place.keys.length);
      if (aliases.some(isIt)) return true;
      const own = read.kind === 'name' && depth < 2 ? localBinding(read) : undefined;
      const made = own === place.binding || own?.scope.kind === 'file' ? undefined : own?.value;
      return (
        made !== undefined &&
        !placeOf(this.code, made) &&
        made.kind !== 'function' &&
        this.involves(made, place, depth + 1)
      );
    });
  }
}
