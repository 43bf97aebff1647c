/** Finds rare words without going through every token. Most files hold none of those that a search is for. */
import { within } from "./lines.js";
import { tokensIn } from "./tokens.js";
import type { Range, SourceFile, Token } from "./tree.js";

type Names = ReadonlySet<string>;

const NONE: readonly Token[] = [];

class WordSearch {
  /** Each word of the file, once. */
  private readonly spellings: readonly string[];
  private readonly found = new Map<Names, readonly Token[]>();

  constructor(private readonly file: SourceFile) {
    const spellings = new Set<string>();
    for (let token = file.root.first.next; token.kind !== "edge"; token = token.next) {
      if (token.kind === "word" || token.kind === "macro") spellings.add(token.text);
    }
    this.spellings = [...spellings];
  }

  tokensNamed(names: Names): readonly Token[] {
    let tokens = this.found.get(names);
    if (tokens) return tokens;
    const isThere = this.spellings.some((spelling) => names.has(spelling));
    tokens = isThere ? tokensIn(this.file.root, ({ text }) => names.has(text)) : NONE;
    this.found.set(names, tokens);
    return tokens;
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
