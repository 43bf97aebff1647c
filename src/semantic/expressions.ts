/** The type of each kind of expression, from its parts. */
import { NONE } from "../base/lists.js";
import { typeSpeltBy } from "../syntax/node-lookup.js";
import { linkBefore } from "../syntax/node-queries.js";
import {
  type BinaryNode,
  type CallNode,
  type Expression,
  type MemberNode,
  type NameNode,
} from "../syntax/nodes.js";
import { words } from "../syntax/tokens.js";
import { anonymousParameter, isCapturedWeakly } from "./bindings.js";
import { closureType, overloadsFor, resultOf, type Arguments } from "./calls.js";
import type { Inference } from "./inference.js";
import { initializersOf, selfType } from "./lookup.js";
import { hasUnseenAncestor, membersOf } from "./members.js";
import type { SwiftSymbol } from "./symbols.js";
import {
  commonType,
  isSystemType,
  optionalOf,
  settled,
  UNKNOWN,
  unwrapped,
  VOID,
  type Type,
} from "./types.js";

const LITERAL_TYPES = { integer: "Int", float: "Double", string: "String", boolean: "Bool" };
const GIVES_BOOL = words("== != === !== < <= > >= ~= && ||");
const KEEPS_TYPE = words("+ - * / % &+ &- &* & | ^");
const MACRO_TYPES = new Map([
  ["#line", "Int"],
  ["#file", "String"],
  ["#filePath", "String"],
  ["#fileID", "String"],
  ["#function", "String"],
]);
/** A table of values may be vast. Past so many elements, its type is left unknown. */
const MOST_ELEMENTS = 200;

function literal(fallback: Type): Type {
  return { kind: "literal", fallback };
}

/** The one type of values that stand side by side. A literal follows the others, and `nil` makes them optional. */
function joined(nodes: readonly Expression[], scope: SwiftSymbol, inference: Inference): Type {
  if (nodes.length > MOST_ELEMENTS) return UNKNOWN;
  const values = nodes.filter((node) => node.kind !== "literal" || node.literal !== "nil");
  const types = values.map((node) => inference.infer(node, scope));
  const firm = types.filter(({ kind }) => kind !== "literal");
  const isFraction = (type: Type): boolean => isSystemType(settled(type), "Double");
  const areNumbers = types.every((type) => isSystemType(settled(type), "Int", "Double"));
  const type =
    firm.length > 0
      ? commonType(firm.map(settled))
      : (areNumbers && types.find(isFraction)) || commonType(types);
  return values.length < nodes.length && type.kind !== "optional" ? optionalOf(type) : type;
}

function nameType(node: NameNode | MemberNode, scope: SwiftSymbol, inference: Inference): Type {
  const found = inference.find(node, scope);
  const weakened = (type: Type, declared?: NameNode["token"]): Type =>
    node.kind === "name" && isCapturedWeakly(node.token, declared) ? optionalOf(unwrapped(type)) : type;
  switch (found.kind) {
    case "local":
      return weakened(inference.localType(found.token), found.token);
    case "type":
      return { kind: "metatype", instance: found.type };
    case "declared":
      return weakened(commonType(found.uses.map((use) => inference.valueOf(use))));
    case "unknown":
      if (node.kind === "member") return builtInMember(node, found.receiver);
      return node.name === "self"
        ? weakened(selfType(scope, inference))
        : builtInName(node, scope, inference);
  }
}

function builtInName({ name, token }: NameNode, scope: SwiftSymbol, inference: Inference): Type {
  const { written } = inference;
  if (/^\$\d/.test(name)) return anonymousParameter(token, scope, inference);
  const macro = MACRO_TYPES.get(name);
  if (macro) return literal(written.system(macro));
  if (name !== "super") return UNKNOWN;
  const self = selfType(scope, inference);
  const parent = written.lineageOf(self.kind === "metatype" ? self.instance : self)[1];
  if (parent?.symbol.keyword !== "class") return UNKNOWN;
  return self.kind === "metatype" ? { kind: "metatype", instance: parent } : parent;
}

function builtInMember({ name }: MemberNode, receiver: Type): Type {
  if (name === "self") return receiver;
  if (receiver.kind !== "tuple") return UNKNOWN;
  return (
    receiver.elements.find(({ label }, index) => name === label || name === String(index))?.type ?? UNKNOWN
  );
}

/** A struct's memberwise initializer, or a class's default one, is in no list. Neither can fail. */
function constructed(type: Type, call: Arguments, inference: Inference): Type {
  const initializers = initializersOf(type, call, inference);
  if (initializers.length > 0) return commonType(initializers.map((use) => resultOf(use, call, inference)));
  if (type.kind !== "named" || type.symbol.keyword === "unseen") return UNKNOWN;
  const isListed =
    !isSystemType(type) && (type.symbol.keyword === "struct" || !hasUnseenAncestor(type, inference));
  const inheritsFromSystem = inference.written
    .lineageOf(type)
    .some((one) => one.symbol.keyword === "class" && isSystemType(one));
  return call.args.length === 0 || (isListed && !inheritsFromSystem) ? type : UNKNOWN;
}

function calledValue(callee: Type, call: Arguments, inference: Inference): Type {
  const type = callee.kind === "optional" && callee.isImplicit ? callee.wrapped : callee;
  if (type.kind === "function") return type.result;
  if (type.kind === "metatype") return constructed(type.instance, call, inference);
  const methods = overloadsFor(
    membersOf(type, "callAsFunction", call.scope.file, inference),
    call,
    inference,
  );
  return commonType(methods.map((use) => resultOf(use, call, inference)));
}

