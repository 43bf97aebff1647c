/** Which of a library's declarations depend on a piece of its global state. */
import { declarationsIn } from "../model/digest.js";
import type { Libraries } from "../model/library-facts.js";
import { Multimap } from "../model/multimap.js";
import type { Known } from "../model/known.js";
import { tokensIn } from "../syntax/tokens.js";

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
      const next = frontier.flatMap((one) =>
        known.libraries.flatMap(({ module }) => this.mentionsIn(module).get(one)),
      );
      frontier = [...new Set(next)].filter(
        (one) => !readers.has(one) && known.functions(one).length + known.properties(one).length <= COMMON,
      );
      for (const one of next) readers.add(one);
    }
    return readers;
  }

  /** For each word, the declarations that hold it. An initializer goes by its type's name. */
  private mentionsIn(module: string): Multimap<string, string> {
    const cached = this.mentions.get(module);
    if (cached) return cached;
    const mentions = new Multimap<string, string>();
    for (const first of this.libraries.filesOf(module)) {
      declarationsIn(first, (declaration) => {
        if (declaration.last.text === "{") return;
        const name = ["init", "subscript"].includes(declaration.name)
          ? (declaration.owner ?? "")
          : declaration.name;
        for (const word of new Set(
          tokensIn(declaration, ({ kind }) => kind === "word").map(({ text }) => text),
        ))
          mentions.add(word, name);
      });
    }
    this.mentions.set(module, mentions);
    return mentions;
  }
}
