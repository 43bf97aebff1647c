/** What one declaration names, and what its own code touches. */
import { cached } from "../../base/caches.js";
import { KNOWN_LIBRARIES } from "../libraries/libraries.js";
import { namesMainQueue, THREAD_SPELLINGS, threadUseAt } from "../effects/threads.js";
import type { SwiftSymbol } from "../../semantic/symbols.js";
import { tokensOrNothing } from "../../syntax/lexer.js";
import { nameUsesIn, type NameUse } from "../../syntax/name-uses.js";
import { isCapitalized, KEYWORDS, span } from "../../syntax/tokens.js";
import type { Span } from "../../syntax/tree.js";
import { isAdopted } from "../libraries/adopted.js";
import type { Entry } from "./outline.js";
import { scopeOf, type Scope } from "./scope.js";
import { deinitTouch, leavesLockHeld, RECURSIVE_LOCK } from "./freeing.js";
import { isPure, listedTouches, MUTABLE_TYPES, TOOL_TYPES } from "./system-api.js";
import type { Touch, TouchKind } from "./touch.js";

export interface Summary {
  /** As `Scope.named` takes them. */
  readonly names: readonly string[];
  readonly touches: readonly Touch[];
  /** What it is to store one of the system's objects that it names, or a closure with a variable, for all tests. */
  readonly object: TouchKind | undefined;
}

const LIBRARY_STATE = new Set(KNOWN_LIBRARIES.flatMap(({ sharedState }) => sharedState ?? []));
const LARGE_NUMBER = /^[1-9](?:_?\d){4,}$/;
const UNREADABLE: Summary = { names: [], touches: [{ kind: "unknown", name: "code" }], object: undefined };

function touchesOf(use: NameUse, scope: Scope, hasUnseenImports: boolean): TouchKind[] {
  const { token, name, isMember, isLocal } = use;
  if (token.kind === "number") return LARGE_NUMBER.test(name) ? ["busy"] : [];
  if (token.kind === "operator") return [];
  const isDeclared = isLocal || scope.declares(name);
  const kinds = listedTouches(use, isDeclared);
  const threadUse = threadUseAt(token, isDeclared);
  if (threadUse) kinds.push("main");
  if (threadUse === "spins-run-loop") kinds.push("waits");
  if (threadUse && scope.own.isUnderTest) kinds.push(threadUse);
  if (namesMainQueue(token)) kinds.push("main");
  if (isDeclared || kinds.length > 0 || (!isMember && KEYWORDS.has(name))) return kinds;
  if (isPure(use, hasUnseenImports) || isAdopted(token)) return kinds;
  return LIBRARY_STATE.has(name) ? ["shared", "unknown"] : ["unknown"];
}

function keyOf({ name, isMember, receiver, firstLabel }: NameUse, scope: Scope): string {
  if (isCapitalized(name)) return name;
  return `${isMember && !scope.isModule(receiver) ? "." : ""}${name}${firstLabel ? `(${firstLabel}` : ""}`;
}

function objectIn(uses: readonly NameUse[], { kind }: Entry): TouchKind | undefined {
  const has = (test: (name: string) => boolean): boolean => uses.some(({ name }) => test(name));
  if (kind === "code") return undefined;
  const isClosure = kind === "static-let" && has((name) => name === "var") && has((name) => name === "->");
  if (isClosure || has((name) => MUTABLE_TYPES.has(name))) return "shared";
  return has((name) => TOOL_TYPES.has(name)) ? "unknown" : undefined;
}

/** `scope` is that of the code's own module, and `imports` are its file's. */
export function summarize(code: Span, scope: Scope, imports: readonly string[], entry?: Entry): Summary {
  const { target } = scope.own;
  const names = new Set<string>();
  const touches = new Map<string, Touch>();
  const add = (kind: TouchKind, name: string): void => void touches.set(kind + name, { kind, name });
  const uses = nameUsesIn(code);
  const hasUnseenImports = scope.hasUnseen(imports);
  let ownCalls = 0;
  for (const use of uses) {
    const { name, receiver, firstLabel } = use;
    if (!use.isDeclaration && scope.named(name).length > 0) names.add(keyOf(use, scope));
    if (name === "Self" && entry?.owner) names.add(entry.owner);
    const isOwnCall = name === entry?.name && firstLabel !== undefined && ["", "self"].includes(receiver);
    if (isOwnCall && ++ownCalls > 1) add("busy", name);
    for (const kind of touchesOf(use, scope, hasUnseenImports)) {
      const spelt = isCapitalized(receiver) ? `${receiver}.${name}` : name;
      add(kind, entry && kind in THREAD_SPELLINGS ? entry.path : spelt);
    }
  }
  const ending = entry && deinitTouch(entry);
  if (ending) add(ending, entry.path);
  if (entry && leavesLockHeld(uses) && scope.own.spells(RECURSIVE_LOCK)) {
    add("leaves-lock-held", entry.path);
    add("main", entry.path);
  }
  if (target.isMainActorByDefault && target.kind === "library")
    add("main", `${target.name}, which is on the main actor by default`);
  return { names: [...names], touches: [...touches.values()], object: entry && objectIn(uses, entry) };
}

function codeOf({ first, file, start, extent, keyword, members }: SwiftSymbol): Span | undefined {
  const isBlock = members.length > 0 || file.text[extent - 1] === "{";
  if (first?.statement && !isBlock && keyword !== "case") return first.statement;
  const tokens = tokensOrNothing(file.text.slice(start, extent) + (isBlock ? "}" : ""));
  return tokens && span(tokens.first, tokens.last);
}

const summaries = new WeakMap<Entry, Summary>();

export function summaryOf(entry: Entry): Summary {
  return cached(summaries, entry, ({ symbol, outline }) => {
    const code = codeOf(symbol);
    return code ? summarize(code, scopeOf(outline), symbol.file.imports, entry) : UNREADABLE;
  });
}
