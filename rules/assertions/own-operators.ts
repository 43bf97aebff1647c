/** Operators of the project's that the macro would choose, and that XCTest's generic functions never called. */
import { leadsTo, typeNamesIn } from "../../src/model/carriers.js";
import { aliasedType, typeOf, unwrappedType } from "../../src/model/inference.js";
import {
  typesOverloading,
  typesOverloadingCollections,
  typesOverloadingLiterals,
  typesOverloadingOptionals,
} from "../../src/model/operators.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { isNumberLiteral, isStringLiteral, takesContextType } from "../../src/syntax/expressions.js";
import type { Span } from "../../src/syntax/tree.js";

/** `Sum` for `Shop.Sum<Int>`. */
function simpleName(type: string): string {
  return type.replace(/<.*>$/, "").replace(/^[\w.]*\./, "");
}

function isLiteral(side: Span): boolean {
  return isNumberLiteral(side) || isStringLiteral(side);
}

/** Where no side's type is known, it is enough that the code around leads to one of the `wanted`. */
function hasTypeAmong(
  wanted: ReadonlySet<string>,
  sides: readonly Span[],
  draft: Draft,
  bare: (type: string) => string,
): boolean {
  if (wanted.size === 0) return false;
  const { known, unit } = draft;
  const typed = sides.filter((side) => !isLiteral(side));
  const types = typed.flatMap((side) => typeOf(side, draft) ?? []);
  if (types.length === 0)
    return (
      typed.length > 0 &&
      [...wanted].some(
        (type) => (typed.length === sides.length || known.takesLiterals(type)) && leadsTo(type, unit),
      )
    );
  return types.some((type) =>
    [...known.ancestry(simpleName(bare(aliasedType(bare(type), known))))].some((one) => wanted.has(one)),
  );
}

/** Such an overload is chosen beside `nil` too. */
export function isOverloadedForOptionals(sides: readonly Span[], operator: string, draft: Draft): boolean {
  const wanted = typesOverloadingOptionals(operator, draft.known);
  return hasTypeAmong(wanted, sides, draft, unwrappedType);
}

function isOverloadedForCollections(sides: readonly Span[], operator: string, draft: Draft): boolean {
  const wanted = typesOverloadingCollections(operator, draft.known);
  if (wanted.size === 0 || sides.some(isLiteral)) return false;
  const types = sides
    .flatMap((side) => typeOf(side, draft) ?? [])
    .map((type) => aliasedType(type, draft.known));
  if (types.length === 0) return [...wanted].some((type) => leadsTo(type, draft.unit));
  return types.some(
    (type) =>
      /^(?:Array|Dictionary|Set)\b|^\[/.test(type) &&
      (!/[<[]/.test(type) || typeNamesIn(type).some((name) => wanted.has(name))),
  );
}

function isOverloadedForLiterals(sides: readonly Span[], operator: string, draft: Draft): boolean {
  const wanted = typesOverloadingLiterals(operator, draft.known);
  return wanted.size > 0 && sides.some(takesContextType) && hasTypeAmong(wanted, sides, draft, unwrappedType);
}

export function isOverloaded(sides: readonly Span[], operator: string, draft: Draft): boolean {
  const wanted = typesOverloading(operator, draft.known);
  return (
    hasTypeAmong(wanted, sides, draft, (type) => type.replace(/!$/, "")) ||
    isOverloadedForOptionals(sides, operator, draft) ||
    isOverloadedForCollections(sides, operator, draft) ||
    isOverloadedForLiterals(sides, operator, draft)
  );
}
