/** Whether a static or global property is state that the tests share, or only a value. */
import { cached, cachedPerOwner } from "../../base/caches.js";
import type { SymbolFile } from "../../semantic/symbols.js";
import { SUPPORT_HEADER } from "../units/support-code.js";
import type { Name } from "./names.js";
import type { Entry } from "./outline.js";
import { scopeOf, type Scope } from "./scope.js";
import { summaryOf } from "./summary.js";
import type { TouchKind } from "./touch.js";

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

/** Follows a constant into the functions that make its value, and into the fields of each type on the way. */
const heldBy = cachedPerOwner((constant: Entry, scope: Scope): TouchKind | "value" => {
  let found: TouchKind | "value" = "value";
  const held = new Set([constant]);
  const makesIt = ({ kind, owner }: Entry): boolean =>
    kind === "code" && (!owner || owner === constant.owner);
  for (const entry of held) {
    const { names, object } = summaryOf(entry);
    if (object === "shared" || names.some((name) => isMutableClass(name, scope))) return "shared";
    found = object ?? found;
    for (const name of names) {
      for (const member of scope.membersIn(name)) if (member.kind === "field") held.add(member);
      for (const other of scope.meantBy(name))
        if (other.kind === "type" || (entry === constant && makesIt(other))) held.add(other);
    }
  }
  return found;
});

export function stateIn(entry: Entry): TouchKind | undefined {
  // The support code guards its own.
  if (!entry.kind.startsWith("static") || isSupportFile(entry.symbol.file)) return undefined;
  if (entry.kind === "static-var") return "shared";
  const held = heldBy(entry, scopeOf(entry.outline));
  return held === "value" ? undefined : held;
}
