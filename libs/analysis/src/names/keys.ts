/**
 * The way from a value to a part of it. A key is a property's name, a method with its first
 * constant argument as in `get(sort)`, or one of the keys below.
 */
export type Keys = readonly string[];

/** Any element of a collection. */
export const ELEMENT = '[]';
/** Any key of a collection. */
export const KEY = '[key]';

/** A value's text, which an object has none of. It is always the last key. */
export const TEXT = '[text]';

/** The element at one position. */
export const positionKey = (index: number): string => `[${index}]`;

export const isElementKey = (key: string): boolean => /^\[\d*\]$/.test(key);

/** One of a call's several results, after the first. */
export const resultKey = (index: number): string => `(${index})`;

export function resultIndex(key: string | undefined): number {
  return key?.startsWith('(') ? Number(key.slice(1, -1)) : 0;
}

export const isMethodKey = (key: string): boolean => key.endsWith(')') && !key.startsWith('(');

/** Whether one way goes through the other, or ends on it. */
export function overlap(left: Keys, right: Keys): boolean {
  return left.every((key, at) => {
    const other = right[at];
    return other === undefined || key === other || key === ELEMENT || other === ELEMENT;
  });
}
