/** Tells a project's own overload of a test case's method, such as `wait(for:timeout:)`, from XCTest's. */
import { compactMap } from "../../base/lists.js";
import { mayFit, typesWantedBy } from "../../semantic/fitting.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { SwiftSymbol } from "../../semantic/symbols.js";
import { isSameType, UNKNOWN, unwrapped, type Type } from "../../semantic/types.js";
import { callNamedBy, impliedPart } from "../../syntax/node-queries.js";
import type { CallNode, Expression } from "../../syntax/nodes.js";
import type { Token } from "../../syntax/tree.js";
import { TEST_CASE } from "../units/collect.js";
import type { Unit } from "../units/units.js";

/** The type of the parameter that takes each argument, if all of them may fit. */
function wantedBy(symbol: SwiftSymbol, { args }: CallNode, model: SemanticModel): Type[] | undefined {
  const wanted = typesWantedBy(symbol, args, model);
  const fits = args.every(({ value }, at) => mayFit(model.typeOf(value), wanted?.[at] ?? UNKNOWN, model));
  return fits ? wanted : undefined;
}

/** For a value such as `.short`, whether the type is not known to have that member. */
function lacks(type: Type | undefined, value: Expression, model: SemanticModel): boolean {
  const named = impliedPart(value);
  return !!named && model.membersOf(unwrapped(type ?? UNKNOWN), named.name, named.token).length === 0;
}

export interface Choice {
  /** Those of the overloads that the call may be to. */
  readonly own: readonly Unit[];
  readonly mayBeXCTest: boolean;
}

/** `from` makes the call. Nothing where XCTest has no method that fits it. */
export function choiceAmong(overloads: readonly Unit[], name: Token, from: Unit): Choice | undefined {
  const { model } = from.file.module;
  const call = callNamedBy(name);
  if (!call || overloads.some((one) => !one.function)) return undefined;
  const methods = model.symbols.systemType(TEST_CASE)?.membersNamed(name.text) ?? [];
  const [theirs] = compactMap(methods, (method) => wantedBy(method, call, model));
  if (!theirs) return undefined;
  const fitting = compactMap(overloads, (unit) => {
    const symbol = unit.file.module.model.symbolOf(unit.statement);
    // An overload that calls its own name means the one that it wraps.
    const own = symbol && unit !== from ? wantedBy(symbol, call, model) : undefined;
    if (!own) return undefined;
    const differing = [...call.args.entries()].filter(
      ([at]) => !isSameType(own[at] ?? UNKNOWN, theirs[at] ?? UNKNOWN),
    );
    const misses = (types: readonly Type[]): boolean =>
      differing.some(([at, { value }]) => lacks(types[at], value, model));
    const wins = differing.length === 0 || misses(theirs);
    return wins || !misses(own) ? { unit, wins } : undefined;
  });
  return { own: fitting.map(({ unit }) => unit), mayBeXCTest: !fitting.some(({ wins }) => wins) };
}
