/** The loop: write a draft, build it, run it, and mend it, until every verdict holds. */
import { utimesSync } from "node:fs";
import type { RewriteOptions } from "../options.js";
import type { Workspace } from "../workspace.js";
import { takeBaseline, type Baseline } from "./baseline.js";
import { Bench, type FullRun } from "./bench.js";
import type { Draft, Drafts } from "./drafts.js";
import { labelsIn, type Labels } from "./labels.js";
import { mendBuild } from "./mend-build.js";
import { mendVerdicts } from "./mend-verdicts.js";
import { newWarnings, warningsIn, type Warning } from "./new-warnings.js";
import type { TestName } from "./output/sightings.js";
import { regressionsIn } from "./regressions.js";
import { Repairs } from "./repairs.js";
import { VerifyError } from "./report.js";
import { Roster } from "./roster.js";
import type { Build, Runner } from "./run/runner.js";
import { Tracer } from "./trace.js";
import { keyOf, type TestKey } from "./verdicts.js";

const MOST_ROUNDS = 25;
const AS_THEY_WERE = "The files are as they were.";
const GIVING_UP = `Migrate fewer files at a time to find the cause. ${AS_THEY_WERE}`;

export interface RoundSettings extends Pick<RewriteOptions, "mainActor" | "serialized"> {
  readonly runs: number;
  readonly timeout: number | undefined;
  readonly onStep: (step: string) => void;
}

/** A draft that holds, with one of its runs. */
export interface Proof {
  readonly draft: Draft;
  readonly run: FullRun;
}

/** Makes the next build compile these files, and so repeat their warnings. */
function touch(files: Iterable<string>): void {
  const now = new Date();
  for (const file of files) {
    try {
      utimesSync(file, now, now);
    } catch {
      // A file that we may not touch is one that we do not change.
    }
  }
}

export class Rounds {
  readonly repairs = new Repairs();
  builds = 0;
  private readonly strangers = new Map<TestKey, TestName>();
  /** The files of the targets that change. */
  private readonly watched: ReadonlySet<string>;
  private readonly labels: Labels;
  private oldWarnings: readonly Warning[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly drafts: Drafts,
    private readonly runner: Runner,
    private readonly settings: RoundSettings,
  ) {
    const changed = workspace.targets.filter(({ files }) =>
      files.some((file) => drafts.first.changes.has(file)),
    );
    this.watched = new Set(changed.flatMap(({ files }) => files));
    this.labels = labelsIn(workspace, drafts.original);
  }

  async takeBaseline(): Promise<Baseline> {
    const { runs, onStep, timeout = this.runner.defaultTimeout() } = this.settings;
    const { original } = this.drafts;
    touch(this.watched);
    const build = await this.build("Building the tests as they are", timeout);
    if (!build.hasSucceeded)
      throw new VerifyError(
        `the tests do not build before the migration: ${build.cause}`,
        "Make them build and run first.",
      );
    const tracer = new Tracer(this.workspace, original);
    this.oldWarnings = warningsIn(build.diagnostics, tracer, this.watched);
    const bench = new Bench(
      this.runner,
      new Roster(original.outcome.tests, tracer, new Map(), this.strangers, this.labels),
      timeout,
    );
    const baseline = await takeBaseline(bench, runs, timeout, (run) =>
      onStep(`Running the tests as they are (${run} of ${runs})`),
    );

    for (const [key, verdicts] of baseline.expected) if (verdicts.size > 1) this.repairs.flaky.add(key);
    for (const test of this.drafts.first.outcome.tests) {
      const verdict = test.movedTo && baseline.stoppers.get(keyOf(test))?.verdict;
      const reason = `${verdict === "hung" ? "hangs" : "crashes"} under XCTest already, and would end every Swift Testing run`;
      if (verdict) this.repairs.rollBack([test], reason);
    }
    return baseline;
  }

  async prove(baseline: Baseline): Promise<Proof> {
    const { repairs, drafts } = this;
    for (let round = 1; round <= MOST_ROUNDS; round++) {
      const { keeps, isolationRequests, state } = repairs;
      const draft =
        round === 1 && keeps.tests.size === 0 ? drafts.first : drafts.plan(keeps, isolationRequests);
      drafts.write(draft);
      const { run, fault, advice = GIVING_UP } = await this.examine(draft, baseline, round);
      if (run) return { draft, run };
      if (repairs.state === state) throw new VerifyError(`after the migration ${fault}`, advice);
    }
    throw new VerifyError(`the verdicts still differ after ${MOST_ROUNDS} rounds of repairs`, GIVING_UP);
  }

