/** Hands one workspace to `--verify`, with the engine bound to it. */
import { testsReaching } from "../engine.js";
import type { CheckedOptions } from "../project/checked-options.js";
import type { Site } from "../project/discover.js";
import type { Planner as SitePlanner } from "../project/site-plan.js";
import type { Planner } from "./drafts.js";
import { verify, type Verification, type VerifyOptions } from "./verify.js";

export function verifySite(
  { workspace }: Site,
  plan: SitePlanner,
  { rewrite, cwd }: CheckedOptions,
  options: VerifyOptions,
): Promise<Verification> {
  const planner: Planner = {
    plan: (sources, isolationRequests) => plan({ ...rewrite, isolationRequests }, [], sources),
    testsReaching: (sources, file, name) => testsReaching(workspace, sources, file, name),
  };
  const { mainActor, serialized } = rewrite;
  return verify({ ...options, workspace, sources: plan.sources, planner, cwd, mainActor, serialized });
}
