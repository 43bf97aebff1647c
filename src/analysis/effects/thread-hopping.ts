/** A closure that cannot escape has run when its function returns, but perhaps on other threads. */
import { cached, cachedPerOwner } from "../../base/caches.js";
import { filtered } from "../../base/lists.js";
import type { SymbolTable } from "../../semantic/symbol-table.js";
import type { ModuleSymbols, SwiftSymbol } from "../../semantic/symbols.js";
import { tokensOrNothing } from "../../syntax/lexer.js";
import { nameUsesIn } from "../../syntax/name-uses.js";
import { span } from "../../syntax/tokens.js";

/** The only ways to take such a closure off its thread. `concurrent` is an option of Foundation's enumerations. */
const WAYS = ["withoutActuallyEscaping", "concurrentPerform", "asyncAndWait", ".concurrent", ".main.sync"];

const spellings = new WeakMap<ModuleSymbols, boolean>();

function spellsWay(module: ModuleSymbols): boolean {
  return cached(spellings, module, ({ files }) =>
    files.some(({ text }) => WAYS.some((way) => text.includes(way))),
  );
}

function takesClosure(symbol: SwiftSymbol): boolean {
  return (
    symbol.isFunction &&
    symbol.signature.parameters.some((one) => one.mayBeClosure && !one.mayEscape && !one.isAutoclosure)
  );
}

interface Body {
  readonly hops: boolean;
  readonly names: readonly string[];
}

const bodies = new WeakMap<SwiftSymbol, Body>();

function readBody({ file, end, extent }: SwiftSymbol): Body {
  const tokens = extent > end ? tokensOrNothing(file.text.slice(end, extent)) : undefined;
  const uses = tokens ? nameUsesIn(span(tokens.first, tokens.last)) : [];
  const spelt = uses.flatMap(({ name, isMember, receiver }) =>
    isMember ? [name, `.${name}`, `.${receiver}.${name}`] : name,
  );
  return {
    hops: spelt.some((name) => WAYS.includes(name)),
    names: [...new Set(uses.map(({ name }) => name))],
  };
}

const closureTakers = cachedPerOwner((name: string, symbols: SymbolTable): readonly SwiftSymbol[] =>
  filtered(symbols.named(name), takesClosure),
);

/** Whether this function, or one that it may hand its closure to, runs a closure on another thread. */
export const mayHopThreads = cachedPerOwner((start: SwiftSymbol, symbols: SymbolTable): boolean => {
  if (!symbols.modules.some(spellsWay) || !takesClosure(start)) return false;
  const functions = new Set([start]);
  const followed = new Set<string>();
  for (const one of functions) {
    const { hops, names } = cached(bodies, one, readBody);
    if (hops) return true;
    // A protocol's requirement has no body, and stands for its namesakes.
    for (const name of one.owner?.keyword === "protocol" ? [one.name] : names) {
      if (followed.has(name)) continue;
      followed.add(name);
      for (const next of closureTakers(name, symbols)) functions.add(next);
    }
  }
  return false;
});