function callType(node: CallNode, scope: SwiftSymbol, inference: Inference): Type {
  const { callee, args } = node;
  const call = { args, scope };
  if (callee.kind === "name" && callee.name === "type" && args[0]?.label === "of")
    return { kind: "metatype", instance: settled(inference.infer(args[0].value, scope)) };
  const found =
    callee.kind === "name" || callee.kind === "member" ? inference.find(callee, scope) : undefined;
  if (found?.kind !== "declared") return calledValue(inference.infer(callee, scope), call, inference);
  return commonType(
    found.uses.map((use) =>
      use.symbol.isVariable
        ? calledValue(inference.valueOf(use), call, inference)
        : resultOf(use, call, inference),
    ),
  );
}

function binaryType(
  { left, operator: { text }, right }: BinaryNode,
  scope: SwiftSymbol,
  inference: Inference,
): Type {
  const { written, table } = inference;
  const own = table.named(text);
  if (GIVES_BOOL.has(text)) {
    const givesBool = ({ signature: { type } }: SwiftSymbol): boolean =>
      type?.kind === "named" && type.name === "Bool";
    return own.every(givesBool) ? written.system("Bool") : UNKNOWN;
  }
  if (text === "??") {
    const [first, second] = [inference.infer(left, scope), inference.infer(right, scope)];
    if (first.kind !== "optional" || own.length > 0) return UNKNOWN;
    return second.kind === "literal"
      ? first.wrapped
      : commonType([second.kind === "optional" ? settled(first) : first.wrapped, settled(second)]);
  }
  const isRange = text === "..<" || text === "...";
  if (!isRange && !KEEPS_TYPE.has(text)) return UNKNOWN;
  const type = joined([left, right], scope, inference);
  const isPlain = written
    .lineageOf(settled(type))
    .some((one) => isSystemType(one, "Numeric", "RangeReplaceableCollection"));
  if (!isPlain || !isSystemType(settled(type))) return UNKNOWN;
  return isRange ? written.system(text === "..." ? "ClosedRange" : "Range", type) : type;
}

function ownType(node: Expression, scope: SwiftSymbol, inference: Inference): Type {
  const { written } = inference;
  const infer = (inner: Expression): Type => inference.infer(inner, scope);
  switch (node.kind) {
    case "name":
    case "member":
      return nameType(node, scope, inference);
    case "call":
      return callType(node, scope, inference);
    case "subscript": {
      const found = inference.find(node, scope);
      const uses = found.kind === "declared" ? found.uses : NONE;
      return commonType(uses.map((use) => resultOf(use, { args: node.args, scope }, inference)));
    }
    case "binary":
      return binaryType(node, scope, inference);
    case "literal":
      if (node.literal === "nil") return literal(optionalOf(UNKNOWN));
      return node.literal === "regex" ? UNKNOWN : literal(written.system(LITERAL_TYPES[node.literal]));
    case "closure":
      return closureType(node, scope, inference);
    case "force":
    case "optional-chain": {
      const type = infer(node.operand);
      return type.kind === "optional" ? type.wrapped : UNKNOWN;
    }
    case "function-reference":
      return infer(node.callee);
    case "await":
      return infer(node.operand);
    case "try": {
      const type = infer(node.operand);
      return node.mark !== "?" ? type : optionalOf(type.kind === "optional" ? type.wrapped : type);
    }
    case "prefix": {
      const type = infer(node.operand);
      const isStandard = isSystemType(settled(type)) && ["-", "+", "~", "!"].includes(node.operator.text);
      if (node.operator.text === "!" && inference.table.named("!").length === 0)
        return written.system("Bool");
      if (node.operator.text.startsWith("..")) return written.system("PartialRange", type);
      return isStandard || node.operator.kind === "word" || node.operator.text === "&" ? type : UNKNOWN;
    }
    case "postfix":
      return node.operator.text === "..." ? written.system("PartialRange", infer(node.operand)) : UNKNOWN;
    case "assignment":
      return VOID;
    case "ternary":
      return joined([node.whenTrue, node.whenFalse], scope, inference);
    case "cast": {
      const type =
        node.operator === "is" ? written.system("Bool") : written.typeOf(node.type, { symbol: scope });
      return node.operator === "as?" ? optionalOf(type) : type;
    }
    case "parentheses":
      return infer(node.inner);
    case "tuple":
      return {
        kind: "tuple",
        elements: node.elements.map(({ label, value }) => ({ label, type: infer(value) })),
      };
    case "array":
      return literal(written.system("Array", joined(node.elements, scope, inference)));
    case "dictionary": {
      const keys = node.entries.map(({ key }) => key);
      const values = node.entries.map(({ value }) => value);
      return literal(
        written.system("Dictionary", joined(keys, scope, inference), joined(values, scope, inference)),
      );
    }
    case "type":
      return { kind: "metatype", instance: written.typeOf(node.type, { symbol: scope }) };
    case "key-path":
    case "if":
    case "switch":
    case "unknown":
      return UNKNOWN;
  }
}

function endsOptionalChain(node: Expression): boolean {
  if (linkBefore(node.parent) === node) return false;
  for (let link = linkBefore(node); link; link = linkBefore(link))
    if (link.kind === "optional-chain") return !typeSpeltBy(link);
  return false;
}

export function expressionType(node: Expression, scope: SwiftSymbol, inference: Inference): Type {
  const sugar = linkBefore(node.parent) === node ? typeSpeltBy(node) : undefined;
  if (sugar) return { kind: "metatype", instance: inference.written.typeOf(sugar, { symbol: scope }) };
  const type = ownType(node, scope, inference);
  return endsOptionalChain(node) ? optionalOf(type.kind === "optional" ? type.wrapped : type) : type;
}
