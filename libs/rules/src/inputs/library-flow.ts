import {
  ELEMENT,
  isElementKey,
  KEY,
  methodKey,
  resultIndex,
  TEXT,
  type Code,
  type Keys,
  type Part,
  type Question,
} from '#analysis';
import { memoiseText } from '#core';
import { unwrapped, type Node } from '#languages';
import { BUILT_IN_METHODS, LIBRARIES, SCHEMAS } from '#models';
import type { Requests } from './requests';
import { isParse } from './schemas';

const [PASSES, STORES] = [
  LIBRARIES.flatMap(({ passes = [] }) => passes),
  LIBRARIES.flatMap(({ stores = [] }) => stores),
];
const modelOf = memoiseText((origin) => ({
  passes: PASSES.find(({ calls }) => calls.test(origin)),
  stores: STORES.find(({ calls }) => calls.test(origin)),
  isNumber: LIBRARIES.some(({ numbers }) => numbers?.test(origin)),
}));

const partsOf = (values: readonly (Node | undefined)[], keys: Keys = []): Part[] =>
  values.flatMap((value) => (value ? { value, keys } : []));

/** What is put into a collection. A collection is no text, so a query builder binds what it holds. */
const asElements = (values: readonly (Node | undefined)[], keys: Keys): Part[] =>
  keys[0] === TEXT ? [] : partsOf(values, keys.slice(1));

