import { lineageOf, membersOf, type NamedType, type Unit } from "../../src/model/units.js";
import { blocker } from "../../src/plan/reasons.js";
import type { SuiteDraft } from "../../src/rewrite/suite-draft.js";
import { textOf } from "../../src/syntax/lines.js";
import { span } from "../../src/syntax/tokens.js";
import { isHook } from "../lifecycle/hooks.js";
import type { SuiteRule } from "../rule.js";

function hooksIn(types: readonly NamedType[]): Unit[] {
  return types.flatMap(({ implicit }) => implicit.filter(isHook));
}

function addStaticMembers({ suite, context, members, newProperties, newLifecycle }: SuiteDraft): void {
  for (const unit of members) newLifecycle.push(...context.draftOf(unit).staticFunctions);
  const users = [suite, ...suite.subclasses]
    .flatMap(membersOf)
    .filter((unit) => context.plan.moving.has(unit));
  for (const property of new Set(users.flatMap((unit) => context.draftOf(unit).staticCopies))) {
    if (property.block?.type === suite)
      newProperties.push(
        `static ${textOf(property.file.source, span(property.head.keyword, property.span.last))}`,
      );
  }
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
      const callsSuper = hook.references.some(({ token }) => token.previous.previous.text === "super");
      if (!callsSuper)
        yield [hook, blocker("late-skip", "replaces a set-up that may skip", hook.head.keyword)];
    }
  },
  rewrite(draft) {
    const { suite, context, tests } = draft;
    addStaticMembers(draft);
    if (
      !lineageOf(suite)
        .flatMap(membersOf)
        .some((unit) => context.plan.moved.has(unit))
    )
      return;
    for (const hook of hooksIn(lineageOf(suite))) {
      const owner = hook.block?.type ?? suite;
      const { traits, staticCopies, staticFunctions } = context.draftOf(hook);
      const readsMembers =
        staticCopies.length + staticFunctions.length > 0 ||
        hook.references.some(({ targets }) =>
          targets.some((unit) => unit.isStatic && unit.block?.type === owner),
        );
      // A suite's attribute cannot name the suite's own members.
      if (readsMembers && owner === suite)
        tests.forEach((test) => context.draftOf(test).addTraits(...traits));
      else
        draft.traits.push(
          ...traits.map((trait) =>
            readsMembers ? trait.replace(/\bSelf\./g, `${context.nameOf(owner)}.`) : trait,
          ),
        );
    }
  },
};
