import { spelling } from "../../src/syntax/tokens.js";
import { inTest } from "../example.js";
import type { BodyRule } from "../rule.js";
import { assignedValue, dropAssignment } from "./test-settings.js";

export const halt: BodyRule = {
  id: "halt",
  summary: "Turns the assertions under continueAfterFailure = false into #require.",
  example: inTest(
    "continueAfterFailure = false\nXCTAssertEqual(cart.items.count, 1)",
    "try #require(cart.items.count == 1)",
    { after: " throws" },
  ),
  rewrite(draft) {
    const settings = [...draft.symbols].filter(({ text }) => text === "continueAfterFailure");
    for (const setting of settings) {
      const value = assignedValue(setting, draft);
      // Each assertion asks `Effects` whether it halts, which knows of no way back to `true`.
      const isDefault =
        !!value && spelling(value) === "true" && !draft.analysis.effects.haltsAt(setting, draft.unit);
      if (isDefault || (value && spelling(value) === "false")) dropAssignment(setting, draft);
    }
  },
};
