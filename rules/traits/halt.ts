import { haltSwitchesIn, type HaltSwitch } from "../../src/plan/halting.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import type { Statement } from "../../src/syntax/tree.js";
import { inTest } from "../example.js";
import type { BodyRule } from "../rule.js";

/** In a branch, the setting must end the test at once. Otherwise it would hold for whatever runs after the branch. */
function stopsAtOnce({ statement }: HaltSwitch, { analysis, unit }: Draft): boolean {
  const { statements } = statement.parent;
  const following = statements[statements.indexOf(statement) + 1]?.first;
  return following?.text === "XCTFail" && analysis.effects.errorEndsTestAt(following, unit);
}

/** A `defer` of the test that does nothing but this. */
function deferAround({ statement: { parent } }: HaltSwitch, { unit }: Draft): Statement | undefined {
  const { owner, statements } = parent;
  const isWhole = owner?.kind === "defer" && statements.length === 1;
  return isWhole && unit.role === "test" && owner.parent === bodyOf(unit.statement) ? owner : undefined;
}

/** What can go, because each assertion asks `Effects` whether it halts. That knows of no way back to `true`. */
function needlessPart(one: HaltSwitch, draft: Draft): Statement | undefined {
  const { unit, analysis } = draft;
  const { statement, setting, goesOn, isPlain } = one;
  if (unit.role === "tear-down") return goesOn && isPlain ? statement : undefined;
  if (unit.role !== "test" && unit.role !== "set-up") return undefined;
  if (!goesOn) return isPlain || stopsAtOnce(one, draft) ? statement : undefined;
  if (!isPlain) return deferAround(one, draft);
  return analysis.effects.haltsAt(setting, unit) ? undefined : statement;
}

export const halt: BodyRule = {
  id: "halt",
  summary: "Turns the assertions under continueAfterFailure = false into #require.",
  example: inTest(
    "continueAfterFailure = false\nXCTAssertEqual(cart.items.count, 1)",
    "try #require(cart.items.count == 1)",
    { after: " throws" },
  ),
  rewrite(draft) {
    for (const one of haltSwitchesIn(draft.unit)) {
      const part = needlessPart(one, draft);
      if (!part) continue;
      draft.claim(one.setting);
      draft.drop(part);
    }
  },
};
