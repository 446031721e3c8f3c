import { memoise } from '#core';
import type { Node } from '#languages';
import { ELEMENT, isElementKey, resultIndex, resultKey, type Keys } from '../names/keys';
import { localBinding, namesOf, selfOf, type Binding, type Given } from '../names/scopes';

/** What a caller passes for the receiver, or `this`. */
export const RECEIVER = -1;

/** The name or pattern of each parameter that a caller passes, or the parameter where it has none. */
export const parametersOf = memoise((fn: Node): Node[] =>
  fn.children
    .filter((node) => node.kind === 'parameter' && !node.is('receiver') && !node.is('result'))
    .flatMap((parameter) => (namesOf(parameter).length > 0 ? namesOf(parameter) : [parameter]))
    .filter(({ name }) => name !== 'this'),
);

/** Which of its function's arguments a binding is taken from. Undefined for any other binding. */
export function positionOf({ declaration, name }: Binding): number | undefined {
  if (name === 'this' || declaration.is('receiver')) return RECEIVER;
  if (declaration.kind !== 'parameter' || declaration.is('result')) return undefined;
  const at = parametersOf(declaration.scope).findIndex(
    (each) => each.parent === declaration && (each.kind === 'pattern' || each.name === name),
  );
  return at < 0 ? undefined : at;
}

/** The variables that a function's arguments and receiver arrive in. */
export const parametersIn = memoise((fn: Node): Binding[] => {
  const names = fn
    .childrenOf('parameter')
    .flatMap(namesOf)
    .flatMap((part) => part.all('name'));
  const declared = names
    .flatMap((name) => localBinding(name) ?? [])
    .filter(({ scope, declaration }) => scope === fn && !declaration.is('result'));
  return [
    ...new Set(declared),
    ...(fn.file.semantics.packages || fn.is('arrow') ? [] : [selfOf(fn)]),
  ];
});

export function parameterAt(fn: Node, position: number): Node | undefined {
  const part = parametersOf(fn)[position];
  return part?.kind === 'parameter' ? part : part?.parent;
}

/** What a call passes for a parameter. */
export function argumentFor(call: Node, parameter: Node): Node | undefined {
  if (parameter.is('receiver')) return call.receiver;
  return call.args[parametersOf(parameter.scope).findIndex((each) => parameter.contains(each))];
}

/** The same for a part of a parameter, where it may take the rest, or the call may spread a list. */
export function argumentsAt(
  call: Node,
  fn: Node,
  position: number,
  keys: Keys,
): Required<Omit<Given, 'fallback'>>[] {
  if (position === RECEIVER) return call.receiver ? [{ value: call.receiver, keys }] : [];
  const takesRest = parameterAt(fn, position)?.is('rest') === true;
  const inner = takesRest && isElementKey(keys[0] ?? '') ? keys.slice(1) : keys;
  return call.args.flatMap((value, at) => {
    const spreads = value.name === '...' || (call.is('rest') && value === call.last);
    if (spreads && (takesRest || at <= position)) return [{ value, keys: [ELEMENT, ...inner] }];
    return at === position || (takesRest && at > position) ? [{ value, keys: inner }] : [];
  });
}

export const returnsOf = memoise((fn: Node): Node[] =>
  fn.all('return').filter(({ scope }) => scope === fn),
);

/** What a function may return. `keys` may start with the key of a later result. */
export function resultsOf(fn: Node, keys: Keys = []): { value: Node; keys: Keys; at: Node }[] {
  const body = fn.last;
  const index = resultIndex(keys[0]);
  const inner = index > 0 ? keys.slice(1) : keys;
  if (body && fn.is('arrow') && body.kind !== 'block') return [{ value: body, keys, at: body }];
  const named = fn.children.filter((node) => node.is('result')).flatMap(namesOf);
  return returnsOf(fn).flatMap((at) => {
    const { children } = at;
    const passesOn = children.length === 1 && index > 0;
    const value = children.length === 0 ? named[index] : children[passesOn ? 0 : index];
    return value ? [{ value, keys: passesOn ? [resultKey(index), ...inner] : inner, at }] : [];
  });
}
