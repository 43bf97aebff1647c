/** The members of a type, with those that it inherits and those that extensions give it. */
import { appended, NONE } from "../base/lists.js";
import { groupBy } from "../base/multimap.js";
import { nearest } from "./symbol-table.js";
import type { Inference } from "./inference.js";
import type { SwiftSymbol, SymbolFile } from "./symbols.js";
import type { NominalType, Type } from "./types.js";
import type { Use } from "./written-types.js";

/** Values only, nearest first. A nested type is found through `WrittenTypes.nested`. */
export function membersOf(
  type: Type,
  name: string,
  from: SymbolFile,
  { written }: Inference,
): readonly Use[] {
  let uses: readonly Use[] = NONE;
  const lineage = written.lineageOf(type);
  for (let index = 0; index < lineage.length; index++) {
    const owner = lineage[index] as NominalType;
    const symbols = written.membersOf(owner.symbol, name);
    for (let at = 0; at < symbols.length; at++) {
      const symbol = symbols[at] as SwiftSymbol;
      if (!symbol.isType && (symbol.file === from || !symbol.isPrivate))
        uses = appended(uses, { symbol, owner, self: type });
    }
  }
  return uses;
}

/** Without what a nearer type overrides or implements. A constrained extension may not apply, so it hides nothing. */
export function withoutOverridden(uses: readonly Use[]): readonly Use[] {
  if (uses.length < 2) return uses;
  const owners = new Map<string, Use["owner"]>();
  return uses.filter(({ symbol, owner }) => {
    const key = symbol.overloadKey;
    if (owners.has(key)) return owners.get(key) === owner;
    if (symbol.parent?.keyword !== "extension" || symbol.parent.signature.requirements.length === 0)
      owners.set(key, owner);
    return true;
  });
}

/** Of globals with one signature, the nearest. */
export function withoutShadowed(globals: readonly SwiftSymbol[], from: SymbolFile): readonly SwiftSymbol[] {
  return globals.length < 2
    ? globals
    : [...groupBy(globals, (one) => one.overloadKey).values()].flatMap((same) => nearest(same, from));
}

/** Whether it inherits from a type whose source is out of reach, and so may have any member. */
export function hasUnseenAncestor(type: Type, { written }: Inference): boolean {
  return written.lineageOf(type).some(({ symbol }) => symbol.keyword === "unseen");
}