  private build(step: string, timeout: number): Promise<Build> {
    this.builds++;
    this.settings.onStep(step);
    return this.runner.build(timeout);
  }

  /** Gives a run if all is well. Otherwise it notes its repairs, and says what was wrong. */
  private async examine(
    draft: Draft,
    baseline: Baseline,
    round: number,
  ): Promise<{ run?: FullRun; fault?: string; advice?: string }> {
    const { repairs, runner, settings } = this;
    const timeout = settings.timeout ?? runner.defaultTimeout(baseline.seconds.slowest);
    const tracer = new Tracer(this.workspace, draft);
    const build = await this.build(
      round === 1 ? "Building the migrated tests" : `Building with repairs (round ${round})`,
      timeout,
    );
    if (!build.hasSucceeded) {
      mendBuild(
        build.diagnostics.filter(({ severity }) => severity === "error"),
        { draft, tracer, repairs },
        settings,
      );
      // A file that compiled would not repeat its warnings.
      touch(warningsIn(build.diagnostics, tracer, this.watched).map(({ diagnostic }) => diagnostic.file));
      return { fault: `the tests do not build: ${build.cause}` };
    }

    const { expected, stoppers } = baseline;
    const roster = new Roster(draft.outcome.tests, tracer, expected, this.strangers, this.labels);
    const bench = new Bench(runner, roster, timeout, {
      only: runner.isFiltered ? [...expected.keys()] : undefined,
      skip: stoppers,
    });
    const runs: FullRun[] = [];
    while (runs.length < settings.runs && (runs.at(-1)?.isComplete ?? true)) {
      settings.onStep(`Running the migrated tests (${runs.length + 1} of ${settings.runs})`);
      runs.push(await bench.runAll());
    }
    settings.onStep("Comparing verdicts");
    // `LinuxMain.swift` runs only the tests that it lists. Once it is gone, those that it forgot run too.
    const mayAppear = this.workspace.entryPoints.some((path) => draft.changes.has(path));
    const regressions = (await regressionsIn(runs, bench, expected, repairs.flaky)).filter(
      ({ was, now }) => !(mayAppear && was === undefined && (now === "passed" || now === "skipped")),
    );
    await mendVerdicts(regressions, {
      draft,
      bench,
      expected,
      repairs,
      runs: settings.runs,
      options: settings,
    });

    const files = new Set([
      ...this.watched,
      ...[...draft.changes.values()].filter(({ targets }) => targets).map(({ path }) => path),
    ]);
    const warnings = newWarnings(this.oldWarnings, warningsIn(build.diagnostics, tracer, files));
    mendBuild(warnings, { draft, tracer, repairs }, settings);
    touch(warnings.map(({ file }) => file));

    const fault = regressions[0]
      ? `${regressions[0].key} has another verdict`
      : warnings[0]
        ? `there is a new warning: ${warnings[0].message}`
        : unexplainedFault(runs, baseline);
    if (!fault) return { run: runs.reduce((a, b) => (b.seconds < a.seconds ? b : a)) };
    const mayBeSlow = regressions.length === 0 && runs.some(({ hasTimedOut }) => hasTimedOut);
    return mayBeSlow ? { fault, advice: adviceForSlowRun(timeout, mayAppear) } : { fault };
  }
}

function adviceForSlowRun(timeout: number, hasMoreTests: boolean): string {
  const cause = hasMoreTests ? "The tests that LinuxMain.swift left out now run too. " : "";
  return `${cause}Allow more than ${Math.round(timeout)} seconds with --verify-timeout, or migrate fewer files at a time. ${AS_THEY_WERE}`;
}

/** What is wrong with runs in which every test has its old verdict. */
function unexplainedFault(runs: readonly FullRun[], baseline: Baseline): string | undefined {
  const cutShort = runs.find(({ isComplete }) => !isComplete);
  if (cutShort) return `the run ${cutShort.hasTimedOut ? "hangs" : "crashes"} outside any test`;
  const failsByItself = ({ hasSucceeded, results }: FullRun): boolean =>
    !hasSucceeded &&
    [...results.values()].every(({ verdict }) => verdict === "passed" || verdict === "skipped");
  return baseline.hasSucceeded && runs.some(failsByItself)
    ? "the run fails although no test does"
    : undefined;
}
