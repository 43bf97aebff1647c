/** Picks the overloads that a call fits, and works out their generic parameters. There is no constraint solver. */
import { filtered, NONE } from "../base/lists.js";
import { nodeOf, isExpression } from "../syntax/node-lookup.js";
import { bareNode, type ClosureNode, type Expression, type Item } from "../syntax/nodes.js";
import type { TypeNode } from "../syntax/type-nodes.js";
import { matchArguments, takesArguments } from "./arguments.js";
import type { Inference } from "./inference.js";
import { hasUnseenAncestor, membersOf, withoutOverridden } from "./members.js";
import type { SwiftSymbol } from "./symbols.js";
import {
  commonType,
  functionOf,
  isSameType,
  isSystemType,
  nominal,
  optionalOf,
  settled,
  UNKNOWN,
  unwrapped,
  VOID,
  type Type,
} from "./types.js";
import type { Use } from "./written-types.js";

/** A call's arguments, and the declaration that it stands in. */
export interface Arguments {
  readonly args: readonly Item[];
  readonly scope: SwiftSymbol;
}

const LITERAL_PROTOCOLS = new Map([
  ["Int", "ExpressibleByIntegerLiteral"],
  ["Double", "ExpressibleByFloatLiteral"],
  ["String", "ExpressibleByStringLiteral"],
  ["Bool", "ExpressibleByBooleanLiteral"],
  ["Array", "ExpressibleByArrayLiteral"],
  ["Dictionary", "ExpressibleByDictionaryLiteral"],
]);

function isErased(type: Type): boolean {
  return isSystemType(type, "Any", "AnyHashable");
}

/** Whether its type comes from the parameter that takes it, as that of `.open` or of a closure does. */
function leansOnCallee(value: Expression): boolean {
  const node = bareNode(value);
  switch (node.kind) {
    case "member":
      return !node.base || leansOnCallee(node.base);
    case "call":
      return leansOnCallee(node.callee);
    case "force":
    case "optional-chain":
    case "try":
      return leansOnCallee(node.operand);
    default:
      return node.kind === "closure" || node.kind === "key-path";
  }
}

function isConcrete(type: Type): boolean {
  return (
    type.kind === "named" &&
    ["struct", "enum", "class", "actor"].includes(type.symbol.keyword) &&
    !isErased(type)
  );
}

/** Only where both types are known. The toolchain's types have more conformances than the model lists. */
function cannotPass(given: Type, wanted: Type, inference: Inference): boolean {
  if (given.kind === "unknown") return false;
  const { written } = inference;
  const parameter = unwrapped(wanted);
  const isA = (type: Type, name: string): boolean =>
    written.lineageOf(type).some(({ symbol }) => symbol.name === name);
  if (given.kind === "literal") {
    const protocol = given.fallback.kind === "named" && LITERAL_PROTOCOLS.get(given.fallback.symbol.name);
    const isListed = isConcrete(parameter) && !hasUnseenAncestor(parameter, inference);
    if (!protocol) return false;
    return isListed
      ? !isA(parameter, protocol)
      : parameter.kind === "function" ||
          (parameter.kind === "generic" && cannotPass(given.fallback, wanted, inference));
  }
  const value =
    given.kind === "optional" && (given.isImplicit || wanted.kind === "optional") ? unwrapped(given) : given;
  if (value.kind === "optional") return isConcrete(wanted);
  if (!isConcrete(value)) return false;
  if (parameter.kind === "function") return true;
  if (parameter.kind === "generic" && isSystemType(value)) {
    const number = parameter.constraints.find((one) => isSystemType(one, "Numeric", "StringProtocol"));
    return number?.kind === "named" && !isA(value, number.symbol.name);
  }
  if (parameter.kind !== "named" || !isConcrete(parameter)) return false;
  if ([value, parameter].every((one) => isSystemType(one, "Double", "CGFloat"))) return false;
  const isClass = parameter.symbol.keyword === "class";
  return (
    !written.lineageOf(value).some(({ symbol }) => symbol === parameter.symbol) &&
    !(isClass && hasUnseenAncestor(value, inference))
  );
}

/** The type of the parameter that takes each argument. */
function parameterNodes({ symbol }: Use, { args }: Arguments): (TypeNode | undefined)[] {
  const { parameters } = symbol.signature;
  return (matchArguments(parameters, args) ?? NONE).map((index) => parameters[index]?.type);
}

