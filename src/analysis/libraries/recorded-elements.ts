/** RxTest's `XCTAssertRecordedElements`, whether or not its source is in reach. */
import { callNamedBy, unlabelledIn } from "../../syntax/node-queries.js";
import { findToken, words } from "../../syntax/tokens.js";
import type { Token } from "../../syntax/tree.js";
import { isSymbolOf, referencesIn, wordsOf, type Unit } from "../units/units.js";
import { adopt } from "./adopted.js";
import { isInRxTest } from "./rx-events.js";

const NAME = words("XCTAssertRecordedElements");

/** A stop event has no element, and a `nil` among the expected ones would match it. */
export function adoptRecordedElements(units: readonly Unit[]): void {
  for (const unit of units) {
    const isRxTests = (token: Token): boolean =>
      isSymbolOf(unit, token) || referencesIn(unit, token).some(({ targets }) => targets.every(isInRxTest));
    for (const name of wordsOf(unit, NAME).filter(isRxTests)) {
      const call = callNamedBy(name);
      const [, elements] = call ? unlabelledIn(call) : [];
      if (elements && !findToken(elements, ({ text }) => text === "nil" || text === "none"))
        adopt(name, unit, false);
    }
  }
}
