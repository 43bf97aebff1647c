/** Tells a project's own overload of a test case's method, such as `wait(for:timeout:)`, from XCTest's. */
import { compactMap } from "../../base/lists.js";
import { matchArguments } from "../../semantic/arguments.js";
import { mayFit } from "../../semantic/fitting.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { SwiftSymbol } from "../../semantic/symbols.js";
import { isSameType, UNKNOWN, unwrapped, type Type } from "../../semantic/types.js";
import { callNamedBy, namedPart } from "../../syntax/node-queries.js";
import { bareNode, type CallNode } from "../../syntax/nodes.js";
import type { Token } from "../../syntax/tree.js";
import { TEST_CASE } from "../units/collect.js";
import type { Unit } from "../units/units.js";

interface Candidate {
  /** The type of the parameter that takes each argument. */
  readonly wanted: readonly Type[];
  /** How many arguments such as `.short` name a member that their type is known to have. */
  readonly members: number;
}

function candidateFor(symbol: SwiftSymbol, { args }: CallNode, model: SemanticModel): Candidate | undefined {
  const { parameters } = symbol.signature;
  const wanted = matchArguments(parameters, args)?.map((index) => {
    const type = parameters[index]?.type;
    return type ? model.typeNamed(type, symbol) : UNKNOWN;
  });
  const wantedAt = (index: number): Type => wanted?.[index] ?? UNKNOWN;
  if (!wanted || !args.every(({ value }, index) => mayFit(model.typeOf(value), wantedAt(index), model)))
    return undefined;
  const members = args.filter(({ value }, index) => {
    const named = namedPart(bareNode(value));
    if (named?.kind !== "member" || named.base) return false;
    return model.membersOf(unwrapped(wantedAt(index)), named.name, named.token).length > 0;
  });
  return { wanted, members: members.length };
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
  const [theirs] = compactMap(methods, (method) => candidateFor(method, call, model));
  if (!theirs) return undefined;
  const fitting = compactMap(overloads, (unit) => {
    const symbol = unit.file.module.model.symbolOf(unit.statement);
    // An overload that calls its own name means the one that it wraps.
    const candidate = symbol && unit !== from ? candidateFor(symbol, call, model) : undefined;
    return candidate && candidate.members >= theirs.members ? { unit, ...candidate } : undefined;
  });
  const wins = ({ wanted, members }: Candidate): boolean =>
    members > theirs.members || wanted.every((type, at) => isSameType(type, theirs.wanted[at] ?? UNKNOWN));
  return { own: fitting.map(({ unit }) => unit), mayBeXCTest: !fitting.some(wins) };
}
