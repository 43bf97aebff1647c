/** Plans one workspace, together with the projects and test plans around it. */
import { planMigration } from "../engine.js";
import type { RewriteOptions } from "../options.js";
import type { Finding, KeepRequest, Outcome } from "../outcome.js";
import type { Sources } from "../workspace.js";
import type { Site } from "./discover.js";
import { fileFinding } from "./problems.js";
import { isReadOnly, type SourceFiles } from "./sources.js";

export interface PlanningContext {
  readonly files: SourceFiles;
  /** False for a check, which a read-only checkout must not quiet. */
  readonly mindsReadOnly: boolean;
  readonly onProgress?: (done: number, total: number) => void;
}

/** Can be called again, even after a write: each call starts from the text that the first one read. */
export interface Planner {
  (options: RewriteOptions, keepRequests?: readonly KeepRequest[], sources?: Sources): Outcome;
  /** What a call reads unless it is given other texts. */
  readonly sources: Sources;
}

export async function plannerFor(
  site: Site,
  { files, mindsReadOnly, onProgress }: PlanningContext,
): Promise<Planner> {
  const { workspace, writable } = site;
  const xcode = site.hasSurroundings ? await import("../xcode/index.js") : undefined;
  const readOnly = new Set([...writable].filter((path) => mindsReadOnly && isReadOnly(path)));
  const findings: Finding[] = [...readOnly]
    .filter((path) => files.read(path).text.includes("XCT"))
    .map((path) =>
      fileFinding("error", "read-only-file", path, "the file is read-only, so it is left as it is"),
    );
  const sources: Sources = {
    read: (path) => ({ ...files.read(path), isWritable: writable.has(path) && !readOnly.has(path) }),
    exists: (path) => files.exists(path),
  };
  const plan = (
    options: RewriteOptions,
    keepRequests: readonly KeepRequest[] = [],
    texts = sources,
  ): Outcome => {
    const requests = [...(xcode?.keepRequestsFor(workspace, options) ?? []), ...keepRequests];
    const planned = planMigration(workspace, texts, options, requests, onProgress);
    const outcome = xcode?.followMoves(workspace, planned) ?? planned;
    return { ...outcome, findings: [...findings, ...outcome.findings] };
  };
  return Object.assign(plan, { sources });
}
