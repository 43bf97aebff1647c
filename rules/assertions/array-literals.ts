/** With Foundation, `[a] == [1]` does not build: two literals of `Int`s could be an `IndexPath` or an `IndexSet`. */
import { typeOf, type Scope } from "../../src/model/inference.js";
import { bareValue, binaryOperators } from "../../src/syntax/expressions.js";
import { itemsIn, topLevel } from "../../src/syntax/tokens.js";
import type { Span } from "../../src/syntax/tree.js";

/** Those of an array literal, or of the one that ends `a ? [b] : [c]`. Nothing for any other expression. */
function elementsOf(expression: Span): Span[] | undefined {
  if (expression.last.kind !== "close") return undefined;
  const value = bareValue(expression);
  const { first, last } = value;
  if (last.text !== "]") return undefined;
  const isChoice = last.partner.previous.text === ":" && binaryOperators(value).length > 0;
  if (first !== last.partner && !isChoice) return undefined;
  const items = itemsIn(last.partner);
  const isPair = (item: Span): boolean =>
    topLevel(item).some((token) => token.text === ":" && token.next.text !== "{") &&
    !binaryOperators(item).some(({ text }) => text === "?");
  return items.some(isPair) ? undefined : items;
}

/** A name that nothing declares may be a generic parameter. */
function isSurelyNoInt(type: string, { known }: Scope): boolean {
  const keyword = known.type(type)?.keyword;
  return /^(?:String|Double|Bool)$|^\[|\?$/.test(type) || (!!keyword && keyword !== "typealias");
}

export function mayAllBeInts(values: readonly Span[], scope: Scope): boolean {
  return values.every((value) => {
    const type = typeOf(value, scope);
    return type ? !isSurelyNoInt(type, scope) : !elementsOf(value);
  });
}

export function areAmbiguousLiterals(left: Span, right: Span, scope: Scope): boolean {
  const lefts = elementsOf(left);
  const rights = lefts && elementsOf(right);
  return !!lefts && !!rights && mayAllBeInts([...lefts, ...rights], scope);
}