const VERB = /%(?:\[(\d+)\])?[-+# \d.]*([a-zA-Z%])/g;

/** The arguments that a format prints as text, and the format. */
function formatted(code: Code, args: readonly Node[]): readonly Node[] {
  const verbs = [...(code.stringOf(args[0]) ?? '').matchAll(VERB)].filter(
    ([verb]) => verb !== '%%',
  );
  if (verbs.length === 0 || args.at(-1)?.parent?.is('rest')) return args;
  return [
    ...args.slice(0, 1),
    ...verbs.flatMap(([, index, verb = ''], at) =>
      /[svq]/.test(verb) ? (args[Number(index ?? at + 1)] ?? []) : [],
    ),
  ];
}

/** How values move through the calls that leave the project, as the libraries' models say. */
export function libraryFlow(
  code: Code,
  requests: Requests,
  followsNumbers = false,
): Pick<Question, 'inputsOf' | 'storedBy' | 'passedBy'> {
  function inputsOf(call: Node, keys: Keys): readonly Part[] | undefined {
    const origin = code.foreignOrigin(call.first);
    const { receiver, args, name } = call;
    const { passes, isNumber } = modelOf(origin);
    if (resultIndex(keys[0]) > 0 && !/#Cut$/.test(origin)) return [];
    if (isNumber)
      return followsNumbers ? partsOf(/Parse|parse/.test(origin) ? args.slice(0, 1) : args) : [];
    if (passes) {
      const operands = /f$|format$/.test(origin) && !followsNumbers ? formatted(code, args) : args;
      const from = {
        arguments: operands,
        first: args.slice(0, 1),
        receiver: [receiver],
        all: [receiver, ...args],
      }[passes.from];
      const isAppended = (value: Node | undefined): boolean =>
        origin === 'append' && value !== args[0] && !call.is('rest');
      return from.flatMap((value) =>
        isAppended(value)
          ? asElements([value], keys)
          : partsOf([value], passes.keepsParts ? keys : []),
      );
    }
    if (/^(make|new|len|Boolean|Date)$/.test(origin)) return [];
    if (/^Object\.(keys|values|entries)$/.test(origin)) return partsOf(args, entryKeys(name, keys));
    if (isParse(code, call))
      return partsOf(
        args.slice(receiver && code.foreignOrigin(receiver).endsWith('#') ? 1 : 0).slice(0, 1),
        keys.slice(SCHEMAS.outcome.test(keys[0] ?? '') ? 1 : 0),
      );
    if (!receiver) return undefined;
    const isOfRequest =
      requests.modelsOfReceiver(origin).length > 0 || origin.startsWith('net/url#');
    if (isOfRequest && /Int$|Bool$|Float$/.test(name) && !followsNumbers) return [];
    if (isOfRequest && !BUILT_IN_METHODS.reshape.test(name))
      return (
        ofMethod(call, receiver, keys) ?? partsOf([receiver], [methodKey(code, call), ...keys])
      );
    // A generated getter, as protoc writes them.
    if (call.file.semantics.soundTypes)
      return /^Get[A-Z]/.test(name) && args.length === 0
        ? partsOf([receiver], [name.slice(3), ...keys])
        : undefined;
    return ofMethod(call, receiver, keys);
  }

  function ofMethod(call: Node, receiver: Node, keys: Keys): readonly Part[] | undefined {
    const { name, args } = call;
    if (BUILT_IN_METHODS.reshape.test(name)) return partsOf([receiver]);
    if (BUILT_IN_METHODS.combine.test(name)) return partsOf([receiver, args.at(-1)]);
    if (BUILT_IN_METHODS.select.test(name))
      return name === 'filter' && isSieve(args[0]) ? [] : partsOf([receiver], keys);
    if (name === 'concat') return partsOf([receiver, ...args], keys);
    if (BUILT_IN_METHODS.pick.test(name)) return partsOf([receiver], [ELEMENT, ...keys]);
    if (name === 'then' || name === 'reduce') return partsOf(args, keys);
    if (BUILT_IN_METHODS.map.test(name)) {
      const inner = isElementKey(keys[0] ?? '') ? keys.slice(1) : keys;
      const isUnchanged = /^(String|decodeURIComponent)$/.test(code.foreignOrigin(args[0]));
      return isUnchanged
        ? partsOf([receiver], keys)
        : args[0]?.kind === 'function'
          ? partsOf(args.slice(0, 1), inner)
          : undefined;
    }
    return BUILT_IN_METHODS.read.test(name)
      ? partsOf([receiver], [methodKey(code, call), ...keys])
      : undefined;
  }

  /** A filter that keeps only what a list or a pattern admits. */
  function isSieve(callback: Node | undefined): boolean {
    const calls = callback?.all('call').filter(({ parent }) => parent?.name !== '!') ?? [];
    return (
      calls.some(
        ({ name }) => BUILT_IN_METHODS.contains.test(name) || BUILT_IN_METHODS.matches.test(name),
      ) || callback?.last?.name === 'in'
    );
  }

  function storedBy(call: Node, target: Node, keys: Keys): readonly Part[] {
    const origin = code.foreignOrigin(call.first);
    const { receiver, args, name } = call;
    const { stores } = modelOf(origin);
    if (stores && target === { receiver, first: args[0], last: args.at(-1) }[stores.into]) {
      const others = args.filter((arg) => arg !== target);
      const from =
        stores.from === 'receiver'
          ? [receiver]
          : origin.endsWith('f')
            ? formatted(code, others)
            : others;
      return partsOf(from, stores.into === 'last' ? keys : []);
    }
    if (receiver && target === args[0] && requests.binds(call))
      return partsOf([receiver], [`${name}()`, ...keys]);
    if (origin === 'Object.assign' && target === args[0]) return partsOf(args.slice(1), keys);
    const isCollection =
      target === receiver && BUILT_IN_METHODS.add.test(name) && !origin.includes('#');
    return isCollection
      ? asElements(name === 'set' || name === 'append' ? args.slice(1) : args, keys)
      : [];
  }

  function passedBy(call: Node, position: number, keys: Keys): readonly Part[] {
    const { name, receiver } = call;
    const isReducing = name === 'reduce';
    if (position !== (isReducing ? 1 : 0) || !receiver) return [];
    if (BUILT_IN_METHODS.visit.test(name) || isReducing)
      return partsOf([receiver], [ELEMENT, ...keys]);
    if (name === 'then') return partsOf([unwrapped(receiver)], keys);
    return name === 'on' ? partsOf([receiver], [methodKey(code, call), ...keys]) : [];
  }

  return { inputsOf, storedBy, passedBy };
}

/** From an element of `Object.keys`, `values` or `entries` to the part of the object that it is. */
function entryKeys(method: string, [, half, ...rest]: Keys): Keys {
  if (method === 'keys' || (method === 'entries' && half === '[0]')) return [KEY];
  return method === 'entries'
    ? [ELEMENT, ...rest]
    : [ELEMENT, ...(half === undefined ? [] : [half, ...rest])];
}
