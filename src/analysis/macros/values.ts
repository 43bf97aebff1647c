/** What the questions about the macros need to know of a value, beyond its type. */
import { NONE } from "../../base/lists.js";
import type { Unit } from "../units/units.js";
import { matchArguments } from "../../semantic/arguments.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { SwiftSymbol } from "../../semantic/symbols.js";
import { isSystemType, settled, UNKNOWN, unwrapped, type Type } from "../../semantic/types.js";
import { Precedence, precedenceOfOperator } from "../../syntax/expressions.js";
import { calledName, linksOf, unlabelledIn } from "../../syntax/node-queries.js";
import { bareNode, type CallNode, type Expression, type MemberNode } from "../../syntax/nodes.js";
import { words } from "../../syntax/tokens.js";
import { typeNodesIn, type TypeNode } from "../../syntax/type-nodes.js";

export function modelOf(unit: Unit): SemanticModel {
  return unit.file.module.model;
}

/** The proved type of a value, without its `?`, and with a literal's default. */
export function plainTypeOf(value: Expression, unit: Unit): Type {
  return unwrapped(settled(modelOf(unit).typeOf(value)));
}

export function hasSystemType(value: Expression, unit: Unit, ...names: string[]): boolean {
  return isSystemType(settled(modelOf(unit).typeOf(value)), ...names);
}

export function inherits(type: Type, name: RegExp, unit: Unit): boolean {
  return modelOf(unit)
    .ancestorsOf(type)
    .some((symbol) => name.test(symbol.name));
}

/** Whether nothing is known of it: it may be a generic parameter, or a library's alias. */
export function isOpen(type: Type): boolean {
  return type.kind === "named"
    ? type.symbol.keyword === "unseen"
    : type.kind === "unknown" || type.kind === "generic";
}

/** All the declarations that may give a value: what it names or calls, or the project's operators of its spelling. */
export function sourcesOf(value: Expression, unit: Unit): readonly SwiftSymbol[] {
  const model = modelOf(unit);
  if (value.kind === "binary" || value.kind === "prefix" || value.kind === "postfix")
    return model.symbols.named(value.operator.text);
  const { kind, symbols } = model.resolve(value);
  if (kind !== "unknown" || symbols.length > 0) return symbols;
  if (value.kind === "call")
    return value.callee.kind === "name" ? model.symbols.named("callAsFunction") : NONE;
  const isDynamic = ({ signature }: SwiftSymbol): boolean =>
    signature.parameters[0]?.label === "dynamicMember";
  return value.kind === "member" ? model.symbols.named("subscript").filter(isDynamic) : NONE;
}

/** A variable's type or a function's result, as it is declared. */
export function declaredTypeOf(symbol: SwiftSymbol, unit: Unit): Type {
  const { type } = symbol.signature;
  return type && !symbol.isType ? modelOf(unit).typeNamed(type, symbol) : UNKNOWN;
}

export function mentionsType(type: TypeNode | undefined, name: string): boolean {
  return !!type && typeNodesIn(type).some((part) => part.kind === "named" && part.name === name);
}

/** The call whose result this is, however that is unwrapped or tried. */
function sourceCall(value: Expression | undefined): CallNode | undefined {
  const node = value && bareNode(value);
  if (node?.kind === "try" || node?.kind === "force") return sourceCall(node.operand);
  if (calledName(node) === "XCTUnwrap" && node?.kind === "call") return sourceCall(node.args[0]?.value);
  return node?.kind === "call" ? node : undefined;
}

/** Whether this is a call that takes its result's type from where it stands, since no argument settles it. */
export function needsContext(value: Expression, unit: Unit): boolean {
  const call = sourceCall(value);
  return (
    !!call &&
    sourcesOf(call, unit).some(({ signature: { generics, parameters, requirements, type } }) => {
      const given = generics.length > 0 ? (matchArguments(parameters, call.args) ?? NONE) : NONE;
      const isSettled = (name: string): boolean =>
        given.some((index) => mentionsType(parameters[index]?.type, name)) ||
        requirements.some(({ isSameType, constraint }) => isSameType && mentionsType(constraint, name));
      return generics.some(({ name }) => mentionsType(type, name) && !isSettled(name));
    })
  );
}

const MATH = words("abs min max floor ceil round trunc sqrt pow sin cos tan atan2 hypot exp log");

/** The parts of an expression that have the type of the whole: `a` and `b` of `a + b`, `c ? a : b` or `min(a, b)`. */
export function termsOf(node: Expression, unit: Unit): readonly Expression[] {
  switch (node.kind) {
    case "parentheses":
      return [node.inner];
    case "prefix":
    case "try":
    case "await":
      return [node.operand];
    case "binary":
      return precedenceOfOperator(node.operator) > Precedence.comparison ? [node.left, node.right] : NONE;
    case "ternary":
      return [node.whenTrue, node.whenFalse];
    case "subscript":
      return node.base.kind === "array" ? node.base.elements : NONE;
    case "call": {
      const returnsArgument = ({ signature: { generics, parameters, type } }: SwiftSymbol): boolean =>
        type?.kind === "named" &&
        generics.some(({ name }) => name === type.name) &&
        parameters.some(({ spelling }) => spelling === type.name);
      const isMath = node.callee.kind === "name" && MATH.has(node.callee.name);
      return isMath || sourcesOf(node, unit).some(returnsArgument) ? unlabelledIn(node) : NONE;
    }
    default:
      return NONE;
  }
}

/** The `.max` of `.max`, `.max.description` or `.some(1)`. */
export function impliedMemberOf(value: Expression): MemberNode | undefined {
  const root = linksOf(bareNode(value)).at(-1);
  return root?.kind === "member" ? root : undefined;
}
