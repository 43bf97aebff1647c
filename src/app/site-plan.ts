/** Plans one workspace, together with the projects and test plans around it. */
import { entryPointRequests } from "../../rules/quick/entry-point.js";
import { joinGroups, planGroup, type GroupOutcome } from "../engine/engine.js";
import { Libraries } from "../analysis/libraries/library-facts.js";
import { groupTargets } from "../analysis/units/groups.js";
import type { RewriteOptions } from "../base/options.js";
import type { Finding, KeepRequest, Outcome } from "../base/outcome.js";
import { jobFor, type Job } from "./job.js";
import type { Sources } from "../base/workspace.js";
import type { Site } from "../workspace/discover.js";
import { fileFinding } from "../base/problems.js";
import { isReadOnly, type SourceFiles } from "../workspace/sources.js";

export interface PlanningContext {
  readonly files: SourceFiles;
  /** False for a check, which a read-only checkout must not quiet. */
  readonly mindsReadOnly: boolean;
}

/** A plan whose groups of targets are yet to be worked out, on any thread. */
export interface SplitPlan {
  readonly jobs: readonly Job[];
  /** Takes the outcomes of the jobs, in their order. */
  readonly join: (groups: readonly GroupOutcome[]) => Outcome;
}

/** Can be called again, even after a write: each call starts from the text that the first one read. */
export interface Planner {
  (options: RewriteOptions, keepRequests?: readonly KeepRequest[], sources?: Sources): Outcome;
  /** What a call reads unless it is given other texts. */
  readonly sources: Sources;
  split(options: RewriteOptions): SplitPlan;
}

export async function plannerFor(site: Site, { files, mindsReadOnly }: PlanningContext): Promise<Planner> {
  const xcode = site.hasSurroundings ? await import("../workspace/xcode/index.js") : undefined;
  const workspace = xcode?.withSurroundings(site.workspace) ?? site.workspace;
  const readOnly = new Set([...site.writable].filter((path) => mindsReadOnly && isReadOnly(path)));
  const findings: Finding[] = [...readOnly]
    .filter((path) => files.read(path).text.includes("XCT"))
    .map((path) =>
      fileFinding("error", "read-only-file", path, "the file is read-only, so it is left as it is"),
    );
  const writable = new Set([...site.writable, ...site.assumed].filter((path) => !readOnly.has(path)));
  const sources = files.writableAt(writable);
  const requestsFor = (options: RewriteOptions): KeepRequest[] =>
    xcode?.keepRequestsFor(site.workspace, options) ?? [];
  const isReported = ({ file }: { file: string }): boolean => !site.assumed.has(file);
  const completed = (planned: Outcome): Outcome => {
    const outcome = xcode?.followMoves(site.workspace, planned) ?? planned;
    const tests = outcome.tests.filter(isReported);
    const notes = mindsReadOnly && tests.some(({ movedTo }) => movedTo) ? site.notes : [];
    const errors = xcode?.unreadablePlanErrors(site.workspace) ?? [];
    return {
      ...outcome,
      tests,
      changes: outcome.changes.map((group) => group.filter(({ path }) => isReported({ file: path }))),
      findings: [...findings, ...errors, ...notes, ...outcome.findings.filter(isReported)],
    };
  };

  const requestsAfter = (planned: Outcome, texts: Sources): KeepRequest[] => [
    ...(xcode?.filterRequests(site.workspace, planned.tests) ?? []),
    ...(xcode?.unmatchedEntryRequests(site.workspace, planned.tests) ?? []),
    ...(xcode?.joinRequests(site.workspace, planned.joined ?? []) ?? []),
    ...entryPointRequests(workspace, texts, planned.tests),
  ];
  const groups = groupTargets(workspace, sources);
  /**
   * Plans each group that has no outcome yet. A group is planned again while a script's filter, or the removal of an
   * entry point, would lose one of its tests.
   */
  const settled = (
    known: readonly GroupOutcome[],
    options: RewriteOptions,
    kept: readonly KeepRequest[],
    texts: Sources,
  ): Outcome => {
    const libraries = new Libraries(workspace, texts);
    const all = texts === sources ? groups : groupTargets(workspace, texts);
    for (let outcomes: readonly (GroupOutcome | undefined)[] = known, asked = kept; ;) {
      const keepRequests = [...requestsFor(options), ...asked];
      const planning = { workspace, sources: texts, libraries, options, keepRequests };
      const planned = all.map((group, at) => outcomes[at] ?? planGroup(group, planning));
      const joined = joinGroups(planned, workspace, texts, options);
      const before = new Set(asked.map((request) => JSON.stringify(request)));
      const more = requestsAfter(joined, texts).filter((request) => !before.has(JSON.stringify(request)));
      if (more.length === 0) return completed(joined);
      const targets = new Set(more.map(({ target }) => target));
      outcomes = all.map((group, at) =>
        group.flat().some(({ name }) => targets.has(name)) ? undefined : planned[at],
      );
      asked = [...asked, ...more];
    }
  };
  const plan = (options: RewriteOptions, kept: readonly KeepRequest[] = [], texts = sources): Outcome =>
    settled([], options, kept, texts);
  const split = (options: RewriteOptions): SplitPlan => {
    const isFocused = site.assumed.size > 0 && !options.modernize && !options.mergeTests;
    const checked = isFocused ? site.writable : undefined;
    const setting = { workspace, writable, options, keepRequests: requestsFor(options), checked };
    return {
      jobs: groups.map((group) => jobFor(group, setting)),
      join(outcomes) {
        if (!isFocused) return settled(outcomes, options, [], sources);
        const joined = joinGroups(outcomes, workspace, sources, options);
        // What a filter must become depends on all the tests that move.
        return requestsAfter(joined, sources).length > 0 ? plan(options) : completed(joined);
      },
    };
  };
  return Object.assign(plan, { sources, split });
}
