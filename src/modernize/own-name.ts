/** Whether a test's name, which gains labels or goes away, ends up in a file's name or in a checked value. */
import { KNOWN_LIBRARIES } from "../model/libraries.js";
import { findToken, words } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";
import type { Symbols } from "./symbols.js";
import type { TestFunction } from "./tests.js";

const SNAPSHOTS = new Set([
  ...words("assertInlineSnapshot assertMacro"),
  ...KNOWN_LIBRARIES.flatMap(({ namesFilesAfterTest }) => namesFilesAfterTest ?? []),
]);

const helperNames = new WeakMap<Symbols, Set<string>>();

function asksForTest({ text, previous }: Token): boolean {
  return SNAPSHOTS.has(text) || (text === "current" && ["Test", "Case"].includes(previous.previous.text));
}

/** The names of the module's functions and properties that ask for the running test, directly or through others. */
function helpersThatAsk(symbols: Symbols): Set<string> {
  const known = helperNames.get(symbols);
  if (known) return known;
  const names = new Set<string>();
  const helpers = [...symbols.own.byName.entries()].flatMap(([name, declarations]) =>
    declarations
      .filter(({ head }) => head.attributes.every(({ first }) => first.text !== "@Test"))
      .map((declaration) => ({ name, declaration })),
  );
  for (let size = -1; size < names.size;) {
    size = names.size;
    for (const { name, declaration } of helpers) {
      if (!names.has(name) && findToken(declaration, (token) => asksForTest(token) || names.has(token.text)))
        names.add(name);
    }
  }
  helperNames.set(symbols, names);
  return names;
}

export function seesOwnName({ body, known, module }: TestFunction): boolean {
  const helpers = helpersThatAsk(module.symbols);
  return !!findToken(body, (token) => {
    const learnsCaller =
      token.kind === "word" && known.functions(token.text).some(({ seesCallerName }) => seesCallerName);
    return token.text === "#function" || learnsCaller || asksForTest(token) || helpers.has(token.text);
  });
}