function giveTheSame(one: Use, other: Use, { written }: Inference): boolean {
  const resultIn = (use: Use): Type =>
    use.symbol.signature.type ? written.typeOf(use.symbol.signature.type, use) : VOID;
  const [left, right] = [one.symbol.signature, other.symbol.signature];
  return (
    left.isAsync === right.isAsync &&
    left.failure === right.failure &&
    isSameType(resultIn(one), resultIn(other))
  );
}

/** Those of the functions and cases that the labels fit, and that the types do not rule out. */
export function overloadsFor(uses: readonly Use[], call: Arguments, inference: Inference): readonly Use[] {
  if (uses.length === 0) return uses;
  const fitting = withoutOverridden(
    filtered(uses, ({ symbol }) => takesArguments(symbol.signature.parameters, call.args)),
  );
  if (fitting.length < 2) return fitting;
  const given = call.args.map(({ value }) =>
    leansOnCallee(value) ? UNKNOWN : inference.infer(value, call.scope),
  );
  if (given.every(({ kind }) => kind === "unknown")) return fitting;
  const candidates = fitting.map((use) => ({
    use,
    wanted: parameterNodes(use, call).map((node) => (node ? inference.written.typeOf(node, use) : UNKNOWN)),
  }));
  const possible = candidates.filter(({ wanted }) =>
    wanted.every((type, index) => !cannotPass(given[index] ?? UNKNOWN, type, inference)),
  );
  if (possible.length < 2) return possible[0] ? [possible[0].use] : fitting;
  const exact = given.map(settled);
  const isExactAt = (wanted: readonly Type[], index: number): boolean =>
    isSameType(wanted[index] ?? UNKNOWN, exact[index] ?? UNKNOWN);
  const best = possible.filter(
    ({ use, wanted }) =>
      !use.symbol.has("@_disfavoredOverload") && wanted.some((_, index) => isExactAt(wanted, index)),
  );
  // One that takes just the arguments' types wins. Where results differ, the context has a say too.
  const isBeaten = (other: (typeof possible)[number]): boolean =>
    best.some(({ use, wanted }) => {
      const differing = [...wanted.keys()].filter(
        (index) => !isSameType(wanted[index] ?? UNKNOWN, other.wanted[index] ?? UNKNOWN),
      );
      return (
        differing.length > 0 &&
        differing.every((index) => isExactAt(wanted, index)) &&
        giveTheSame(use, other.use, inference)
      );
    });
  return possible.filter((one) => !isBeaten(one)).map(({ use }) => use);
}

/** What the arguments say of each generic parameter. */
class Evidence {
  private readonly found = new Map<string, Type[]>();

  /** `written` is a parameter's type, and `given` that of its argument. */
  add(written: TypeNode, given: Type): void {
    const type = given.kind === "literal" && written.kind !== "named" ? given.fallback : given;
    const argumentsOf = (name: string): readonly Type[] =>
      type.kind === "named" && type.symbol.name === name ? type.arguments : NONE;
    const addEach = (nodes: readonly TypeNode[], types: readonly Type[]): void =>
      nodes.forEach((node, index) => this.add(node, types[index] ?? UNKNOWN));
    switch (written.kind) {
      case "named":
        if (written.arguments.length > 0) addEach(written.arguments, argumentsOf(written.name));
        else if (!written.base)
          this.found.set(written.name, [...(this.found.get(written.name) ?? NONE), type]);
        return;
      case "optional":
        return this.add(written.wrapped, type.kind === "optional" ? type.wrapped : given);
      case "array":
        return addEach([written.element], argumentsOf("Array"));
      case "dictionary":
        return addEach([written.key, written.value], argumentsOf("Dictionary"));
      case "tuple":
        return addEach(
          written.elements.map((one) => one.type),
          type.kind === "tuple" ? type.elements.map((one) => one.type) : NONE,
        );
      case "function":
        return this.add(written.result, type.kind === "function" ? type.result : UNKNOWN);
      case "metatype":
        return this.add(written.instance, type.kind === "metatype" ? type.instance : UNKNOWN);
      case "constrained":
      case "unknown":
    }
  }

