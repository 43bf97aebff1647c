/** Searches in sorted lists. */
import { NONE } from "../lists.js";
import type { Range } from "./tree.js";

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
  let last = first;
  while (last < items.length && (items[last] as Item).start < end) last++;
  return last === first ? NONE : items.slice(first, last);
}
