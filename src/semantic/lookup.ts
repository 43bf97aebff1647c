/** Finds what a name, a member or a subscript stands for, as Swift looks it up. */
import { compactMap, filtered, NONE } from "../base/lists.js";
import { hasHiddenBase } from "../syntax/node-lookup.js";
import { callTo, type Expression, type MemberNode, type NameNode } from "../syntax/nodes.js";
import { isCapitalized } from "../syntax/tokens.js";
import { overloadsFor, type Arguments } from "./calls.js";
import type { Found, Inference } from "./inference.js";
import { hasUnseenAncestor, membersOf, withoutOverridden, withoutShadowed } from "./members.js";
import type { SwiftSymbol } from "./symbols.js";
import { settled, UNKNOWN, unwrapped, type Type } from "./types.js";
import type { Meaning, Use } from "./written-types.js";

type Named = NameNode | MemberNode;

const NOT_FOUND: Found = { kind: "unknown", receiver: UNKNOWN };

function declared(uses: readonly Use[]): Found | undefined {
  return uses.length > 0 ? { kind: "declared", uses } : undefined;
}

function mayBeCalled(use: Use, inference: Inference): boolean {
  const value = inference.valueOf(use);
  if (value.kind === "optional" && !value.isImplicit) return false;
  const type = unwrapped(value);
  return (
    type.kind !== "named" ||
    hasUnseenAncestor(type, inference) ||
    membersOf(type, "callAsFunction", use.symbol.file, inference).length > 0
  );
}

function isValue({ symbol }: Use): boolean {
  return symbol.isVariable || (symbol.keyword === "case" && symbol.signature.parameters.length === 0);
}

function isFunction(use: Use): boolean {
  return !isValue(use);
}

/** Those that fit the way in which `node` is used. */
function fitting(
  uses: readonly Use[],
  node: Named,
  scope: SwiftSymbol,
  inference: Inference,
): readonly Use[] {
  if (uses.length === 0) return uses;
  const call = callTo(node);
  const values = withoutOverridden(filtered(uses, isValue));
  const functions = filtered(uses, isFunction);
  if (call) {
    const called = overloadsFor(functions, { args: call.args, scope }, inference);
    return values.length > 0 ? called.concat(values.filter((use) => mayBeCalled(use, inference))) : called;
  }
  const takesValues = node.parent?.kind === "function-reference" || node.parent?.kind === "case-pattern";
  return values.length > 0 && !takesValues ? values : withoutOverridden(functions);
}

/** `Cart(…)` stands for the initializers that fit, and for the type where the code declares none that does. */
function asType({ type, symbols }: Meaning, node: Named, scope: SwiftSymbol, inference: Inference): Found {
  const call = callTo(node);
  const initializers = call ? initializersOf(type, { args: call.args, scope }, inference) : NONE;
  return initializers.length > 0
    ? { kind: "declared", uses: initializers, through: symbols }
    : { kind: "type", type, symbols };
}

export function initializersOf(type: Type, call: Arguments, inference: Inference): readonly Use[] {
  return overloadsFor(membersOf(type, "init", call.scope.file, inference), call, inference);
}

function isInStaticCode(scope: SwiftSymbol): boolean {
  let member = scope;
  while (member.parent && !member.owner) member = member.parent;
  return member.isStatic && member.keyword !== "init";
}

export function selfType(scope: SwiftSymbol, { written }: Inference): Type {
  const type = written.selfIn(scope);
  return isInStaticCode(scope) ? { kind: "metatype", instance: type } : type;
}

function genericArgumentsOf(node: Named, scope: SwiftSymbol, { written }: Inference): readonly Type[] {
  const { genericArguments: given } = node;
  return given.length > 0 ? given.map((argument) => written.typeOf(argument, { symbol: scope })) : NONE;
}

function findName(node: NameNode, scope: SwiftSymbol, inference: Inference): Found {
  const { name, token, start } = node;
  const { scopes, written, table } = inference;
  const local = scopes.variableAt(token, scope);
  if (local) return { kind: "local", token: local };
  const fit = (uses: readonly Use[]): Found | undefined => declared(fitting(uses, node, scope, inference));
  const locals = scopes.localsNamed(name, start, scope);
  const localFunction =
    locals.length > 0 && fit(locals.filter((symbol) => symbol.isFunction).map((symbol) => ({ symbol })));
  if (localFunction) return localFunction;
  if (name === "self" || name === "super" || name[0] === "$") return NOT_FOUND;
  const mayBeType =
    !/^[a-z]/.test(name) || table.types(name).length > 0 || scopes.localTypesIn(scope).length > 0;
  const type = mayBeType
    ? written.lookUp(name, genericArgumentsOf(node, scope, inference), start, { symbol: scope })
    : undefined;
  const [named] = type?.symbols ?? NONE;
  if (type && named?.parent && !named.owner) return asType(type, node, scope, inference);
  let mayBeInherited = false;
  let isStatic = isInStaticCode(scope);
  for (let block: SwiftSymbol | undefined = scope; block; block = block.parent) {
    if (!block.isType) continue;
    const self = written.selfIn(block);
    const members = membersOf(self, name, scope.file, inference);
    const found =
      members.length > 0 &&
      (fit(filtered(members, ({ symbol }) => symbol.isStatic === isStatic)) ?? fit(members));
    if (found) return found;
    if (type && named?.owner === block) break;
    mayBeInherited ||= hasUnseenAncestor(self, inference);
    isStatic = true;
  }
  const globals = filtered(table.globals(name, scope.file), ({ isType }) => !isType);
  const global =
    globals.length > 0 && fit(withoutShadowed(globals, scope.file).map((symbol) => ({ symbol })));
  // A function may be named like the type that it makes.
  if (type && (!global || named?.parent || !callTo(node))) return asType(type, node, scope, inference);
  return global && (!mayBeInherited || isCapitalized(name)) ? global : NOT_FOUND;
}

