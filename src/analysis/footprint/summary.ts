/** What one declaration names, and what its own code touches. */
import { cached, stored } from "../../base/caches.js";
import { NONE } from "../../base/lists.js";
import { KNOWN_LIBRARIES } from "../libraries/libraries.js";
import { namesMainQueue, THREAD_SPELLINGS, THREAD_WORDS, threadUseAt } from "../effects/threads.js";
import type { SwiftSymbol } from "../../semantic/symbols.js";
import { tokensOrNothing } from "../../syntax/lexer.js";
import { nameUsesIn, type NameUse } from "../../syntax/name-uses.js";
import { isCapitalized, KEYWORDS, span } from "../../syntax/tokens.js";
import type { Span } from "../../syntax/tree.js";
import { isAdopted } from "../libraries/adopted.js";
import { nameFor, type Name } from "./names.js";
import type { Entry, Summary } from "./outline.js";
import { scopeOf, type Scope } from "./scope.js";
import { deinitTouch, leavesLockHeld, RECURSIVE_LOCK } from "./freeing.js";
import { isListed, isPure, listedTouches, MUTABLE_TYPES, TOOL_TYPES } from "./system-api.js";
import type { Touch, TouchKind } from "./touch.js";

const LIBRARY_STATE = new Set(KNOWN_LIBRARIES.flatMap(({ sharedState }) => sharedState ?? []));
const LARGE_NUMBER = /^[1-9](?:_?\d){4,}$/;
const UNREADABLE: Summary = { names: [], touches: [{ kind: "unknown", name: "code" }], object: undefined };

/** What holds for every use of one word in a scope. */
interface Word {
  /** Absent where nothing in the scope has this name. */
  readonly name: Name | undefined;
  readonly isDeclared: boolean;
  /** Some table of touches has it. */
  readonly isListed: boolean;
}

const wordsByScope = new WeakMap<Scope, Map<string, Word>>();

function wordIn(scope: Scope, text: string): Word {
  return {
    name: scope.named(text).length > 0 ? nameFor(text) : undefined,
    isDeclared: scope.declares(text),
    isListed: isListed(text) || THREAD_WORDS.has(text),
  };
}

function listedKinds(use: NameUse, isDeclared: boolean, scope: Scope): TouchKind[] {
  const kinds = listedTouches(use, isDeclared);
  const threadUse = threadUseAt(use.token, isDeclared);
  if (threadUse) kinds.push("main");
  if (threadUse === "spins-run-loop") kinds.push("waits");
  if (threadUse && scope.own.isUnderTest) kinds.push(threadUse);
  if (namesMainQueue(use.token)) kinds.push("main");
  return kinds;
}

function touchesOf(use: NameUse, word: Word, scope: Scope, hasUnseenImports: boolean): readonly TouchKind[] {
  const { token, name, isMember, isLocal } = use;
  if (token.kind === "operator") return NONE;
  const isDeclared = isLocal || word.isDeclared;
  const kinds = word.isListed ? listedKinds(use, isDeclared, scope) : NONE;
  if (isDeclared || kinds.length > 0 || (!isMember && KEYWORDS.has(name))) return kinds;
  if (isPure(use, hasUnseenImports) || isAdopted(token)) return kinds;
  return LIBRARY_STATE.has(name) ? ["shared", "unknown"] : ["unknown"];
}

/** `name` as this use narrows it. */
function usedAs(name: Name, { isMember, receiver, firstLabel }: NameUse, scope: Scope): Name {
  if (isCapitalized(name.word)) return name;
  const placed = isMember && !scope.isModule(receiver) ? name.member : name;
  return firstLabel ? placed.calledWith(firstLabel) : placed;
}

function objectIn(uses: readonly NameUse[], { kind }: Entry): TouchKind | undefined {
  const has = (test: (name: string) => boolean): boolean => uses.some(({ name }) => test(name));
  if (kind === "code") return undefined;
  const isClosure = kind === "static-let" && has((name) => name === "var") && has((name) => name === "->");
  if (isClosure || has((name) => MUTABLE_TYPES.has(name))) return "shared";
  return has((name) => TOOL_TYPES.has(name)) ? "unknown" : undefined;
}

/** Such a function spins a run loop only to park its thread, as a stand-in for `fatalError` does. */
function neverReturns({ symbol }: Entry): boolean {
  const { type } = symbol.signature;
  return symbol.keyword === "func" && type?.kind === "named" && type.name === "Never";
}

/** `scope` is that of the code's own module, and `imports` are its file's. */
export function summarize(code: Span, scope: Scope, imports: Iterable<string>, entry?: Entry): Summary {
  const { target } = scope.own;
  const names = new Set<Name>();
  const touches = new Map<string, Touch>();
  const add = (kind: TouchKind, name: string): void => void touches.set(kind + name, { kind, name });
  const uses = nameUsesIn(code);
  const hasUnseenImports = scope.hasUnseen(imports);
  const words = cached(wordsByScope, scope, () => new Map<string, Word>());
  let ownCalls = 0;

  for (const use of uses) {
    const { token, name, receiver, firstLabel } = use;
    if (token.kind === "number") {
      if (LARGE_NUMBER.test(name)) add("busy", name);
      continue;
    }
    const word = words.get(name) ?? stored(words, name, wordIn(scope, name));
    if (word.name && !use.isDeclaration) names.add(usedAs(word.name, use, scope));
    if (name === "Self" && entry?.owner) names.add(nameFor(entry.owner));
    const isOwnCall = name === entry?.name && firstLabel !== undefined && ["", "self"].includes(receiver);
    if (isOwnCall && ++ownCalls > 1) add("busy", name);
    const kinds = touchesOf(use, word, scope, hasUnseenImports);
    if (kinds.length === 0) continue;
    const spelt = isCapitalized(receiver) ? `${receiver}.${name}` : name;
    for (const kind of kinds.includes("spins-run-loop") && entry && neverReturns(entry) ? NONE : kinds)
      add(kind, entry && kind in THREAD_SPELLINGS ? entry.path : spelt);
  }
  const ending = entry && deinitTouch(entry);
  if (ending) add(ending, entry.path);
  if (entry && scope.own.spells(RECURSIVE_LOCK) && leavesLockHeld(uses)) {
    add("leaves-lock-held", entry.path);
    add("main", entry.path);
  }
  if (target.isMainActorByDefault && target.kind === "library")
    add("main", `${target.name}, which is on the main actor by default`);
  return {
    names: [...names],
    touches: touches.size > 0 ? [...touches.values()] : NONE,
    object: entry && objectIn(uses, entry),
  };
}

export function codeOf({ first, file, start, extent, keyword, members }: SwiftSymbol): Span | undefined {
  const isBlock = members.length > 0 || file.text[extent - 1] === "{";
  if (first?.statement && !isBlock && keyword !== "case") return first.statement;
  const tokens = tokensOrNothing(file.text.slice(start, extent) + (isBlock ? "}" : ""));
  return tokens && span(tokens.first, tokens.last);
}

export function summaryOf(entry: Entry): Summary {
  if (entry.summary) return entry.summary;
  const { symbol, outline } = entry;
  const code = codeOf(symbol);
  return (entry.summary = code ? summarize(code, scopeOf(outline), symbol.file.imports, entry) : UNREADABLE);
}
