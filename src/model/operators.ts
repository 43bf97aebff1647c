/**
 * XCTest compares through `Equatable` and `Comparable`, while an operator in `#expect` takes the closest overload.
 * This finds the types for which those two are different functions.
 */
import { cachedPerOwner } from "./caches.js";
import type { Known } from "./known.js";
import type { OperatorFact } from "./operator-facts.js";

/** A class conforms once, so its superclass's operator is the one that the protocol calls. */
function inheritsConformance(type: string, operator: string, known: Known): boolean {
  const fact = known.type(type);
  const parent = fact?.keyword === "class" ? fact.inherits[0] : undefined;
  if (!parent) return false;
  if (!known.type(parent)) return operator === "==" && /^(?:NS|UI)[A-Z]/.test(parent);
  return (
    known.type(parent)?.keyword === "class" &&
    [...known.ancestry(parent)].some((one) =>
      operator === "=="
        ? /^(?:Equatable|Hashable|Comparable|(?:NS|UI)[A-Z]\w*)$/.test(one)
        : one === "Comparable",
    )
  );
}

type TypeFinder = (operator: string, known: Known) => ReadonlySet<string>;

function finderOf(test: (fact: OperatorFact, operator: string, known: Known) => boolean): TypeFinder {
  const find: TypeFinder = cachedPerOwner((operator: string, known: Known) => {
    const { own, libraries, local } = known;
    const facts = (local ? [local.digest] : [own, ...libraries]).flatMap(({ operators }) =>
      operators.get(operator),
    );
    const types = facts.filter((fact) => test(fact, operator, known)).map(({ type }) => type);
    const outer = local && find(operator, local.outer);
    return outer && types.length === 0 ? outer : new Set([...(outer ?? []), ...types]);
  });
  return find;
}

/** The types that declare an `operator` which their conformance does not use. */
export const typesOverloading = finderOf(
  ({ type, isOutsideProtocols }, operator, known) =>
    isOutsideProtocols || inheritsConformance(type, operator, known),
);

/** The types that declare an `operator` for their optionals. */
export const typesOverloadingOptionals = finderOf(({ takesOptionals }) => takesOptionals);

/** With an overload for two types, one operand's type no longer settles the other's. */
export function hasMixedOverload(operator: string, known: Known): boolean {
  return known.some(({ mixedOperators }) => mixedOperators.has(operator));
}
