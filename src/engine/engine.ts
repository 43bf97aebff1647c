/** From a workspace to its outcome: index, draft, plan, rewrite and check. It reads files only through `Sources`. */
import { basename } from "node:path";
import { anchoredIn } from "../../rules/helpers/test-case-namespace.js";
import { analyse, type Analysis } from "../analysis/analysis.js";
import { Libraries, type UnreadableFile } from "../analysis/libraries/library-facts.js";
import { blocker, type Blocker, type Blockers } from "../analysis/reasons.js";
import { letCross } from "../analysis/testing-use.js";
import { groupTargets, type TargetGroup } from "../analysis/units/groups.js";
import { buildIndex, linkGroup, parseGroup } from "../analysis/units/index.js";
import { familyOf, type Unit } from "../analysis/units/units.js";
import { compactMap } from "../base/lists.js";
import { DEFAULT_REWRITE_OPTIONS, type RewriteOptions } from "../base/options.js";
import type { FileChange, Finding, JoinedSuite, KeepRequest, Outcome, TestRecord } from "../base/outcome.js";
import { fileFinding } from "../base/problems.js";
import type { Sources, Target, Workspace } from "../base/workspace.js";
import { crossingHelpers } from "../plan/crossing-helpers.js";
import { guardLineNumbers } from "../plan/line-numbers.js";
import { guardOtherRunners } from "../plan/other-runners.js";
import { dependsOnOthers, guardOutsideFocus } from "../plan/outside-focus.js";
import { makePlan } from "../plan/plan.js";
import { successionsIn, type Succession } from "../plan/successions.js";
import { Twins } from "../plan/twins.js";
import { guardUnreadable, unreadableCodeUnderTest } from "../plan/unreadable.js";
import { LineIndex, withLineFeeds } from "../syntax/lines.js";
import { blockersOf } from "./blockers.js";
import { changesOf, type Rewritten } from "./changes.js";
import { applyPlan, draft } from "./context.js";
import { withoutEntryPoints } from "./entry-points.js";
import { syntaxFailureOf } from "./failures.js";
import { afterJoining, joinSuccessors } from "./joining.js";
import { generatedFileNotes } from "./lint/generated-files.js";
import { silentAssertions } from "./lint/silent-assertions.js";
import { unawaitedConfirmations } from "./lint/unawaited-confirmations.js";
import { modernize } from "./modernize/index.js";
import { resultsOf } from "./results.js";
import { planWithSpecs } from "./specs.js";
import { analyseFor } from "./spot-check.js";
import { unusedLibraryNotes } from "./unused-libraries.js";

export interface GroupOutcome {
  readonly changes: readonly FileChange[];
  readonly findings: readonly Finding[];
  readonly tests: readonly TestRecord[];
  readonly serialTargets: readonly string[];
  readonly joined: readonly JoinedSuite[];
}

/** The outcome before any halves are joined. */
type Migrated = Omit<GroupOutcome, "joined"> & { readonly successions: readonly Succession[] };

/** What the groups of one workspace are planned with. */
export interface Planning {
  readonly workspace: Workspace;
  readonly sources: Sources;
  readonly libraries: Libraries;
  readonly options: RewriteOptions;
  readonly keepRequests: readonly KeepRequest[];
  /** For a check of single files, those files. Nothing that the outcome says of any other holds then. */
  readonly checked?: ReadonlySet<string> | undefined;
}

/** About how much of a group's time has gone when each stage ends. */
const SHARES = { parsed: 0.3, analysed: 0.45, drafted: 0.65, planned: 0.8, rewritten: 0.9, done: 1 } as const;

/** The trees of so much text fill hundreds of megabytes, which the collector would be late to free. */
const VAST_TEXT = 10_000_000;

function collectIfVast(texts: readonly string[]): void {
  if (texts.reduce((sum, { length }) => sum + length, 0) > VAST_TEXT) globalThis.gc?.();
}

function errorFinding({ path, text, problem, offset }: UnreadableFile): Finding {
  return {
    kind: "error",
    rule: "unreadable-file",
    file: path,
    ...new LineIndex(withLineFeeds(text)).positionOf(offset),
    message: problem,
    advice: "The file is left as it is.",
  };
}

