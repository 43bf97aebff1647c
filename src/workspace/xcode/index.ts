/**
 * Xcode projects and the files around a workspace. Discover with `discoverXcode` or `discoverGenerated`. Then, for a
 * workspace of any kind, plan `withSurroundings` with `keepRequestsFor` and `filterRequests`, and `followMoves`.
 */
import type { Workspace } from "../../base/workspace.js";
import { objectiveCHelpers } from "./objective-c.js";
import { withSerialRuns } from "./serial-runs.js";
import { Surroundings } from "./surroundings.js";

export { discoverGenerated, discoverXcode } from "./discover.js";
export { filterRequests } from "./filters.js";
export { followMoves } from "./follow-moves.js";
export {
  joinRequests,
  keepRequestsFor,
  unmatchedEntryRequests,
  unreadablePlanErrors,
} from "./keep-requests.js";
export { XcodeProjectError } from "./project.js";

/** The workspace with what only the files around it show. */
export function withSurroundings(workspace: Workspace): Workspace {
  const surroundings = Surroundings.of(workspace);
  const turnsCrossingOff = ({ text }: { text: string }): boolean =>
    /XCTEST_INTEROP_MODE\W+(?:value\W+)?(?!complete|strict|value)\w/.test(text);
  return {
    ...withSerialRuns(workspace),
    objectiveCHelpers: objectiveCHelpers(surroundings.sourcesInC()),
    assertionsCross:
      workspace.assertionsCross &&
      ![...surroundings.scripts(), ...surroundings.testPlans()].some(turnsCrossingOff),
  };
}
