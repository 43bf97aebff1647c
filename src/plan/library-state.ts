/** Which of a library's declarations depend on a piece of its global state. */
import { cached } from "../model/caches.js";
import type { Libraries } from "../model/library-facts.js";
import { Multimap } from "../model/multimap.js";
import type { Known } from "../model/known.js";

/** Names are followed this many calls outwards, and only while few declarations share them. */
const DEPTH = 4;
const COMMON = 12;

export class LibraryState {
  private readonly mentions = new Map<string, Multimap<string, string>>();

  constructor(private readonly libraries: Libraries) {}

  /** The names that a test could use to reach code which reads `name`. */
  readersOf(name: string, known: Known): Set<string> {
    const readers = new Set([name]);
    let frontier = [name];
    for (let depth = 0; depth < DEPTH; depth++) {
      const next = new Set<string>();
      for (const one of frontier)
        for (const { module } of known.libraries)
          for (const reader of this.mentionsIn(module).get(one)) next.add(reader);
      frontier = [...next].filter(
        (one) => !readers.has(one) && known.functions(one).length + known.properties(one).length <= COMMON,
      );
      for (const one of next) readers.add(one);
    }
    return readers;
  }

  /** For each word, the declarations that hold it. */
  private mentionsIn(module: string): Multimap<string, string> {
    return cached(this.mentions, module, () => {
      const mentions = new Multimap<string, string>();
      for (const { name, words } of this.libraries.wordingsOf(module))
        for (const word of words) mentions.addUnlessLast(word, name);
      return mentions;
    });
  }
}
