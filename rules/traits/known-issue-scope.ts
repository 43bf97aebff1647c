import { typedCatchIn } from "../../src/analysis/effects/typed-catch.js";
import { blocker } from "../../src/analysis/reasons.js";
import { inheritedTests, ownTests } from "../../src/analysis/units/suites.js";
import { isStored, membersOf, type Unit } from "../../src/analysis/units/units.js";
import type { SuiteRule } from "../../src/rule-api/rule.js";
import {
  allowsKnownIssues,
  ASYNC_WITH_KNOWN_ISSUES,
  WITH_KNOWN_ISSUES,
} from "../../src/rule-api/support/known-issues.js";
import { useFunction } from "../../src/rule-api/support/naming.js";
import { inTest } from "../example.js";
import { addEnclosingTrait, encloseBody } from "../lifecycle/enclosing.js";
import { hasScopingTraits, scopeBodyType } from "../suites/turn-taking.js";

export const knownIssueScope: SuiteRule = {
  id: "known-issue-scope",
  summary:
    "Gives a test that expects a failure up to its very end the trait .allowsKnownIssues. Before Swift 6.1 its body goes into withKnownIssues.",
  example: inTest(
    'if Shop.isClosed { XCTExpectFailure("no till") }\nXCTAssertTrue(cart.isPaid)',
    'withKnownIssues {\n    if Shop.isClosed { expectKnownIssue("no till") }\n    #expect(cart.isPaid)\n}',
  ),
  *check(suite, context) {
    const expects = context.reaching("knownIssues");
    if (expects.size === 0 || hasScopingTraits(suite.module, context.analysis)) return;
    for (const unit of membersOf(suite).filter((one) => expects.has(one))) {
      if (unit.role === "set-up" || unit.role === "tear-down" || isStored(unit)) {
        const reason = "expects a failure outside a test's body, which takes Swift 6.1";
        yield [unit, blocker("newer-swift", reason, unit.head.keyword)];
      }
      const typedCatch = unit.role === "test" ? typedCatchIn(unit.statement, unit) : undefined;
      if (typedCatch)
        yield [
          unit,
          blocker("typed-error", "catches a typed error, whose type withKnownIssues would hide", typedCatch),
        ];
    }
  },
  rewrite(draft) {
    const { suite, context } = draft;
    const needsScope = (test: Unit): boolean =>
      context.reaching("knownIssues").has(test) && context.plan.moved.has(test);
    if (hasScopingTraits(suite.module, context.analysis)) {
      if (![...ownTests(suite), ...inheritedTests(suite)].some(needsScope)) return;
      draft.header.need(allowsKnownIssues(scopeBodyType(suite.module)));
      return addEnclosingTrait(draft, ".allowsKnownIssues");
    }
    for (const test of draft.tests
      .filter((one) => context.reaching("knownIssues").has(one))
      .map((one) => context.draftOf(one))) {
      const name = useFunction(
        test.isAsync ? ASYNC_WITH_KNOWN_ISSUES : WITH_KNOWN_ISSUES,
        "withKnownIssues",
        test,
      );
      encloseBody(test, `${test.isAsync ? "await " : ""}${name}`);
    }
  },
};
