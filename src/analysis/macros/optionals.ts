/** XCTest asked for a `Bool` or for an optional. The macros take either, and choose by the type that they find. */
import type { Unit } from "../units/units.js";
import type { SwiftSymbol } from "../../semantic/symbols.js";
import { isNeverOptional, isSystemType, settled, typesIn, type Type } from "../../semantic/types.js";
import { isExpression, nodeAt } from "../../syntax/node-lookup.js";
import {
  allNodesIn,
  calledName,
  callTaking,
  dottedName,
  isName,
  isNamed,
  linkBefore,
  literalKind,
  namedPart,
  receiverIn,
  soleVariableIn,
  unlabelledIn,
  wrappedNode,
} from "../../syntax/node-queries.js";
import { bareNode, type Expression, type Node } from "../../syntax/nodes.js";
import { isCallable } from "../../syntax/scopes.js";
import { isCapitalized, words } from "../../syntax/tokens.js";
import { reachesUnreadModule } from "../libraries/unread-modules.js";
import { withoutNot } from "./calls.js";
import {
  declaredTypeOf,
  inherits,
  isOpen,
  modelOf,
  needsContext,
  plainTypeOf,
  sourcesOf,
  termsOf,
} from "./values.js";

const PREDICATE_NAME = /^(?:is|has)[A-Z]/;
const ONE_TYPE_ASSERTIONS = /^XCTAssert(?:True|False|Greater\w+|Less\w+)?$/;

function isBool(type: Type): boolean {
  return isSystemType(settled(type), "Bool");
}

function mayBeUnwrappedBool(type: Type): boolean {
  return type.kind === "optional" && type.isImplicit && (isBool(type.wrapped) || isOpen(type.wrapped));
}

/** One type has two of them, and only one gives a `Bool`. */
function differInResults(sources: readonly SwiftSymbol[], unit: Unit): boolean {
  const bools = sources.filter((one) => isBool(declaredTypeOf(one, unit)));
  const isRival = (one: SwiftSymbol): boolean =>
    !!one.signature.type &&
    !bools.includes(one) &&
    bools.some(({ owner }) => owner?.name === one.owner?.name);
  return bools.length > 0 && sources.some(isRival);
}

/** Members of Foundation's classes that are a plain `Bool`. The model has no source for those classes. */
const FOUNDATION_CONDITIONS = new Map([
  ["FileManager", words("fileExists isReadableFile isWritableFile isExecutableFile")],
  ["Thread", words("isMainThread")],
  ["Operation", words("isCancelled isExecuting isFinished isReady isAsynchronous")],
]);

function isFoundationCondition(node: Expression, unit: Unit): boolean {
  const { symbols } = modelOf(unit);
  const [name, receiver] = [namedPart(node)?.name ?? "", receiverIn(node)];
  if (!receiver || symbols.named("!").length > 0) return false;
  const type = modelOf(unit).typeOf(receiver);
  const spelt = dottedName(receiver).replace(/\.(?:default|current)$/, "");
  const owner = type.kind === "named" && isSystemType(type) ? type.symbol.name : spelt;
  const isExtended = symbols.named(name).some((member) => member.owner?.name === owner);
  return !!FOUNDATION_CONDITIONS.get(owner)?.has(name) && !isExtended && !symbols.types(owner)[0];
}

/** Whether the macro may take a condition for an optional, and check only that it is not nil. A `Bool!` would always pass. */
export function mayPassForOptional(condition: Expression, unit: Unit): boolean {
  const model = modelOf(unit);
  const outer = bareNode(condition);
  const node = bareNode(withoutNot(outer));
  const type = model.typeOf(node);
  if (isBool(type) || isFoundationCondition(node, unit)) return false;
  // The macro takes any `!` for that of `Bool`.
  if (type.kind === "optional" || (node !== outer && model.symbols.named("!").length > 0)) return true;
  if (node.kind === "ternary" || (node.kind === "binary" && node.operator.text === "??"))
    return termsOf(node, unit)
      .slice(node.kind === "binary" ? 1 : 0)
      .some((term) => mayPassForOptional(term, unit));
  const sources = sourcesOf(node, unit);
  if (sources.some((source) => mayBeUnwrappedBool(declaredTypeOf(source, unit)))) return true;
  if (node.kind === "binary") return false;
  // A generic function hands on the type of an argument, or of a closure's result, as in `queue.sync { didRing }`.
  const handsOneOn = (inner: Node): boolean =>
    isNamed(inner) &&
    model
      .possibleTypesOf(inner)
      .some((one) => one.kind === "optional" && one.isImplicit && isBool(one.wrapped));
  return (
    (node.kind === "call" && allNodesIn(node).some(handsOneOn)) ||
    (sources.length === 0 &&
      !STANDARD_CONDITIONS.has(namedPart(node)?.name ?? "") &&
      reachesUnreadModule(unit.file)) ||
    differInResults(sources, unit) ||
    needsContext(node, unit)
  );
}

