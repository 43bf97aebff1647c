/** What a declaration says of itself, without tokens, which would hold on to all of their file's. */
import { NONE } from "../base/lists.js";
import { functionAt, typeDeclarationAt, variableAt, variablesIn, type Parameter } from "./declarations.js";
import type { Member } from "./members.js";
import {
  after,
  findToken,
  firstAtTopLevel,
  itemsIn,
  nameOf,
  span,
  spelling,
  splitAtCommas,
} from "./tokens.js";
import type { Span, Token } from "./tree.js";
import { tupleElement, typeNodeAt, type TypeNode } from "./type-nodes.js";

export interface GenericParameter {
  readonly name: string;
  readonly constraints: readonly TypeNode[];
}

/** `subject: constraint` or `subject == constraint`, in a `where` clause. */
export interface Requirement {
  readonly subject: string;
  readonly isSameType: boolean;
  readonly constraint: TypeNode;
}

export interface ParameterSignature {
  readonly label: string | undefined;
  readonly name: string;
  /** For an autoclosure, the type of what the caller writes. */
  readonly type: TypeNode;
  /** The type as it is written, with its attributes. */
  readonly spelling: string;
  /** A call may leave it out. */
  readonly isOptional: boolean;
  readonly isVariadic: boolean;
  readonly mayBeClosure: boolean;
  readonly isAutoclosure: boolean;
  /** It is `@escaping`, or optional. */
  readonly mayEscape: boolean;
  readonly isInout: boolean;
  /** A default such as `#function`. */
  readonly defaultMacro: string | undefined;
}

/** Fields that a kind of declaration lacks are empty. */
export interface Signature {
  readonly generics: readonly GenericParameter[];
  readonly requirements: readonly Requirement[];
  /** Also the associated values of an enum's case. */
  readonly parameters: readonly ParameterSignature[];
  /** A function's result, a variable's type, what an alias stands for, or the type that is extended. */
  readonly type: TypeNode | undefined;
  /** Without `~Copyable` and its like, which `suppressed` names. */
  readonly inherits: readonly TypeNode[];
  readonly suppressed: readonly string[];
  /** Also of a getter. */
  readonly throws: "throws" | "rethrows" | undefined;
  /** It is `throws(SomeError)`. */
  readonly namesErrorType: boolean;
  readonly isAsync: boolean;
  /** The `?` or `!` after `init`. */
  readonly failure: "?" | "!" | undefined;
  readonly isComputed: boolean;
  /** Calling or reading it changes its receiver, or an operator's first operand. */
  readonly isMutating: boolean;
  /** Marked `@available(*, noasync)`. */
  readonly isSyncOnly: boolean;
}

/** In one piece, since V8 makes objects with a spread slowly, and gives them many shapes. */
function signature(own: Partial<Signature>): Signature {
  return {
    generics: own.generics ?? NONE,
    requirements: own.requirements ?? NONE,
    parameters: own.parameters ?? NONE,
    type: own.type,
    inherits: own.inherits ?? NONE,
    suppressed: own.suppressed ?? NONE,
    throws: own.throws,
    namesErrorType: own.namesErrorType ?? false,
    isAsync: own.isAsync ?? false,
    failure: own.failure,
    isComputed: own.isComputed ?? false,
    isMutating: own.isMutating ?? false,
    isSyncOnly: own.isSyncOnly ?? false,
  };
}

export const NO_SIGNATURE = signature({});

function holds(range: Span, text: string): boolean {
  return !!findToken(range, (token) => token.text === text);
}

function requirementsIn(member: Member): readonly Requirement[] {
  const where = firstAtTopLevel(member, "where");
  if (!where) return NONE;
  const last = firstAtTopLevel(member, "{")?.previous ?? member.last;
  return splitAtCommas(span(where.next, last)).flatMap((item) => {
    const mark = firstAtTopLevel(item, ":") ?? firstAtTopLevel(item, "==");
    if (!mark) return [];
    const subject = spelling(span(item.first, mark.previous));
    return { subject, isSameType: mark.text === "==", constraint: typeNodeAt(mark.next) };
  });
}

function genericsAt(
  open: Token | undefined,
  requirements: readonly Requirement[],
): readonly GenericParameter[] {
  if (open?.text !== "<") return NONE;
  return itemsIn(open).map(({ first }) => {
    const token = first.next.kind === "word" ? first.next : first;
    const name = nameOf(token);
    const required = requirements.filter(({ subject, isSameType }) => subject === name && !isSameType);
    const own = token.next.text === ":" ? [typeNodeAt(token.next.next)] : [];
    return { name, constraints: [...own, ...required.map(({ constraint }) => constraint)] };
  });
}

function parameterSignature(parameter: Parameter, isSubscript: boolean): ParameterSignature {
  const { label, type: written, isOptional, isVariadic, mayBeClosure, defaultValue, first } = parameter;
  const type = typeNodeAt(written.first);
  const isAutoclosure = holds(written, "@autoclosure");
  return {
    // A subscript's parameter has a label only where it has two names.
    label: isSubscript && first.next.text === ":" ? undefined : label,
    name: parameter.name,
    type: isAutoclosure && type.kind === "function" ? type.result : type,
    spelling: spelling(written),
    isOptional,
    isVariadic,
    mayBeClosure,
    isAutoclosure,
    mayEscape: written.last.text === "?" || holds(written, "@escaping"),
    isInout: written.first.text === "inout",
    defaultMacro: defaultValue?.first.kind === "macro" ? defaultValue.first.text : undefined,
  };
}

