import {
  declarationOf,
  membersOf,
  rootOf,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import type { Drafted, SuiteDraft } from "../../src/rule-api/suite-draft.js";
import type { SupportPart } from "../../src/rule-api/support/part.js";
import { supportBlocker } from "../../src/rule-api/support/taken-names.js";
import { oneAtATime, TEST_TURN } from "../../src/rule-api/support/turns.js";
import { inheritedTests } from "../../src/analysis/units/suites.js";
import type { SuiteRule } from "../../src/rule-api/rule.js";
import { hasClassHookAround } from "../lifecycle/hooks.js";
import { parallelSuiteBlockers } from "./parallel-suites.js";
import { endsTurnItself, hasScopingTraits, holdsTurn, scopeBodyType, turnNameUnder } from "./turn-taking.js";

function partFor(suite: NamedType, context: Drafted): SupportPart | undefined {
  const { module } = suite;
  const { analysis } = context;
  if (!hasScopingTraits(module, analysis)) return holdsTurn(suite, context) ? TEST_TURN : undefined;
  return analysis.scheduling.of(suite).kind === "turns" ? oneAtATime(scopeBodyType(module)) : undefined;
}

function* heldTurnBlockers(suite: NamedType, context: Drafted): Generator<[Unit, Blocker]> {
  const isHeldElsewhere = rootOf(suite).module !== suite.module;
  for (const unit of membersOf(suite)) {
    const reason = context.draftIfAny(unit)?.traits.some((trait) => trait.startsWith(".timeLimit"))
      ? "has a time limit, which before Swift 6.1 would count the wait for its turn"
      : isHeldElsewhere &&
        context.analysis.checkingInCallbacks.has(unit) &&
        "checks in a callback, which before Swift 6.1 a base class in another module cannot hand to its test";
    if (reason) yield [unit, blocker("newer-swift", reason, unit.head.keyword)];
  }
}

function holdTurn(draft: SuiteDraft): void {
  const { suite, context } = draft;
  const name = turnNameUnder(suite, context);
  const isSeenElsewhere = endsTurnItself(suite, context) && suite.blocks.length > 1;
  draft.newProperties.push(`${isSeenElsewhere ? "" : "private "}let ${name}: TestTurn`);
  draft.takingTurn = `${name} = await TestTurn()`;
}

export const turns: SuiteRule = {
  id: "serialized",
  summary:
    "Runs a suite's tests one at a time, and apart from other such suites, unless the code shows that they are independent. From Swift 6.1 that is the trait .oneAtATime.",
  example: {
    before: `import XCTest

final class LanguageTests: XCTestCase {
    static var language = "en"

    func testFrench() { Self.language = "fr" }
}
`,
    after: `import Testing

struct LanguageTests {
    static var language = "en"

    private let turn: TestTurn

    init() async {
        turn = await TestTurn()
    }

    @Test func french() { Self.language = "fr" }
}
`,
  },
  *check(suite, context) {
    const header = declarationOf(suite)?.header;
    const part = partFor(suite, context);
    if (!header || !part) return;
    const endsSuite = part === TEST_TURN && hasClassHookAround(suite, "tearDown", context);
    const cause = supportBlocker([part], header, endsSuite ? "turn.isLastOfSuite" : "");
    if (cause) yield [header, cause];
    if (part === TEST_TURN) yield* heldTurnBlockers(suite, context);
    yield* parallelSuiteBlockers(suite, context);
  },
  rewrite(draft) {
    const { suite, context } = draft;
    const part = partFor(suite, context);
    if (part === TEST_TURN) {
      if (suite.superclass || context.reusedHalfOf(suite)) return;
      holdTurn(draft);
    } else {
      if (!part || ![...draft.tests, ...inheritedTests(suite)].some((test) => context.plan.moved.has(test)))
        return;
      draft.traits.push(".oneAtATime");
    }
    draft.header.need(part);
  },
};
