import { memoise } from '#core';
import { unwrapped, type Node } from '#languages';
import type { Code } from '../code';
import { ELEMENT, isMethodKey, overlap, resultIndex, type Keys } from '../names/keys';
import { localBinding } from '../names/scopes';
import { positionOf } from '../values/functions';
import { placeOf, type Place } from './places';
import type { Question } from './question';

const DEEPEST = 6;

/** A place that an expression reads. It is partial where the expression goes on to a part of it. */
type Read = Place & { isPartial: boolean };

/** Tells whether two expressions are about the same value. */
export class Aliases {
  private readonly of = memoise((node: Node) => this.aliasesOf(node));

  private readonly readsIn = memoise((node: Node): Read[] =>
    [...node.all('name'), ...node.all('member'), ...node.all('index'), ...node.all('call')].flatMap(
      (read) => {
        const { parent } = read;
        const isCallee = parent?.parent?.kind === 'call' && parent.parent.first === parent;
        const isPartial =
          parent?.first === read && /^(member|index)$/.test(parent.kind) && !isCallee;
        return read.kind === 'name' || !isPartial
          ? this.of(read).map((place) => ({ ...place, isPartial }))
          : [];
      },
    ),
  );

  /** What the local variables in an expression were computed from. */
  private readonly behind = memoise((node: Node): Node[] =>
    node.all('name').flatMap((name) => {
      const binding = localBinding(name);
      const made = binding?.scope.kind === 'file' ? undefined : binding?.value;
      return made && made.kind !== 'function' && !placeOf(this.code, made) ? made : [];
    }),
  );

  constructor(
    private readonly code: Code,
    private readonly question: Question,
  ) {}

  /** Whether an expression holds the value at a place, or something made from it. */
  involves(node: Node, place: Place, depth = 0): boolean {
    const isIt = ({ binding, keys, isPartial }: Read): boolean =>
      binding === place.binding &&
      overlap(keys, place.keys) &&
      (!isPartial || keys.length >= place.keys.length);
    return (
      this.readsIn(node).some(isIt) ||
      (depth < 2 &&
        this.behind(node).some(
          (made) => made !== place.binding.value && this.involves(made, place, depth + 1),
        ))
    );
  }

  /** The places that an expression reads: its own, and those that it is a plain copy of. */
  private aliasesOf(written: Node, keys: Keys = [], depth = 0): Place[] {
    const node = unwrapped(written);
    if (depth > DEEPEST) return [];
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

  /** The keys that lead from an expression to the value at a place. */
  keysTo(node: Node | undefined, { binding, keys }: Place): Keys | undefined {
    for (const alias of node ? this.of(node) : []) {
      const isElement = alias.keys.slice(keys.length).every((key) => key === ELEMENT);
      if (alias.binding === binding && overlap(alias.keys, keys) && isElement)
        return keys.slice(alias.keys.length);
    }
    return undefined;
  }
}
