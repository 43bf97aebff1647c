import { renamed } from "../../src/edit/renaming.js";
import { lineageOf, type NamedType, type Unit } from "../../src/analysis/units/units.js";
import { blocker } from "../../src/analysis/reasons.js";
import { nodeAt } from "../../src/syntax/node-lookup.js";
import { isName, receiverIn } from "../../src/syntax/node-queries.js";
import { isHook } from "../lifecycle/hooks.js";
import type { SuiteRule } from "../../src/rule-api/rule.js";
import { addTraitMembers } from "./trait-members.js";
import { isMemberOfLineage } from "./trait-scope.js";

function hooksIn(types: readonly NamedType[]): Unit[] {
  return types.flatMap(({ implicit }) => implicit.filter(isHook));
}

export const setUpTraits: SuiteRule = {
  id: "set-up-traits",
  summary: "Puts the skips and time limits of a set-up on the suite, and on each of its subclasses.",
  example: {
    before: `import XCTest

final class CartTests: XCTestCase {
    override func setUpWithError() throws {
        try XCTSkipUnless(shopIsOpen())
    }

    func testCheckout() { pay() }
}
`,
    after: `import Testing

@Suite(.enabled(if: shopIsOpen()))
struct CartTests {
    @Test func checkout() { pay() }
}
`,
  },
  *check(suite, context) {
    const withTraits = hooksIn(lineageOf(suite).slice(1)).filter(
      (hook) => context.draftOf(hook).traits.length > 0,
    );
    for (const hook of hooksIn([suite]).filter((one) => withTraits.some(({ name }) => name === one.name))) {
      const callsSuper = hook.references.some(({ token }) => isName(receiverIn(nodeAt(token)), "super"));
      if (!callsSuper)
        yield [hook, blocker("late-skip", "replaces a set-up that may skip", hook.head.keyword)];
    }
  },
  rewrite(draft) {
    const { suite, context } = draft;
    addTraitMembers(draft);
    if (!draft.runsMovedTests) return;
    for (const hook of hooksIn(lineageOf(suite))) {
      const owner = hook.block?.type ?? suite;
      const { traits, ownClassTrait, staticCopies, staticFunctions } = context.draftOf(hook);
      if (ownClassTrait && owner === suite) draft.traits.push(ownClassTrait);
      const readsMembers =
        staticCopies.length + staticFunctions.length > 0 ||
        hook.references.some(
          ({ token, targets }) =>
            traits.some((trait) => trait.includes(token.text)) &&
            targets.some((unit) => (unit.isStatic || unit.heads) && isMemberOfLineage(unit, owner)),
        );
      // A suite's attribute cannot name the suite's own members.
      if (readsMembers && owner === suite) draft.testTraits.push(...traits);
      else
        draft.traits.push(
          ...traits.map((trait) => renamed(trait, new Map([["Self", context.nameOf(owner)]]))),
        );
    }
  },
};
