/**
 * XCTest gave both operands one type. So it unwrapped the `Item!` in `[[item]]` or `Box(item)`, and made `Box(count)` a
 * `Box<Int?>`. The macro does neither, and compares two `AnyHashable`s. They always differ, or the compiler crashes.
 */
import { matchArguments } from "../../semantic/arguments.js";
import { isSystemType, typesIn, unwrapped, type Type } from "../../semantic/types.js";
import { nodesIn } from "../../syntax/node-lookup.js";
import { bareNode, childrenOf, type CallNode, type Expression, type Node } from "../../syntax/nodes.js";
import { isCapitalized } from "../../syntax/tokens.js";
import type { Unit } from "../units/units.js";
import { hasSystemType, mentionsType, modelOf, plainTypeOf, sourcesOf } from "./values.js";

function isCollection({ kind }: Node): boolean {
  return kind === "array" || kind === "dictionary";
}

/** The arguments from which the result takes a part of its type. */
function typingArguments(call: CallNode, unit: Unit): Node[] {
  const { callee, args } = call;
  if (args.length === 0) return [];
  const values = args.map(({ value }) => value);
  if (callee.kind === "name" && isCapitalized(callee.name)) {
    const type = plainTypeOf(call, unit);
    const isGeneric = type.kind === "named" && type.symbol.generics.length > 0;
    if (isGeneric) return callee.genericArguments.length === 0 ? values : [];
  }
  return sourcesOf(call, unit).flatMap(({ signature: { generics, parameters, type } }) => {
    const inResult = generics.filter(({ name }) => mentionsType(type, name));
    const matched = inResult.length > 0 ? matchArguments(parameters, args) : undefined;
    return values.filter((_, at) =>
      inResult.some(({ name }) => mentionsType(parameters[matched?.[at] ?? -1]?.type, name)),
    );
  });
}

/** The literals and calls in `side` that hold an implicitly unwrapped optional. */
function holdersIn(side: Expression, unit: Unit): Node[] {
  const isImplicit = (value: Node): boolean =>
    modelOf(unit)
      .possibleTypesOf(value)
      .some((type) => type.kind === "optional" && type.isImplicit);
  return nodesIn(side).filter((node) => {
    if (isCollection(node)) return childrenOf(node).some(isImplicit);
    return node.kind === "call" && node.args.some(({ value }) => isImplicit(value))
      ? typingArguments(node, unit).some(isImplicit)
      : false;
  });
}

function mayWrapArgument(side: Expression, other: Expression, unit: Unit): boolean {
  const holdsOptional = (type: Type): boolean =>
    type.kind === "named" && typesIn(type).some(({ kind }) => kind === "optional");
  return (
    nodesIn(side).some((node) => node.kind === "call" && typingArguments(node, unit).length > 0) &&
    modelOf(unit).possibleTypesOf(other).map(unwrapped).some(holdsOptional)
  );
}

export function mayDifferInOptionals(side: Expression, other: Expression, unit: Unit): boolean {
  if (hasSystemType(other, unit, "Int", "String", "Bool")) return false;
  if (mayWrapArgument(side, other, unit)) return true;
  const holders = holdersIn(side, unit);
  if (holders.length === 0) return false;
  // One of these converts to its like with optional elements.
  const isPlain = isSystemType(modelOf(unit).typeOf(other), "Array", "Set", "Dictionary");
  return !isPlain || holders.some((holder) => holder !== bareNode(side) || !isCollection(holder));
}
