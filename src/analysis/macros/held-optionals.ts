/**
 * XCTest gave both operands one type. So it unwrapped the `Item!` in `[[item]]` or `Box(item)`, and made `Box(count)` a
 * `Box<Int?>`. The macro does neither, and compares two `AnyHashable`s. They always differ, or the compiler crashes.
 */
import { matchArguments } from "../../semantic/arguments.js";
import { isSystemType, typesIn, unwrapped, type Type } from "../../semantic/types.js";
import { isExpression, nodesIn } from "../../syntax/node-lookup.js";
import { allNodesIn, impliedPart, isNamed } from "../../syntax/node-queries.js";
import { bareNode, childrenOf, type CallNode, type Expression, type Node } from "../../syntax/nodes.js";
import { isCapitalized } from "../../syntax/tokens.js";
import type { Unit } from "../units/units.js";
import { hasSystemType, mentionsType, modelOf, plainTypeOf, sourcesOf, termsOf } from "./values.js";

function isCollection({ kind }: Node): boolean {
  return kind === "array" || kind === "dictionary";
}

/** The `Box` of `Box(…)`, `Shop.Box(…)` or `Box.of(…)`, where no generic arguments follow it. */
function namesBareType(callee: Expression): boolean {
  return [callee, callee.kind === "member" ? callee.base : undefined].some(
    (node) => isNamed(node) && isCapitalized(node.name) && node.genericArguments.length === 0,
  );
}

/** The arguments from which the result takes a part of its type. */
function typingArguments(call: CallNode, unit: Unit): Expression[] {
  const { callee, args } = call;
  if (args.length === 0) return [];
  const values = args.map(({ value }) => value);
  const made = namesBareType(callee) ? plainTypeOf(call, unit) : undefined;
  if (made?.kind === "named" && made.symbol.generics.length > 0) return values;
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
    isExpression(value) &&
    (modelOf(unit)
      .possibleTypesOf(value)
      .some((type) => type.kind === "optional" && type.isImplicit) ||
      termsOf(value, unit).some(isImplicit));
  return allNodesIn(side).filter((node) =>
    isCollection(node)
      ? childrenOf(node).some(isImplicit)
      : node.kind === "call" && typingArguments(node, unit).some(isImplicit),
  );
}

function mayWrapArgument(side: Expression, other: Expression, unit: Unit): boolean {
  const holdsOptional = (type: Type): boolean =>
    type.kind === "named" &&
    typesIn(type).some((part) => part.kind === "optional" || isSystemType(part, "AnyHashable"));
  return (
    modelOf(unit).possibleTypesOf(other).map(unwrapped).some(holdsOptional) &&
    nodesIn(side).some((node) => node.kind === "call" && typingArguments(node, unit).length > 0)
  );
}

/** `.init(value)` may also be the initializer of `AnyHashable`. */
function mayErase(side: Expression): boolean {
  const node = bareNode(side);
  const [only, second] = node.kind === "call" ? node.args : [];
  return impliedPart(node)?.name === "init" && !!only && !only.label && !second;
}

export function mayDifferInOptionals(side: Expression, other: Expression, unit: Unit): boolean {
  if (hasSystemType(other, unit, "Int", "String", "Bool")) return false;
  if (mayErase(side) || mayWrapArgument(side, other, unit)) return true;
  const holders = holdersIn(side, unit);
  if (holders.length === 0) return false;
  // One of these converts to its like with optional elements.
  const isPlain = isSystemType(modelOf(unit).typeOf(other), "Array", "Set", "Dictionary");
  return !isPlain || holders.some((holder) => holder !== bareNode(side) || !isCollection(holder));
}
