/** Makes a helper fail the tests of both libraries, where twins of it and its callers would rename too many calls. */
import { isLetCross } from "../../src/analysis/testing-use.js";
import type { Unit } from "../../src/analysis/units/units.js";
import { NONE } from "../../src/base/lists.js";
import { replace, type Edit } from "../../src/edit/edits.js";
import type { Planned } from "../../src/rule-api/suite-draft.js";
import { FAIL_TEST } from "../../src/rule-api/support/assertions.js";
import { useFunction } from "../../src/rule-api/support/naming.js";

export function reportsToBoth(unit: Unit, { analysis }: Planned): boolean {
  return isLetCross(unit) && !analysis.workspace.assertionsCross;
}

/** Each of its symbols is an `XCTFail`. */
export function bothLibrariesEdits(unit: Unit, context: Planned): readonly Edit[] {
  if (!reportsToBoth(unit, context)) return NONE;
  const name = useFunction(FAIL_TEST, "failTest", context.draftOf(unit));
  return unit.symbols.map((token) => replace(token, name));
}
