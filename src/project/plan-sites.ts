/** Plans the workspaces of a run, as many at a time as may be. */
import type { GroupOutcome } from "../engine.js";
import type { Progress } from "../migration.js";
import type { Outcome } from "../outcome.js";
import { runJobs } from "../threads/run-jobs.js";
import type { CheckedOptions } from "./checked-options.js";
import type { Site } from "./discover.js";
import { isWithin } from "./paths.js";
import { testFilesOf } from "./project.js";
import { plannerFor, type PlanningContext, type SplitPlan } from "./site-plan.js";
import { bytesIn } from "./sources.js";

function testFilesIn({ workspace }: Site): string[] {
  return [...new Set(testFilesOf(workspace))];
}

/** Whether writing `earlier` could change a file that planning `site` reads. */
function dependsOn({ workspace }: Site, earlier: Site): boolean {
  return (
    isWithin(earlier.workspace.root, workspace.root) ||
    workspace.targets.some(({ files }) => files.some((file) => earlier.writable.has(file)))
  );
}

/** Runs of sites, in order, of which none depends on another. */
function batchesOf(sites: readonly Site[]): Site[][] {
  const batches: Site[][] = [];
  for (const site of sites) {
    const batch = batches.at(-1);
    if (batch && !batch.some((earlier) => dependsOn(site, earlier))) batch.push(site);
    else batches.push([site]);
  }
  return batches;
}

/** Yields each site's outcome in order. The caller may write one before it asks for the next. */
export async function* planSites(
  sites: readonly Site[],
  { mode, rewrite, threads }: CheckedOptions,
  context: PlanningContext,
  onProgress?: (progress: Progress) => void,
): AsyncGenerator<{ site: Site; outcome: Outcome }> {
  const paths = sites.flatMap(testFilesIn);
  const bytes = onProgress ? bytesIn(paths) : 0;
  let done = 0;
  onProgress?.({ done, total: paths.length, bytes });
  for (const batch of mode === "write" ? batchesOf(sites) : [sites]) {
    const plans = new Map<Site, SplitPlan>();
    for (const site of batch) {
      plans.set(site, (await plannerFor(site, context)).split(rewrite));
      context.files.forget();
    }
    const jobs = [...plans.values()].flatMap((plan) => plan.jobs);
    const count = batch.flatMap(testFilesIn).length;
    const outcomes = await runJobs(jobs, threads, (share) =>
      onProgress?.({ done: done + Math.floor(count * share), total: paths.length, bytes }),
    );
    done += count;
    for (const [site, { jobs: own, join }] of plans) {
      yield { site, outcome: join(own.map((job) => outcomes.get(job) as GroupOutcome)) };
      context.files.forget();
    }
  }
}
