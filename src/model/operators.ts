/**
 * XCTest compares through `Equatable` and `Comparable`, while an operator in `#expect` takes the closest overload.
 * This finds the types for which those two are different functions.
 */
import { cached } from "./caches.js";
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

const found = new WeakMap<Known, Map<string, ReadonlySet<string>>>();

/** The types that declare an `operator` which their conformance does not use. */
export function typesOverloading(operator: string, known: Known): ReadonlySet<string> {
  const byOperator = cached(found, known, () => new Map<string, ReadonlySet<string>>());
  return cached(byOperator, operator, () => {
    const facts = [known.own, ...known.libraries].flatMap(({ operators }) => operators.get(operator));
    const overloads = facts.filter(
      ({ type, isOutsideProtocols }) => isOutsideProtocols || inheritsConformance(type, operator, known),
    );
    return new Set(overloads.map(({ type }) => type));
  });
}
