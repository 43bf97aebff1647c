/** The planning of one group of targets, as plain data that any thread can be handed. */
import { planGroup, type GroupOutcome, type Planning } from "../engine/engine.js";
import type { TargetGroup } from "../analysis/units/groups.js";
import { Libraries } from "../analysis/libraries/library-facts.js";
import type { RewriteOptions } from "../base/options.js";
import type { KeepRequest } from "../base/outcome.js";
import { bytesIn, SourceFiles } from "../workspace/sources.js";
import type { Workspace } from "../base/workspace.js";

/** What the jobs of one workspace share. */
export interface JobContext {
  readonly workspace: Workspace;
  readonly writable: ReadonlySet<string>;
  readonly options: RewriteOptions;
  readonly keepRequests: readonly KeepRequest[];
  readonly checked: Planning["checked"];
}

export interface Job {
  readonly setting: JobContext;
  readonly group: TargetGroup;
  readonly files: number;
  readonly bytes: number;
}

export function jobFor(group: TargetGroup, setting: JobContext): Job {
  const paths = [...new Set(group.flat().flatMap(({ files }) => files))];
  return { setting, group, files: paths.length, bytes: bytesIn(paths) };
}

/** Does one thread's jobs. Those that follow each other in one workspace share what is known of its libraries. */
export class JobRunner {
  private readonly files = new SourceFiles();
  private last: { readonly setting: JobContext; readonly libraries: Libraries } | undefined;

  run({ setting, group }: Job, onProgress: (share: number) => void): GroupOutcome {
    const { workspace, writable, options, keepRequests, checked } = setting;
    const sources = this.files.writableAt(writable);
    if (this.last?.setting !== setting) this.last = { setting, libraries: new Libraries(workspace, sources) };
    const { libraries } = this.last;
    const outcome = planGroup(
      group,
      { workspace, sources, libraries, options, keepRequests, checked },
      onProgress,
    );
    this.files.forget();
    return outcome;
  }
}