function tooDeepFinding({ name, folder }: Target): Finding {
  const message = `the calls or values of ${name} form a chain that is thousands long, which is past the limit`;
  return fileFinding("error", "unreadable-file", folder, message, "The target is left as it is.");
}

/** With an entry point that must stay, SwiftPM on Linux would run no moved test, and say nothing. */
function entryPointBlockers({ workspace, graph }: Analysis, sources: Sources): [Unit, Blocker][] {
  const fixed = workspace.entryPoints.find((path) => !sources.read(path).isWritable);
  const reason = `would no longer run on Linux, because ${basename(fixed ?? "")} is outside the given paths`;
  return fixed
    ? graph.units
        .filter(({ role }) => role === "test")
        .map((test) => [test, blocker("outside-paths", reason, test.head.keyword)])
    : [];
}

/** What earlier attempts at a group have shown about its files. */
interface Setbacks {
  /** The files that we would break, each with the problem. Their code stays, and so does all that depends on it. */
  readonly problems: Map<string, string>;
  /** Those that we would break even so. */
  readonly leftAlone: Set<string>;
}

/** It holds nothing of the trees, which are freed before the new texts are parsed. */
type Attempt = Migrated & Rewritten;

/** Nothing where a focus turns out to be too little. */
function migrateGroup(
  analysis: Analysis,
  planning: Planning,
  setbacks: Setbacks,
  reach: (share: number) => void,
): Attempt | undefined {
  const { workspace, options, sources, keepRequests } = planning;
  const { problems, leftAlone } = setbacks;
  const { index, graph } = analysis;
  const twins = new Twins(analysis);
  const forced = new Map(entryPointBlockers(analysis, sources));
  const lineBound: Blockers = new Map();
  const pinned = [
    ...guardLineNumbers(analysis, lineBound),
    ...guardUnreadable(index, forced),
    ...guardOtherRunners(analysis, forced),
    ...anchoredIn(analysis),
    ...guardOutsideFocus(analysis, forced),
  ];
  for (const unit of problems.size > 0 ? graph.units : []) {
    const problem = problems.get(unit.file.source.path);
    if (problem === undefined) continue;
    forced.set(
      unit,
      blocker("rewrite-failed", `is in a file whose rewrite failed (${problem})`, unit.head.keyword),
    );
    pinned.push(unit);
  }
  const drafted = draft(analysis);
  reach(SHARES.drafted);
  const blockers = new Map([...lineBound, ...blockersOf(drafted, twins, keepRequests), ...forced]);
  const plan = makePlan(analysis, blockers, pinned, twins);
  if (dependsOnOthers(analysis, plan, blockers, twins)) return undefined;
  const crossing = index.focus ? [] : crossingHelpers(analysis, plan);
  if (crossing.length > 0) {
    letCross(crossing);
    return migrateGroup(analyse(index, workspace, options), planning, setbacks, reach);
  }
  const context = applyPlan(drafted, plan, twins);
  reach(SHARES.planned);
  const { tests, findings, serialTargets } = resultsOf(context);
  const lint = [...silentAssertions(analysis), ...unawaitedConfirmations(graph.units)];
  // Memory peaks from here on, so the new texts should go where the leftovers of all that were.
  collectIfVast(index.modules.flatMap(({ files }) => files.map(({ source }) => source.text)));
  const rewritten = changesOf(context, twins, sources, leftAlone);
  const errors = [
    ...index.broken.filter(({ isWritable }) => isWritable),
    ...unreadableCodeUnderTest(index),
  ].map(errorFinding);
  return {
    ...rewritten,
    tests,
    serialTargets,
    successions: successionsIn(analysis, twins),
    findings: [...errors, ...findings, ...generatedFileNotes(rewritten.edited), ...lint],
  };
}

function attempt(
  group: TargetGroup,
  planning: Planning,
  setbacks: Setbacks,
  reach: (share: number) => void,
): Attempt {
  const { workspace, sources, libraries, options, checked } = planning;
  const fileCount = group.flat().reduce((sum, { files }) => sum + files.length, 0);
  let parsed = 0;
  const onFile = (): void => reach((SHARES.parsed * ++parsed) / fileCount);
  const trees = parseGroup(group, { sources, libraries, onFile });
  try {
    const focused = checked && analyseFor(checked, trees, workspace, options);
    const result = focused && migrateGroup(focused, planning, setbacks, reach);
    // Whether an earlier run's half takes its class's name depends on all the files.
    if (result?.successions.every(({ file }) => !checked?.has(file))) return { ...result, successions: [] };
    const analysis = analyse(linkGroup(trees), workspace, options);
    reach(SHARES.analysed);
    return migrateGroup(analysis, planning, setbacks, reach) as Attempt;
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    const findings = group.flat().map(tooDeepFinding);
    return { changes: [], edited: [], failures: [], tests: [], serialTargets: [], successions: [], findings };
  }
}

