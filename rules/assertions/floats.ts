/** Swift converts between `Double` and `CGFloat` by itself, but the macro compares them as different types. */
import { compactMap, concatMap } from "../../src/lists.js";
import { typeOf, unwrappedType, type Scope } from "../../src/model/inference.js";
import { finalCall, positional } from "../../src/syntax/calls.js";
import { binaryOperators, isNumberLiteral, withoutParentheses } from "../../src/syntax/expressions.js";
import { span, words } from "../../src/syntax/tokens.js";
import type { Span } from "../../src/syntax/tree.js";

type Kind = "Double" | "CGFloat";

const GEOMETRY = words(
  "x y width height minX minY midX midY maxX maxY top left bottom right alpha cornerRadius pointSize",
);
const DOUBLES = words("Double TimeInterval");
/** Their results have the type of their arguments. */
const KEEPING_TYPE = words("abs min max floor ceil round sqrt");

/** The values that a calculation takes its type from. */
function termsOf(expression: Span): readonly Span[] {
  const value = withoutParentheses(expression);
  const { first, last } = value;
  if (first === last) return [value];
  const operators = binaryOperators(value);
  if (operators.length > 0 && operators.every(({ text }) => "+-*/".includes(text))) {
    const firsts = [first, ...operators.map(({ next }) => next)];
    return firsts.flatMap((start, index) => termsOf(span(start, operators[index]?.previous ?? last)));
  }
  if (first.text === "-" && operators.length === 0) return termsOf(span(first.next, last));
  const call = KEEPING_TYPE.has(first.text) ? finalCall(value) : undefined;
  return call?.name === first ? concatMap(positional(call), termsOf) : [value];
}

function kindOf(term: Span, scope: Scope): Kind | undefined {
  if (isNumberLiteral(term)) return undefined;
  const type = unwrappedType(typeOf(term, scope) ?? "");
  const { text } = term.last;
  if (type === "CGFloat" || (type === "" && GEOMETRY.has(text))) return "CGFloat";
  return DOUBLES.has(type) || (type === "" && text.startsWith("timeIntervalSince")) ? "Double" : undefined;
}

export function mixesFloats(left: Span, right: Span, scope: Scope): boolean {
  const kindsOf = (side: Span): readonly Kind[] => compactMap(termsOf(side), (term) => kindOf(term, scope));
  const ours = kindsOf(left);
  return ours.length > 0 && kindsOf(right).some((theirs) => ours.some((kind) => kind !== theirs));
}
