/** Ranges of text, and searches in sorted lists of them. */
import { NONE } from "./lists.js";

/**
 * Offsets into a file's text, in UTF-16 units. `end` is exclusive.
 * Never use `Infinity` for one: after a single such range, V8 boxes the offsets of all ranges.
 */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** How many leading items pass `test`, where all that pass come first. */
export function countWhile<Item>(items: ArrayLike<Item>, test: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of `items`, which are sorted by their start, start before `offset`. */
export function startingBefore(items: readonly Range[], offset: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((items[middle] as Range).start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Those of `items`, which are sorted by their start, that start inside `range`. */
export function within<Item extends Range>(items: readonly Item[], { start, end }: Range): readonly Item[] {
  const first = startingBefore(items, start);
  const isEmpty = first === items.length || (items[first] as Item).start >= end;
  return isEmpty ? NONE : items.slice(first, startingBefore(items, end));
}
