/** What a run of the tests has shown a suite to need. */
import type { IsolationRequest, RewriteOptions } from "../base/options.js";
import type { NamedType } from "./units/units.js";

/** It completes "CartTests …". Absent where no run has asked. */
export function requestedReason(
  need: IsolationRequest["need"],
  { name, module }: NamedType,
  { isolationRequests }: RewriteOptions,
): string | undefined {
  const request = isolationRequests.find(
    (one) =>
      one.need === need && one.suite === name && module.targets.some((target) => target.name === one.target),
  );
  return request && `needs it in a run (${request.evidence})`;
}