const STANDARD_CONDITIONS = words("isEmpty contains hasPrefix hasSuffix allSatisfy boolValue");

/** Whether what the unwrapping gives is used as a condition, at once or through a local. */
function isUsedAsBool(use: Node | undefined, unit: Unit): boolean {
  const node = use && isExpression(use) ? wrappedNode(use) : undefined;
  const parent = node?.parent;
  if (parent?.kind === "if" || /^XCTAssert(?:True|False)?$/.test(calledName(parent))) return true;
  if (parent?.kind === "call")
    return (
      calledName(parent) === "XCTAssertEqual" &&
      parent.args.some(({ value }) => literalKind(value) === "boolean")
    );
  if (parent?.kind !== "match" || parent.pattern.kind !== "binding") return false;
  return !!unit.locals?.usesOf(parent.pattern.token).some((token) => isUsedAsBool(nodeAt(token), unit));
}

/** `#require` warns that an optional `Bool` is ambiguous, and cannot choose between overloads of which one gives a `Bool`. */
export function mayBeOptionalBool(value: Expression, unit: Unit): boolean {
  const node = bareNode(value);
  if (!isOpen(plainTypeOf(node, unit))) return false;
  const model = modelOf(unit);
  const holdsBool = (part: Expression): boolean =>
    model.possibleTypesOf(part).some((type) => typesIn(type).some(isBool)) || madeWithBool(part, unit);
  const container = node.kind === "subscript" ? node.base : receiverIn(node);
  const unwrapping = callTaking(wrappedNode(node));
  return (
    PREDICATE_NAME.test(namedPart(node)?.name ?? "") ||
    holdsBool(node) ||
    (!!container && holdsBool(container)) ||
    differInResults(sourcesOf(node, unit), unit) ||
    (calledName(unwrapping) === "XCTUnwrap" && isUsedAsBool(unwrapping, unit))
  );
}

/** As `Slot(content: false)`, whose generic argument the model may not know. */
function madeWithBool(value: Expression, { locals }: Unit): boolean {
  const local =
    value.kind === "name" ? soleVariableIn(locals?.bindingOf(value.token)?.token.statement) : undefined;
  const made = local?.value ?? value;
  return (
    made.kind === "call" &&
    isCapitalized(calledName(made)) &&
    made.args.some((one) => literalKind(one.value) === "boolean")
  );
}

function isPlainType(type: Type): boolean {
  return isNeverOptional(settled(type)) && !isSystemType(type, "AnyHashable");
}

/** Where an optional is wanted, Swift 6.2 picks the `#require` that takes any value. That one warns, and lets nil through. */
export function mayWantOptional(unwrapping: Expression, unit: Unit): boolean {
  const model = modelOf(unit);
  const node = wrappedNode(unwrapping);
  const { parent } = node;
  if (!parent) {
    const block = node.first.statement?.parent;
    return !block || (isCallable(block) && block.statements.length === 1);
  }
  if (linkBefore(parent) === node) return parent.kind === "member" && parent.name === "self";
  if (
    parent.kind === "for" ||
    (parent.kind === "match" && !parent.type && parent.parent?.kind === "variable")
  )
    return false;
  if (parent.kind === "assignment" && isName(parent.target, "_")) return false;
  if (ONE_TYPE_ASSERTIONS.test(calledName(parent))) return false;
  if (parent.kind !== "call" || !/^XCTAssert(?:Not)?Equal$/.test(calledName(parent)))
    return !isPlainType(model.wantedTypeOf(node));
  const other = unlabelledIn(parent).find((value) => value !== node);
  return !other || !isPlainType(model.typeOf(other));
}

/** Whether `value == nil` draws no warning, and means what XCTest's check of an `Any?` did. */
export function comparesWithNil(value: Expression, operator: string, unit: Unit): boolean {
  const model = modelOf(unit);
  const type = model.typeOf(value);
  if (needsContext(value, unit)) return false;
  if (type.kind === "optional") return true;
  const name = namedPart(bareNode(value))?.name;
  if (type.kind === "unknown" && (name === "first" || name === "last")) return true;
  // `XCTAssertNil` of a value that is not optional always fails, so there only a proof counts.
  if (operator === "!=" || !isOpen(type)) return false;
  // Beside a type that is `ExpressibleByNilLiteral`, `nil` is one of its values.
  return (
    !unit.file.imports.has("SwiftyJSON") &&
    !model
      .possibleTypesOf(value)
      .some((one) => one.kind === "named" && inherits(one, /^ExpressibleByNilLiteral$/, unit))
  );
}
