/**
 * XCTest compares through `Equatable` and `Comparable`, while an operator in `#expect` takes the closest overload.
 * This finds the types for which those two are different functions.
 */
import { cachedPerOwner } from "./caches.js";
import type { Known } from "./known.js";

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

/** The types that declare an `operator` which their conformance does not use. */
export const typesOverloading: (operator: string, known: Known) => ReadonlySet<string> = cachedPerOwner(
  (operator: string, known: Known): ReadonlySet<string> => {
    const { own, libraries, local } = known;
    const facts = (local ? [local.digest] : [own, ...libraries]).flatMap(({ operators }) =>
      operators.get(operator),
    );
    const overloads = facts.filter(
      ({ type, isOutsideProtocols }) => isOutsideProtocols || inheritsConformance(type, operator, known),
    );
    const outer = local && typesOverloading(operator, local.outer);
    if (outer && overloads.length === 0) return outer;
    return new Set([...(outer ?? []), ...overloads.map(({ type }) => type)]);
  },
);

/** With an overload for two types, one operand's type no longer settles the other's. */
export function hasMixedOverload(operator: string, known: Known): boolean {
  return known.some(({ mixedOperators }) => mixedOperators.has(operator));
}
