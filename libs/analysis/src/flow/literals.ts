import type { Node } from '#languages';
import { ELEMENT, isElementKey, KEY, positionKey, type Keys } from '../names/keys';
import type { Part } from './question';

/** What an object or a list, as it is written, holds at these keys. */
export function partsOfLiteral({ children }: Node, keys: Keys): Part[] {
  const [key, ...rest] = keys;
  if (key === KEY)
    return children.flatMap((child) => {
      if (child.is('computed') && child.first) return [{ value: child.first, keys: [] }];
      return child.name === '...' ? [{ value: child, keys }] : [];
    });
  const isAny = key === undefined || isElementKey(key);
  const at =
    key !== ELEMENT && !children.some(({ name }) => name === '...')
      ? children.findIndex((_, index) => key === positionKey(index))
      : -1;
  // A later property replaces an earlier one, and whatever was spread before it.
  const named = children.findLastIndex((child) => child.kind === 'property' && child.name === key);
  return (at >= 0 ? children.slice(at, at + 1) : children.slice(Math.max(0, named))).flatMap(
    (child) => {
      if (child.kind === 'unary' && child.name === '...') return [{ value: child, keys }];
      if (child.kind !== 'property') return isAny ? [{ value: child, keys: rest }] : [];
      return child.last &&
        (isAny || child.name === key || (child.is('computed') && child.name === ''))
        ? [{ value: child.last, keys: rest }]
        : [];
    },
  );
}