/** The effects of the getter in the braces that end `member`. */
function getterOf({ last }: Member): Pick<Signature, "isAsync" | "throws" | "isMutating"> {
  const accessors = last.text === "}" ? span(last.partner.next, last) : undefined;
  const get = accessors && firstAtTopLevel(accessors, "get");
  const isAsync = get?.next.text === "async";
  const throws = (isAsync ? get.next : get)?.next.text === "throws" ? "throws" : undefined;
  return { isAsync, throws, isMutating: get?.previous.text === "mutating" };
}

function functionSignature(member: Member): Signature {
  const view = functionAt(member.first);
  const isSubscript = view.keyword.text === "subscript";
  const requirements = requirementsIn(member);
  const parameters = view.parameters.map((parameter) => parameterSignature(parameter, isSubscript));
  const mark = view.name.next.text;
  return signature({
    generics: genericsAt(view.generics, requirements),
    requirements,
    parameters,
    type: view.returns && typeNodeAt(view.returns.first),
    throws: view.throws && (view.throws.text === "throws" ? "throws" : "rethrows"),
    namesErrorType: !!view.errorType,
    isAsync: !!view.async,
    failure: view.keyword.text === "init" && (mark === "?" || mark === "!") ? mark : undefined,
    isMutating:
      view.name.kind === "operator"
        ? !!parameters[0]?.isInout
        : view.modifiers.some(({ text }) => text === "mutating"),
    isSyncOnly: view.attributes.some((one) => holds(one, "noasync")),
    ...(isSubscript && getterOf(member)),
  });
}

function variableSignature(member: Member, name: Token): Signature {
  const { isComputed, modifiers } = variableAt(member.first);
  const type = variablesIn(member).find((variable) => variable.name === name)?.type;
  return signature({
    type: type && typeNodeAt(type.first),
    isComputed,
    isMutating: modifiers.some(({ text }) => text === "lazy"),
    ...(isComputed && getterOf(member)),
  });
}

function caseSignature({ next: open }: Token): Signature {
  if (open.text !== "(") return NO_SIGNATURE;
  const parameters = itemsIn(open)
    .map((item) => [item, tupleElement(item)] as const)
    .map(([item, { label, type }]) => ({
      label,
      name: "_",
      type,
      spelling: spelling(item),
      isOptional: !!firstAtTopLevel(item, "="),
      isVariadic: false,
      mayBeClosure: true,
      isAutoclosure: false,
      mayEscape: true,
      isInout: false,
      defaultMacro: undefined,
    }));
  return signature({ parameters });
}

function typeSignature(member: Member): Signature {
  const { keyword, name, inherits } = typeDeclarationAt(member.first);
  const requirements = requirementsIn(member);
  const isSuppressed = ({ first }: Span): boolean => first.text === "~";
  const isNominal = keyword.text !== "extension" && keyword.text !== "protocol";
  return signature({
    generics: isNominal ? genericsAt(name.last.next, requirements) : NONE,
    requirements,
    type: keyword.text === "extension" ? typeNodeAt(name.first) : undefined,
    inherits: inherits.filter((one) => !isSuppressed(one)).map(({ first }) => typeNodeAt(first)),
    suppressed: inherits.filter(isSuppressed).map(({ last }) => last.text),
  });
}

function aliasSignature({ next }: Token): Signature {
  const equals = next.text === "<" ? after(next) : next;
  const type = equals.text === "=" ? typeNodeAt(equals.next) : undefined;
  return signature({ generics: genericsAt(next, NONE), type });
}

/** `name` is one of those that `member` declares. */
export function signatureIn(member: Member, name: Token): Signature {
  switch (member.head.keyword.text) {
    case "func":
    case "init":
    case "subscript":
      return functionSignature(member);
    case "var":
    case "let":
      return variableSignature(member, name);
    case "case":
      return caseSignature(name);
    case "typealias":
      return aliasSignature(name);
    case "associatedtype":
      return name.next.text === ":" ? signature({ inherits: [typeNodeAt(name.next.next)] }) : NO_SIGNATURE;
    case "deinit":
      return NO_SIGNATURE;
    default:
      return typeSignature(member);
  }
}

/** What follows the `=` of the variable with this name. */
export function valueIn(member: Member, name: Token): Span | undefined {
  const variables = variablesIn(member);
  const index = variables.findIndex((variable) => variable.name === name);
  const equals = variables[index]?.equals;
  if (!equals) return undefined;
  const last = variables[index + 1]?.name.previous.previous ?? member.last;
  const isObserved = last.text === "}" && ["didSet", "willSet"].includes(last.partner.next.text);
  return span(equals.next, isObserved ? last.partner.previous : last);
}