function findOn(
  receiver: Type,
  node: MemberNode,
  scope: SwiftSymbol,
  inference: Inference,
): Found | undefined {
  const { name } = node;
  const type = receiver.kind === "metatype" ? receiver.instance : receiver;
  // `\Cart.total` is an instance's.
  const isStatic = receiver.kind === "metatype" && !(hasHiddenBase(node) && !isCapitalized(name));
  const members = filtered(
    membersOf(type, name, scope.file, inference),
    ({ symbol }) => name === "init" || symbol.isStatic === isStatic,
  );
  const found = declared(fitting(members, node, scope, inference));
  if (found || !isStatic) return found ?? forwarded(type, node, scope, inference);
  const nested =
    name === "init"
      ? { type, symbols: NONE }
      : inference.written.nested(
          type,
          name,
          genericArgumentsOf(node, scope, inference),
          undefined,
          scope.file,
        );
  return nested && asType(nested, node, scope, inference);
}

/** A `subscript<T>(dynamicMember: KeyPath<Root, T>) -> T` gives a type the properties of `Root`. */
function forwarded(
  type: Type,
  { name }: MemberNode,
  { file }: SwiftSymbol,
  inference: Inference,
): Found | undefined {
  const subscripts = membersOf(type, "subscript", file, inference).filter(
    ({ symbol }) => symbol.signature.parameters[0]?.label === "dynamicMember",
  );
  if (subscripts.length === 0 || hasUnseenAncestor(type, inference)) return undefined;
  const uses: Use[] = [];
  for (const use of subscripts) {
    const { parameters, type: result } = use.symbol.signature;
    const path = parameters[0]?.type;
    const [root, value] = path?.kind === "named" && path.name.endsWith("KeyPath") ? path.arguments : NONE;
    if (!root || value?.kind !== "named" || result?.kind !== "named" || result.name !== value.name)
      return undefined;
    const members = membersOf(inference.written.typeOf(root, use), name, file, inference);
    uses.push(...withoutOverridden(members.filter(({ symbol }) => symbol.isVariable && !symbol.isStatic)));
  }
  return declared(uses);
}

/** `Foundation.Date`, or `Helpers.makeCart()`. */
function findInModule(node: MemberNode, module: string, scope: SwiftSymbol, inference: Inference): Found {
  const type = inference.written.global(node.name, genericArgumentsOf(node, scope, inference), scope, module);
  if (type) return asType(type, node, scope, inference);
  const uses = inference.table.globalsOf(module, node.name, scope.file).map((symbol) => ({ symbol }));
  return declared(fitting(uses, node, scope, inference)) ?? NOT_FOUND;
}

/** The name of the module that `node` is, where it is one. */
export function moduleNamed(node: Expression, scope: SwiftSymbol, inference: Inference): string | undefined {
  const isModule = node.kind === "name" && inference.table.importsOf(scope.file).has(node.name);
  return isModule && inference.find(node, scope).kind === "unknown" ? node.name : undefined;
}

/** What `.open` is a member of: the type that is wanted of the whole chain that it starts. */
function impliedReceivers(node: MemberNode, scope: SwiftSymbol, inference: Inference): Type[] {
  let chain: Expression = node;
  for (let { parent } = chain; parent?.first === node.first; parent = parent.parent) {
    if (parent.kind !== "call" && parent.kind !== "member" && parent.kind !== "force") break;
    chain = parent;
  }
  const wanted = settled(inference.wanted(chain, scope));
  const types =
    wanted.kind === "optional" && node.name !== "init" ? [wanted, unwrapped(wanted)] : [unwrapped(wanted)];
  return types.map((instance) => ({ kind: "metatype", instance }));
}

function findMember(node: MemberNode, scope: SwiftSymbol, inference: Inference): Found {
  const { base } = node;
  const module = base && moduleNamed(base, scope, inference);
  if (module) return findInModule(node, module, scope, inference);
  const receivers = base
    ? receiversOf(inference.infer(base, scope))
    : impliedReceivers(node, scope, inference);
  const found = compactMap(receivers, (receiver) => findOn(receiver, node, scope, inference));
  const receiver = receivers.at(-1) ?? UNKNOWN;
  if (found.length < 2 || !base) return found[0] ?? { kind: "unknown", receiver };
  // A `T!` is taken for an optional where that compiles.
  return { kind: "declared", uses: found.flatMap((one) => (one.kind === "declared" ? one.uses : [])) };
}

function receiversOf(type: Type): Type[] {
  if (type.kind === "optional" && type.isImplicit) return [type, type.wrapped];
  return [type.kind === "literal" ? settled(type) : type];
}

export function find(node: Expression, scope: SwiftSymbol, inference: Inference): Found {
  switch (node.kind) {
    case "name":
      return findName(node, scope, inference);
    case "member":
      return findMember(node, scope, inference);
    case "call":
    case "function-reference":
      return inference.find(node.callee, scope);
    case "force":
    case "optional-chain":
      return inference.find(node.operand, scope);
    case "subscript": {
      const receiver = receiversOf(inference.infer(node.base, scope)).at(-1) ?? UNKNOWN;
      const type = receiver.kind === "metatype" ? receiver.instance : receiver;
      const subscripts = membersOf(type, "subscript", scope.file, inference).filter(
        ({ symbol }) => symbol.isStatic === (type !== receiver),
      );
      return (
        declared(overloadsFor(subscripts, { args: node.args, scope }, inference)) ?? {
          kind: "unknown",
          receiver,
        }
      );
    }
    default:
      return NOT_FOUND;
  }
}
