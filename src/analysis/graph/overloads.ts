/** Tells a project's own overload of an XCTest assertion from XCTest's, where the code shows which is meant. */
import { mayFit, ownTypesIn, typesWantedBy } from "../../semantic/fitting.js";
import { isSystemType, settled, typesIn, UNKNOWN, type Type } from "../../semantic/types.js";
import type { Call } from "../../syntax/calls.js";
import { takesContextType } from "../../syntax/expressions.js";
import { callNamedBy, impliedPart } from "../../syntax/node-queries.js";
import { words } from "../../syntax/tokens.js";
import { leadsTo, mayComeFromAnywhere } from "./carriers.js";
import type { Unit } from "../units/units.js";
import { operandCount } from "../libraries/xctest.js";

const CONDITIONS = words("XCTAssert XCTAssertTrue XCTAssertFalse");

/** XCTest takes no `Bool?` for a condition. */
export function isOptionalCondition({ name, args: [first] }: Call, from: Unit): boolean {
  const type = CONDITIONS.has(name.text) && first ? from.file.module.model.typeOf(first.value) : UNKNOWN;
  return type.kind === "optional" && !type.isImplicit;
}

/** Whether this call may be to `overload` rather than to XCTest. */
export function mayCall(overload: Unit, call: Call, from: Unit): boolean {
  const symbol = overload.function && overload.file.module.model.symbolAround(overload.function.name);
  const node = callNamedBy(call.name);
  if (!symbol || !node) return !!overload.function;
  const { model } = from.file.module;
  const wantedTypes = typesWantedBy(symbol, node.args, model);
  if (!wantedTypes) return false;
  // XCTest's own assertions are never awaited, and an async overload always is.
  if (symbol.signature.isAsync) return node.parent?.kind === "await";
  // `XCTFail` has no operand, and its overloads differ in the message.
  const count = operandCount(call.name.text) || 1;
  const wantedUnproved: Type[] = [];
  for (const [index, { value, isTrailing }] of node.args.entries()) {
    const wanted = wantedTypes[index] ?? UNKNOWN;
    if (isTrailing && wanted.kind === "generic" && wanted.constraints.length > 0) return false;
    if (index >= count) continue;
    // A tuple has no static member for `.name` to be.
    if (wanted.kind === "tuple" && impliedPart(value)) return false;
    const given = model.typeOf(value);
    if (!mayFit(given, wanted, model)) return false;
    // The compiler wraps a value in an optional only where no overload takes it as it is.
    if (CONDITIONS.has(call.name.text) && wanted.kind === "optional" && isSystemType(settled(given), "Bool"))
      return false;
    if (!takesContextType(value) && typesIn(given).some(({ kind }) => kind === "unknown"))
      wantedUnproved.push(wanted);
  }
  const own = ownTypesIn(wantedUnproved);
  return (
    own.length === 0 ||
    own.some(({ name }) => mayComeFromAnywhere(name, model.symbols) || leadsTo(name, from))
  );
}
