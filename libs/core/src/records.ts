export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The value if it is an object, otherwise an empty one, for reading files of unknown shape. */
export function asRecord(value: unknown): Record<string, unknown> {
  return isRecord(value) ? value : {};
}

/** The strings in a value that may be one string or a list. */
export function asStrings(value: unknown): string[] {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  return items.filter((item) => typeof item === 'string');
}

/** Lays `override` over `base`. Objects merge by key; anything else is replaced. */
export function mergeDeep(
  base: Record<string, unknown>,
  override: Record<string, unknown>,
): Record<string, unknown> {
  const merged = Object.entries(override).map(([key, value]): [string, unknown] => {
    const inherited = base[key];
    return [key, isRecord(value) && isRecord(inherited) ? mergeDeep(inherited, value) : value];
  });
  return { ...base, ...Object.fromEntries(merged) };
}

export function unique<Item>(items: Iterable<Item>): Item[] {
  return [...new Set(items)];
}

/** The first item that has each key, in their order. */
export function uniqueBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[] {
  return Array.from(groupBy(items, keyOf).values(), ([first]) => first);
}

export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}

/** Adds an item to the list that a key has, or starts one. */
export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!groups.get(key)?.push(item)) groups.set(key, [item]);
}

/** The index of the first item that passes, or the length, in a list where all later ones pass too. */
export function firstWhere<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Wraps `compute` so that it runs on first use only. */
export function once<Value>(compute: () => Value): () => Value {
  let cached: { value: Value } | undefined;
  return () => (cached ??= { value: compute() }).value;
}

/** Remembers `compute` for each key, for as long as the key lives. */
export function memoise<Key extends object, Value>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const cache = new WeakMap<Key, { value: Value }>();
  return (key) => {
    let entry = cache.get(key);
    if (!entry) cache.set(key, (entry = { value: compute(key) }));
    return entry.value;
  };
}

/** Remembers `compute` for each text, for as long as the returned function lives. */
export function memoiseText<Value extends object | string>(
  compute: (text: string) => Value,
): (text: string) => Value {
  const cache = new Map<string, Value>();
  return (text) => {
    let value = cache.get(text);
    if (value === undefined) cache.set(text, (value = compute(text)));
    return value;
  };
}

/** Like `memoise`, for each name within a key, such as a snapshot's files. */
export function memoiseByName<Key extends object, Value extends object>(
  compute: (key: Key, name: string) => Value,
): (key: Key, name: string) => Value {
  const cacheOf = memoise<Key, Map<string, Value>>(() => new Map());
  return (key, name) => {
    const value = cacheOf(key).get(name) ?? compute(key, name);
    cacheOf(key).set(name, value);
    return value;
  };
}
