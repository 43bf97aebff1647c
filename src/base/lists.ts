/** Lists that take little memory and time, for the many short ones that a run makes. */

/** The one empty list. */
export const NONE: readonly never[] = [];

const SHORT = 12;

/**
 * A list with `item` after those of `list`, which the caller must own unless it is empty, and must not use again.
 * An array that is pushed to gains room for 16 more, and most lists stay short.
 */
export function appended<Item>(list: readonly Item[], item: Item): Item[] {
  switch (list.length) {
    case 0:
      return [item];
    case 1:
      return [list[0] as Item, item];
    case 2:
      return [list[0] as Item, list[1] as Item, item];
    case 3:
      return [list[0] as Item, list[1] as Item, list[2] as Item, item];
    default:
      if (list.length < SHORT) return list.toSpliced(list.length, 0, item);
      (list as Item[]).push(item);
      return list as Item[];
  }
}

/** As `flatMap` for a function that gives lists, which V8 runs many times more slowly than this. */
export function concatMap<Item, Value>(
  items: readonly Item[],
  valuesOf: (item: Item) => readonly Value[],
): Value[] {
  const values: Value[] = [];
  for (let index = 0; index < items.length; index++) {
    const own = valuesOf(items[index] as Item);
    for (let at = 0; at < own.length; at++) values.push(own[at] as Value);
  }
  return values;
}

/** What `valueOf` gives for each item, where it gives anything. */
export function compactMap<Item, Value>(
  items: readonly Item[],
  valueOf: (item: Item) => Value | undefined,
): Value[] {
  let values: Value[] = [];
  for (let index = 0; index < items.length; index++) {
    const value = valueOf(items[index] as Item);
    if (value !== undefined) values = appended(values, value);
  }
  return values;
}

/** As `filter`, for a list that is kept. Where every item passes, it is `items` itself. */
export function filtered<Item>(items: readonly Item[], test: (item: Item) => boolean): readonly Item[] {
  let count = 0;
  while (count < items.length && test(items[count] as Item)) count++;
  if (count === items.length) return items;
  let passing: readonly Item[] = count > 0 ? items.slice(0, count) : NONE;
  for (let index = count + 1; index < items.length; index++)
    if (test(items[index] as Item)) passing = appended(passing, items[index] as Item);
  return passing;
}
