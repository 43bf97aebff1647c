const NONE: readonly never[] = [];

/** A map from each key to the list of values that were added under it. */
export class Multimap<Key, Value> {
  private readonly lists = new Map<Key, Value[]>();

  add(key: Key, value: Value): void {
    const list = this.lists.get(key);
    if (!list) this.lists.set(key, [value]);
    // An array that is pushed to gains room for 16 more, and most lists stay short.
    else if (list.length < 4) this.lists.set(key, list.concat([value]));
    else list.push(value);
  }

  /** Where equal values come in runs, this keeps one of each run. */
  addUnlessLast(key: Key, value: Value): void {
    const list = this.lists.get(key);
    if (!list) this.lists.set(key, [value]);
    else if (list[list.length - 1] !== value) list.push(value);
  }

  get(key: Key): readonly Value[] {
    return this.lists.get(key) ?? NONE;
  }

  has(key: Key): boolean {
    return this.lists.has(key);
  }

  entries(): IterableIterator<[Key, readonly Value[]]> {
    return this.lists.entries();
  }
}

/** As `flatMap` for a function that gives lists, which V8 runs many times more slowly than this. */
export function concatMap<Item, Value>(
  items: readonly Item[],
  valuesOf: (item: Item) => readonly Value[],
): Value[] {
  const values: Value[] = [];
  for (const item of items) for (const value of valuesOf(item)) values.push(value);
  return values;
}

export function groupBy<Key, Value>(
  values: Iterable<Value>,
  keyOf: (value: Value) => Key,
): Multimap<Key, Value> {
  const groups = new Multimap<Key, Value>();
  for (const value of values) groups.add(keyOf(value), value);
  return groups;
}
