/** Whether a static or global property is state that the tests share, or only a value. */
import { cached, cachedPerOwner } from "../../base/caches.js";
import { concatMap, NONE } from "../../base/lists.js";
import type { SymbolFile } from "../../semantic/symbols.js";
import { SUPPORT_HEADER } from "../units/support-code.js";
import type { Name } from "./names.js";
import type { Entry } from "./outline.js";
import { scopeOf, type Scope } from "./scope.js";
import { summaryOf } from "./summary.js";
import type { TouchKind } from "./touch.js";

/** What a stored object can be, the worse first. */
const HELD_KINDS: readonly TouchKind[] = ["shared", "unknown"];

const supportFiles = new WeakMap<SymbolFile, boolean>();

function isSupportFile(file: SymbolFile): boolean {
  return cached(supportFiles, file, ({ text }) => text.includes(SUPPORT_HEADER));
}

function isMutableClass(name: Name, scope: Scope): boolean {
  return (
    scope.meantBy(name).some(({ symbol: { keyword } }) => keyword === "class" || keyword === "actor") &&
    scope.membersIn(name).some((member) => member.symbol.keyword === "var" && member.kind === "field")
  );
}

/** The heads and the fields of the types of this name. */
const partsOf = cachedPerOwner((name: Name, scope: Scope): readonly Entry[] => [
  ...scope.membersIn(name).filter(({ kind }) => kind === "field"),
  ...scope.meantBy(name).filter(({ symbol }) => symbol.isType && symbol.keyword !== "extension"),
]);

/** For each name that was searched from, whether its types hold an object of that kind, at any depth. */
const holders = cachedPerOwner<TouchKind, Scope, Map<Name, boolean>>(() => new Map());

function mayHold(start: Name, kind: TouchKind, scope: Scope): boolean {
  const answers = holders(kind, scope);
  const isOne = (name: Name): boolean =>
    (kind === "shared" && isMutableClass(name, scope)) ||
    partsOf(name, scope).some((part) => summaryOf(part).object === kind);
  /** Each with the name whose type has a field of it. */
  const met = new Map<Name, Name | undefined>([[start, undefined]]);
  for (const name of met.keys()) {
    const answer = answers.get(name);
    if (answer ?? isOne(name)) {
      for (let outer: Name | undefined = name; outer; outer = met.get(outer)) answers.set(outer, true);
      return true;
    }
    for (const part of answer === false ? NONE : partsOf(name, scope))
      for (const inner of summaryOf(part).names) if (!met.has(inner)) met.set(inner, name);
  }
  for (const name of met.keys()) answers.set(name, false);
  return false;
}

/** Follows a constant into the functions that make its value, and into the fields of each type on the way. */
function heldBy(constant: Entry): TouchKind | undefined {
  const scope = scopeOf(constant.outline);
  const makesIt = (entry: Entry): boolean =>
    (!entry.owner || entry.owner === constant.owner) && entry.kind === "code";
  const makers = concatMap(summaryOf(constant).names, (name) => scope.meantBy(name).filter(makesIt));
  const summaries = [constant, ...makers].map(summaryOf);
  return HELD_KINDS.find((kind) =>
    summaries.some(
      ({ object, names }) => object === kind || names.some((name) => mayHold(name, kind, scope)),
    ),
  );
}

const states = new WeakMap<Entry, TouchKind | null>();

export function stateIn(entry: Entry): TouchKind | undefined {
  const { kind } = entry;
  // The support code guards its own.
  if ((kind !== "static-let" && kind !== "static-var") || isSupportFile(entry.symbol.file)) return undefined;
  return kind === "static-var" ? "shared" : (cached(states, entry, () => heldBy(entry) ?? null) ?? undefined);
}
