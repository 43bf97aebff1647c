/** What other modules can see of a declaration. */
import { attribute, modifier } from "../../syntax/declarations.js";
import { within } from "../../base/ranges.js";
import { span } from "../../syntax/tokens.js";
import type { Token } from "../../syntax/tree.js";
import type { Unit } from "./units.js";

export type OutwardAccess = "public" | "package";

const LEVELS = ["public", "open", "package", "internal", "fileprivate", "private"];
const INLINING = ["@inlinable", "@_alwaysEmitIntoClient", "@_transparent"];

export function outwardAccessOf({ head, block }: Unit): OutwardAccess | undefined {
  const word = (
    modifier(head, ...LEVELS) ?? (block?.isExtension ? modifier(block.view, ...LEVELS) : undefined)
  )?.text;
  const own = word === "public" || word === "open" ? "public" : word === "package" ? word : undefined;
  const outer = block && !block.isExtension ? outwardAccessOf(block.header) : "public";
  return outer === "public" ? own : own && outer;
}

/** The words that start an override of `method` in the class with this header. It must be as visible as both are. */
export function overrideModifiers(method: Unit, header: Unit): string {
  const levels = [outwardAccessOf(method), outwardAccessOf(header)];
  if (levels.includes(undefined)) return "override";
  const isOpen = modifier(method.head, "open") && modifier(header.head, "open");
  return `${levels.includes("package") ? "package" : isOpen ? "open" : "public"} override`;
}

/** The first XCTest symbol in code that its callers' modules compile, and that so can use nothing internal. */
export function inlinedSymbolIn(unit: Unit): Token | undefined {
  // An internal function is exposed by `@inlinable`, but not by `@_transparent`.
  const isExposed = (name: string): boolean =>
    name !== "@_transparent" || !!outwardAccessOf(unit) || !!attribute(unit.head, "@usableFromInline");
  if (INLINING.some((name) => attribute(unit.head, name) && isExposed(name))) return unit.symbols[0];
  const open = unit.function?.open;
  return open && outwardAccessOf(unit) && within(unit.symbols, span(open, open.partner))[0];
}
