import { wordsOf } from "../../src/analysis/units/units.js";
import { EXPECTATION_PROPERTIES } from "../../src/analysis/libraries/xctest.js";
import { expectationsOf } from "../../src/analysis/effects/expectations.js";
import { within } from "../../src/base/ranges.js";
import { CONFIRMATION_SETTINGS, FULFILL_METHOD } from "../../src/rule-api/support/confirmations.js";
import { isMemberName } from "../../src/syntax/tokens.js";
import { inTest } from "../example.js";
import type { BodyRule } from "../../src/rule-api/rule.js";
import { settingsOf } from "./settings.js";

const MEMBERS = new Set(["fulfill", ...EXPECTATION_PROPERTIES]);

export const fulfill: BodyRule = {
  id: "fulfill",
  summary:
    "Gives PendingConfirmation fulfill() and the settings that a target uses, so that those lines stay as they are.",
  example: inTest(
    "let paid = XCTestExpectation()\nlet receipt = cart.pay { paid.fulfill() }\npaid.isInverted = receipt.isVoid\nwait(for: [paid], timeout: 1)",
    "let paid = PendingConfirmation(allowsExtra: true)\nlet receipt = cart.pay { paid.fulfill() }\npaid.isInverted = receipt.isVoid\nawait confirmation(of: [paid], timeout: 1)",
    { after: " async" },
  ),
  rewrite(draft) {
    const { unit, edits } = draft;
    const members = wordsOf(unit, MEMBERS).filter(isMemberName);
    if (members.length === 0) return;
    const removedUpTo = new Set(edits.filter(({ pieces }) => pieces.length === 0).map(({ end }) => end));
    const settings = expectationsOf(unit).creations.flatMap((one) => settingsOf(one, draft.file).statements);
    const inSettings = new Set(settings.flatMap((setting) => within(members, setting)));
    for (const member of members) {
      const isFulfill = member.text === "fulfill";
      const isGone = isFulfill ? removedUpTo.has(member.end) : inSettings.has(member);
      if (!isGone) draft.need(isFulfill ? FULFILL_METHOD : CONFIRMATION_SETTINGS);
    }
  },
};
