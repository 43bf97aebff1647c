/** The tests that a class runs. */
import { lineageOf, membersOf, type NamedType, type TypeBlock, type Unit } from "./units.js";

export function ownTests(suite: NamedType): Unit[] {
  return membersOf(suite).filter(({ role }) => role === "test");
}

/** Those of its superclasses that it does not override. */
export function inheritedTests(suite: NamedType): Unit[] {
  const lineage = lineageOf(suite);
  return lineage.flatMap((type, depth) =>
    depth === 0
      ? []
      : ownTests(type).filter(
          ({ name }) =>
            !lineage
              .slice(0, depth)
              .some(({ members }) => members.get(name).some(({ role }) => role === "test")),
        ),
  );
}

/** An extension that goes or stays with its `allTests` lists, conformances and all. */
export function holdsOnlyLists({ isExtension, members }: TypeBlock): boolean {
  return isExtension && members.length > 0 && members.every(({ role }) => role === "manifest");
}