/** `onProgress` is told the share of the work that is done, which only grows. */
export function planGroup(
  group: TargetGroup,
  planning: Planning,
  onProgress?: (share: number) => void,
): GroupOutcome {
  let done = 0;
  const reach = (share: number): void => onProgress?.((done = Math.max(done, share)));
  const { successions, ...outcome } = planWithSpecs(group, planning, (inputs) =>
    // Specs are planned from other texts, and again for each example that stays, so all of those count.
    planTests(group, inputs.sources === planning.sources ? inputs : { ...inputs, checked: undefined }, reach),
  );
  const { changes, notes, joined } = joinSuccessors(group, planning, outcome.changes, successions);
  const tests = outcome.tests.map((test) => afterJoining(test, joined));
  return { ...outcome, changes, tests, joined, findings: [...outcome.findings, ...notes] };
}

function planTests(group: TargetGroup, planning: Planning, reach: (share: number) => void): Migrated {
  const setbacks: Setbacks = { problems: new Map(), leftAlone: new Set() };
  for (;;) {
    const { edited, failures: conflicts, ...outcome } = attempt(group, planning, setbacks, reach);
    reach(SHARES.rewritten);
    collectIfVast(edited.map(({ before = "" }) => before));
    const failures = [...conflicts, ...compactMap(edited, syntaxFailureOf)];
    if (failures.length === 0) {
      reach(SHARES.done);
      return outcome;
    }
    for (const { path, problem } of failures) {
      if (setbacks.problems.has(path)) setbacks.leftAlone.add(path);
      else setbacks.problems.set(path, problem);
    }
  }
}

/** Makes one outcome of all a workspace's groups, with the changes that concern them all. */
export function joinGroups(
  groups: readonly GroupOutcome[],
  workspace: Workspace,
  sources: Sources,
  options: RewriteOptions,
): Outcome {
  const migrated: Outcome = {
    changes: groups.map(({ changes }) => changes).filter((changes) => changes.length > 0),
    findings: [
      ...groups.flatMap(({ findings }) => findings),
      ...unusedLibraryNotes(
        groups.flatMap(({ changes }) => changes),
        workspace,
        sources,
      ),
    ],
    serialTargets: groups.flatMap(({ serialTargets }) => serialTargets),
    joined: groups.flatMap(({ joined }) => joined),
    tests: groups.flatMap(({ tests }) => tests),
  };
  const outcome = withoutEntryPoints(migrated, workspace, sources);
  return options.modernize || options.mergeTests ? modernize(outcome, workspace, sources, options) : outcome;
}

/** The XCTest tests that reach a declaration of `file`, named as it is now or as a migration would name it. */
export function testsReaching(
  workspace: Workspace,
  sources: Sources,
  file: string,
  name: string,
): Pick<TestRecord, "target" | "suite" | "name">[] {
  const libraries = new Libraries(workspace, sources);
  return groupTargets(workspace, sources).flatMap((group) => {
    const index = buildIndex(group, { sources, libraries, onFile: () => undefined });
    const units = index.graph.units.filter((unit) => unit.file.source.path === file);
    const twins =
      units.length > 0 ? new Twins(analyse(index, workspace, DEFAULT_REWRITE_OPTIONS)) : undefined;
    const isNamed = (unit: Unit): boolean =>
      unit.name === name ||
      (unit.heads ? name.startsWith(`${unit.name}Suite`) : twins?.nameFor(unit) === name);
    return [...index.graph.reaching(units.filter(isNamed))]
      .filter(({ role }) => role === "test")
      .flatMap((test) =>
        (test.block ? familyOf(test.block.type) : []).flatMap((suite) =>
          suite.module.targets.map((target) => ({ target: target.name, suite: suite.name, name: test.name })),
        ),
      );
  });
}
