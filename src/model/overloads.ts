/** Tells a project's own overload of an XCTest assertion from XCTest's, where the code shows which is meant. */
import { concatMap, NONE } from "../lists.js";
import type { Call } from "../syntax/calls.js";
import { baseName, type FunctionView } from "../syntax/declarations.js";
import { isNumberLiteral, isStringLiteral } from "../syntax/expressions.js";
import { isMemberName, itemsIn, span, spelling, tokensIn, words } from "../syntax/tokens.js";
import type { Span } from "../syntax/tree.js";
import { cached, cachedPerOwner } from "./caches.js";
import { typeOf, unwrappedType, type Scope } from "./inference.js";
import type { Known } from "./known.js";
import { matchArguments } from "./signatures.js";
import type { Unit } from "./units.js";
import { operandCount } from "./xctest.js";

const PLAIN_TYPES = words("String Int Double Bool");

/** The project's own types that an overload's operands must have or conform to. */
interface OwnTypes {
  readonly inGenerics: readonly string[];
  readonly inParameters: readonly (readonly string[])[];
}

const ownTypes = cachedPerOwner(({ generics, parameters }: FunctionView, known: Known): OwnTypes => {
  const namedIn = (range: Span): string[] =>
    tokensIn(range, ({ text }) => !!known.type(text)).map(({ text }) => text);
  return {
    inGenerics: generics ? namedIn(span(generics, generics.partner)) : NONE,
    inParameters: parameters.map(({ type }) => namedIn(type)),
  };
});

function typeNames(text: string | undefined): string[] {
  return text?.match(/[A-Z]\w*/g) ?? [];
}

/** The project's types that a word names or is declared to give, with all that they inherit from. */
const typesBehind = cachedPerOwner((word: string, known: Known): readonly string[] => {
  const declared = [
    ...known.functions(word).map(({ returns }) => returns),
    ...known.properties(word).map(({ type }) => type),
  ];
  const names = [...new Set([word, ...declared.flatMap(typeNames)])];
  return names.flatMap((name) => (known.types(name).length > 0 ? [...known.ancestry(name)] : []));
});

/** Each assertion of a function asks again, and for each overload. */
const touched = new WeakMap<Unit, ReadonlySet<string>>();

function typesTouchedBy(unit: Unit): Set<string> {
  const { known } = unit.file.module;
  const names = new Set(tokensIn(unit.span, ({ kind }) => kind === "word").map(({ text }) => text));
  return new Set(concatMap([...names], (name) => typesBehind(name, known)));
}

function rulesOut(value: Span, parameterType: Span, isOwn: boolean, scope: Scope): boolean {
  const wanted = baseName(parameterType);
  const isLiteral = isStringLiteral(value) || isNumberLiteral(value);
  const type = typeOf(value, scope);
  if (!type || !PLAIN_TYPES.has(unwrappedType(type))) return false;
  if (/^[[(]/.test(spelling(parameterType).replace(/^@autoclosure.*?-> /, ""))) return true;
  if (PLAIN_TYPES.has(wanted))
    return unwrappedType(type) !== wanted && !(isLiteral && type === "Int" && wanted === "Double");
  const ancestry = scope.known.ancestry(wanted);
  const takesLiterals = isLiteral && [...ancestry].some((name) => name.startsWith("ExpressibleBy"));
  return (
    isOwn &&
    !takesLiterals &&
    scope.known
      .types(unwrappedType(type))
      .every(({ inherits }) => inherits.length === 0 || scope.known.type(wanted))
  );
}

/** A member's type is guessed from its name. With dynamic members about, one of the tests' own names says nothing. */
function isGuessed({ last }: Span, { known }: Scope): boolean {
  return (
    isMemberName(last) &&
    known.own.properties.has(last.text) &&
    known.functions("subscript").some(({ parameters }) => parameters[0]?.label === "dynamicMember")
  );
}

/** Whether the type of this parameter is a generic one with a constraint, which no closure meets. */
function isConstrained({ generics, parameters }: FunctionView, index = -1): boolean {
  const type = parameters[index]?.type;
  return (
    !!generics &&
    !!type &&
    itemsIn(generics).some(({ first }) => first.text === spelling(type) && first.next.text === ":")
  );
}

/** Whether this call may be to `overload` rather than to XCTest. */
export function mayCall(overload: Unit, call: Call, from: Unit): boolean {
  const view = overload.function;
  const matched = view && matchArguments(view.parameters, call.args);
  if (!view || !matched) return false;
  // XCTest's own assertions are never awaited, and an async overload always is.
  if (view.async) return call.name.previous.text === "await";
  if (call.args.some(({ isTrailing }, index) => isTrailing && isConstrained(view, matched[index])))
    return false;
  const scope = { known: from.file.module.known, locals: from.locals };
  const { inGenerics, inParameters } = ownTypes(view, scope.known);
  const pairs = call.args.slice(0, operandCount(call.name.text)).flatMap(({ value }, index) => {
    const at = matched[index] ?? -1;
    const parameter = view.parameters[at];
    return parameter ? [{ value, type: parameter.type, own: inParameters[at] ?? NONE }] : [];
  });
  const ruledOut = pairs.filter(({ value, type, own }) =>
    rulesOut(value, type, own.length > 0 || inGenerics.length > 0, scope),
  );
  if (ruledOut.some(({ value }) => !isGuessed(value, scope))) return false;
  const wanted = [...concatMap(pairs, ({ own }) => own), ...inGenerics];
  return wanted.length === 0 || wanted.some((type) => cached(touched, from, typesTouchedBy).has(type));
}
