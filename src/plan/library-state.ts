/** Which of a library's declarations depend on a piece of its global state. */
import type { Libraries } from "../model/library-facts.js";
import type { Known } from "../model/known.js";

/** Names are followed this many calls outwards, and only while few declarations share them. */
const DEPTH = 4;
const COMMON = 12;

/** The names that a test could use to reach code which reads `name`. */
export function readersOf(name: string, known: Known, libraries: Libraries): Set<string> {
  const readers = new Set([name]);
  const isRare = (one: string): boolean =>
    known.functions(one).length + known.properties(one).length <= COMMON;
  let frontier = [name];
  for (let depth = 1; depth <= DEPTH; depth++) {
    const next = new Set<string>();
    for (const one of frontier)
      for (const { module } of known.libraries)
        for (const reader of libraries.declarationsHolding(one, module)) next.add(reader);
    frontier = depth < DEPTH ? [...next].filter((one) => !readers.has(one) && isRare(one)) : [];
    for (const one of next) readers.add(one);
  }
  return readers;
}
