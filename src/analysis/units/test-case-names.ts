/** `XCTestCase` as a mere namespace, for the types and static members that the tests declare in its extensions. */
import { cachedPerOwner } from "../../base/caches.js";
import { memberAfter, qualifierOf } from "../../syntax/calls.js";
import { modifier } from "../../syntax/declarations.js";
import type { Token } from "../../syntax/tree.js";
import type { Graph } from "../graph/graph.js";
import { TEST_CASE } from "./collect.js";
import { testCaseExtensions } from "./roles.js";
import { hostOf, isStored, membersOf, type Module, type Unit } from "./units.js";

/** Whether this is the `XCTestCase` of `XCTestCase.sample`, where `sample` is the project's. */
export function isNamespace(token: Token, module: Module): boolean {
  const isNamed = (unit: Unit): boolean =>
    unit.name === memberAfter(token) && !modifier(unit.head, "override");
  return (
    token.text === TEST_CASE &&
    testCaseExtensions(module).some((extension) => membersOf(extension).some(isNamed))
  );
}

export function isInNamespace(token: Token): boolean {
  return qualifierOf(token)?.text === TEST_CASE;
}

/** A protocol's extension can hold neither a type nor a stored property. Others can name it where it is. */
export function isAnchored(unit: Unit): boolean {
  return (
    hostOf(unit)?.role === "test-case" && (unit.heads ? unit.heads.type.role === "other" : isStored(unit))
  );
}

/**
 * A function or computed property that code names as `XCTestCase.sample`. It is converted where it is. Where it
 * asserts, any other use is made to name it so too, unless a subclass could override it.
 */
export function isNamespaced(
  unit: Unit,
  { graph, bound }: { graph: Graph; bound: ReadonlySet<Unit> },
): boolean {
  if (hostOf(unit)?.role !== "test-case" || isAnchored(unit)) return false;
  const { some, all, allButProved } = qualifiedUsesOf(unit, graph);
  return some && (all || (allButProved && bound.has(unit) && !!modifier(unit.head, "static")));
}

/** Which of a member's uses name `XCTestCase`. Each of a thousand uses asks. */
const qualifiedUsesOf = cachedPerOwner((unit: Unit, graph: Graph) => {
  const uses = graph.referencesTo(unit);
  const others = uses.filter(({ token }) => !isInNamespace(token));
  return {
    some: others.length < uses.length,
    all: others.length === 0,
    allButProved: !others.some(({ isLoose }) => isLoose),
  };
});
