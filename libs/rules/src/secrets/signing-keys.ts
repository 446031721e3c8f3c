import type { Code } from '#analysis';
import type { Node } from '#languages';
import { KEY_CALLBACKS, KEY_USES, type KeyUse } from '#models';
import { tagOf } from '../field-tags';
import { convertedIn, literalIn } from './fallbacks';

/** The literals that a library signs or encrypts with. */
export function signingKeys(code: Code): Node[] {
  const returned = code
    .callsTo(KEY_CALLBACKS)
    .flatMap(({ last }) => (last ? code.valueOf(last).all('return') : []))
    .map(({ first }) => first);
  const own = new Set(code.files);
  return [...KEY_USES.flatMap((use) => keysGiven(code, use)), ...returned]
    .flatMap((key) => (key ? literalsBehind(code, key) : []))
    .filter(({ file }) => own.has(file));
}

function keysGiven(code: Code, { origin, argument, option }: KeyUse): (Node | undefined)[] {
  if (!option) return code.callsTo(origin).map(({ args }) => args[argument ?? 0]);
  return code.uses(origin).map((use) => {
    if (use.kind === 'object') return use.get(option);
    // As in `app.register(plugin, options)`.
    const call = use.kind === 'call' ? use : use.parent;
    return call?.kind === 'call' ? keyOption(code, call, option) : undefined;
  });
}

/** A session library's `key` is the name of its cookie, unless it is given as bytes. */
function keyOption(code: Code, call: Node, option: RegExp): Node | undefined {
  const properties = call.args.flatMap((arg) => code.valueOf(arg).childrenOf('property'));
  return properties.find(
    ({ name, last }) => option.test(name) && (!/^key$/i.test(name) || last?.kind === 'call'),
  )?.last;
}

/** A field with a tag or a decorator is filled from settings or a store, over whatever it holds. */
function isFilledFromOutside(field: Node | undefined): boolean {
  return (
    field?.kind === 'field' && (tagOf(field) !== '' || field.childrenOf('decorator').length > 0)
  );
}

function fieldGiven(code: Code, { parent }: Node): Node | undefined {
  const owner =
    parent?.kind === 'property' && parent.parent ? code.classOf(parent.parent) : undefined;
  return owner?.all('field').find(({ name }) => name === parent?.name);
}

function literalsBehind(code: Code, key: Node, depth = 0): Node[] {
  if (depth > 4) return [];
  const value = code.valueOf(key);
  const literal = literalIn(value);
  if (literal) return [literal];
  const behind = (node: Node | undefined): Node[] =>
    node && node !== value ? literalsBehind(code, node, depth + 1) : [];
  if (value.kind === 'array') return value.children.flatMap(behind);
  if (value.kind === 'binary') return /^(\|\||\?\?)$/.test(value.name) ? behind(value.last) : [];
  if (value.kind === 'call') return behind(convertedIn(value));
  if (isFilledFromOutside(code.declarationOf(value).holder)) return [];
  const values = code.valuesOf(value);
  // The same field may lie further back, behind a parameter.
  if (values.some((each) => isFilledFromOutside(fieldGiven(code, each)))) return [];
  const each = values.map(behind);
  return each.every(({ length }) => length > 0) ? each.flat() : [];
}