  /** A literal follows the others. */
  typeOf(name: string): Type {
    const all = (this.found.get(name) ?? NONE).map((type) =>
      type.kind === "optional" ? optionalOf(type.wrapped) : type,
    );
    const firm = all.filter(({ kind }) => kind !== "literal");
    return commonType(firm.length > 0 ? firm : all);
  }
}

/** What a closure of one expression gives, or one that says so. */
function closureResult({ result, body }: ClosureNode, scope: SwiftSymbol, inference: Inference): Type {
  if (result) return inference.written.typeOf(result, { symbol: scope });
  const [only, second] = body.statements;
  const node = only && !second ? nodeOf(only) : undefined;
  const value = node?.kind === "return" ? node.value : node;
  return value && isExpression(value) ? inference.infer(value, scope) : UNKNOWN;
}

export function closureType(node: ClosureNode, scope: SwiftSymbol, inference: Inference): Type {
  const parameters = (node.parameters ?? NONE).map(({ type }) =>
    type ? inference.written.typeOf(type, { symbol: scope }) : UNKNOWN,
  );
  return {
    kind: "function",
    parameters,
    result: closureResult(node, scope, inference),
    isAsync: false,
    throws: false,
  };
}

/** A key path such as `\.name`, as the function that it is passed for. */
function keyPathType(
  node: Expression,
  members: readonly string[],
  scope: SwiftSymbol,
  inference: Inference,
): Type {
  const wanted = inference.wanted(node, scope);
  if (wanted.kind !== "function") return UNKNOWN;
  const result = members.reduce((type, name) => {
    const uses = membersOf(type, name, scope.file, inference).filter(
      ({ symbol }) => symbol.isVariable && !symbol.isStatic,
    );
    return commonType(withoutOverridden(uses).map((use) => inference.valueOf(use)));
  }, wanted.parameters[0] ?? UNKNOWN);
  return functionOf(wanted.parameters, result, wanted);
}

function evidenceFor(use: Use, call: Arguments, readsClosures: boolean, inference: Inference): Evidence {
  const evidence = new Evidence();
  parameterNodes(use, call).forEach((node, index) => {
    const value = bareNode((call.args[index] as Item).value);
    if (!node) return;
    if (!leansOnCallee(value) || (readsClosures && value.kind === "closure"))
      evidence.add(node, inference.infer(value, call.scope));
    else if (readsClosures && value.kind === "key-path" && value.members)
      evidence.add(node, keyPathType(value, value.members, call.scope, inference));
  });
  return evidence;
}

/** `use` with what the arguments show of its generic parameters. Closures count only with `readsClosures`. */
function withGenerics(use: Use, call: Arguments, readsClosures: boolean, inference: Inference): Use {
  const { symbol, owner, self } = use;
  const { generics } = symbol.signature;
  const isOwnerOpen = symbol.isStatic && !!owner && owner.arguments.length === 0;
  const ofOwner = isOwnerOpen ? owner.symbol.signature.generics : NONE;
  if (generics.length + ofOwner.length === 0) return use;
  let evidence: Evidence | undefined;
  const get = (name: string): Type =>
    (evidence ??= evidenceFor(use, call, readsClosures, inference)).typeOf(name);
  if (!owner || ofOwner.length === 0) return { symbol, owner, self, generics: { get } };
  const filled = nominal(
    owner.symbol,
    ofOwner.map(({ name }) => get(name)),
    owner.outer,
  );
  const isOwn = self?.kind === "named" && self.symbol === owner.symbol;
  return { symbol, owner: filled, self: isOwn ? filled : self, generics: { get } };
}

/** The type of the parameter that takes the argument at `index`. */
export function parameterType(use: Use, call: Arguments, index: number, inference: Inference): Type {
  const node = parameterNodes(use, call)[index];
  return node ? inference.written.typeOf(node, withGenerics(use, call, false, inference)) : UNKNOWN;
}

/** What calling a function, an initializer or an enum's case gives. */
export function resultOf(use: Use, call: Arguments, inference: Inference): Type {
  const { keyword, signature } = use.symbol;
  const makesSelf = keyword === "init" || keyword === "case";
  if (!makesSelf && !signature.type) return VOID;
  const bound = withGenerics(use, call, true, inference);
  if (signature.type) return inference.written.typeOf(signature.type, bound);
  const made = bound.self ?? UNKNOWN;
  return signature.failure ? optionalOf(made, signature.failure === "!") : made;
}
