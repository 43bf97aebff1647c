/** Finds rare words without going through every token. Most files hold none of those that a search is for. */
import { within } from "./lines.js";
import { tokensIn } from "./tokens.js";
import type { Range, SourceFile, Token } from "./tree.js";

type Names = ReadonlySet<string>;

class WordSearch {
  private readonly spellings = new Set<string>();
  private readonly found = new Map<Names, readonly Token[]>();

  constructor(private readonly file: SourceFile) {
    for (let token = file.root.first.next; token.kind !== "edge"; token = token.next) {
      if (token.kind === "word" || token.kind === "macro") this.spellings.add(token.text);
    }
  }

  tokensNamed(names: Names): readonly Token[] {
    let tokens = this.found.get(names);
    if (tokens) return tokens;
    tokens = this.holdsAnyOf(names) ? tokensIn(this.file.root, ({ text }) => names.has(text)) : [];
    this.found.set(names, tokens);
    return tokens;
  }

  private holdsAnyOf(names: Names): boolean {
    for (const name of names) if (this.spellings.has(name)) return true;
    return false;
  }
}

const searches = new WeakMap<SourceFile, WordSearch>();

/** The words and macros in `range` that are among `names`. Answers are kept by set, so pass a lasting one. */
export function wordsIn(file: SourceFile, range: Range, names: Names): readonly Token[] {
  let search = searches.get(file);
  if (!search) searches.set(file, (search = new WordSearch(file)));
  const tokens = search.tokensNamed(names);
  return tokens.length === 0 ? tokens : within(tokens, range);
}
