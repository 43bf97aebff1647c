/** A comparison of joined collections, which takes the type checker many seconds inside the macro, or defeats it. */
import { typeOf, type Scope } from "../../src/model/inference.js";
import { bareValue, binaryOperators, isBracketed } from "../../src/syntax/expressions.js";
import { findToken, span } from "../../src/syntax/tokens.js";
import type { Span } from "../../src/syntax/tree.js";

/** The `a`, `b` and `c` of `a + (b + c)`. */
function termsOf(expression: Span): Span[] {
  const value = bareValue(expression);
  const plus = binaryOperators(value).filter(({ text }) => text === "+");
  if (plus.length === 0) return [value];
  const starts = [value.first, ...plus.map(({ next }) => next)];
  return starts.flatMap((first, index) => termsOf(span(first, plus[index]?.previous ?? value.last)));
}

/** With Swift 6.0, `#expect(a == [1] + b + c)` takes nine seconds, and so does a sum of four `Data`. */
export function joinsCollections(left: Span, right: Span, scope: Scope): boolean {
  if (!findToken(span(left.first, right.last), ({ text }) => text === "+")) return false;
  const terms = [...termsOf(left), ...termsOf(right)];
  const joins = terms.length - 2;
  return (
    (joins >= 2 && terms.some((term) => isBracketed(term, "[") || term.first.text === "Array")) ||
    (joins >= 3 && terms.some((term) => typeOf(term, scope) === "Data"))
  );
}
