/** Migrates one workspace on disk, and keeps the result only if its tests show that it holds. */
import { groupBy } from "../base/multimap.js";
import type { Outcome, TestRecord } from "../base/outcome.js";
import { checkUsable, baselineOf, type Baseline } from "./baseline.js";
import type { Draft } from "./drafts.js";
import { labelsIn, type Labels } from "./labels.js";
import { notesOn, VERIFY_RULES } from "./notes.js";
import type { TestName } from "./output/test-results.js";
import { regressionsIn } from "./regressions.js";
import { repairVerdicts } from "./repair-verdicts.js";
import { VerifyError, type VerdictCounts, type VerifyOptions, type VerifyReport } from "./report.js";
import { Rounds, type Fault, type RoundsRequest } from "./rounds.js";
import { CommandError } from "./run/command.js";
import type { Driver } from "./run/driver.js";
import { SwiftTest } from "./run/swift-test.js";
import { TestCommand } from "./run/test-command.js";
import { TestMatcher } from "./test-matcher.js";
import { TestRunner, type FullRun } from "./test-runner.js";
import { Tracer } from "./trace.js";
import { keyOf, type TestKey, type Verdict } from "./verdicts.js";

const DEFAULT_RUNS = 3;

export interface VerifyRequest extends RoundsRequest, Omit<VerifyOptions, "onProgress"> {
  /** Where `testCommand` runs. */
  readonly cwd: string;
}

export interface Verification {
  /** What is on disk now. */
  readonly outcome: Outcome;
  readonly report: VerifyReport;
}

function driverFor(
  { workspace, testCommand, testArguments = [], cwd }: VerifyRequest,
  rounds: Rounds,
): Driver {
  const targets = workspace.targets.map(({ name }) => name);
  if (testCommand) return new TestCommand(testCommand, testArguments, targets, rounds.settingsIn(cwd));
  if (workspace.kind === "package") return new SwiftTest(testArguments, rounds.settingsIn(workspace.root));
  const advice = "Say how to run them, as in --test-command 'xcodebuild test -scheme App'.";
  throw new VerifyError("these tests are not in a Swift package", advice);
}

function countsOf(verdicts: readonly (Verdict | undefined)[], seconds: number): VerdictCounts {
  const [passed = 0, skipped = 0] = ["passed", "skipped"].map(
    (it) => verdicts.filter((verdict) => verdict === it).length,
  );
  const failed = verdicts.length - passed - skipped;
  return { total: verdicts.length, passed, failed, skipped, seconds: Math.round(seconds * 100) / 100 };
}

/** A file that several targets compile gives each the same tests. The copy that ran stands for all. */
function oncePerFile(tests: readonly TestRecord[], { expected }: Baseline): TestRecord[] {
  const copies = groupBy(tests, ({ file, line, suite, name }) => [file, line, suite, name].join("\0"));
  return [...copies.values()].flatMap(
    (same) => same.find((test) => expected.has(keyOf(test))) ?? same.slice(0, 1),
  );
}

/** What is wrong with runs in which every test has its old verdict. */
function unexplainedFault(runs: readonly FullRun[], baseline: Baseline): string | undefined {
  const cutShort = runs.find(({ isComplete }) => !isComplete);
  if (cutShort) return `the run ${cutShort.hasTimedOut ? "hangs" : "crashes"} outside any test`;
  const failsByItself = ({ hasSucceeded, verdicts }: FullRun): boolean =>
    !hasSucceeded &&
    [...verdicts.values()].every(({ verdict }) => verdict === "passed" || verdict === "skipped");
  return baseline.hasSucceeded && runs.some(failsByItself)
    ? "the run fails although no test does"
    : undefined;
}

class Verifier {
  private readonly unplanned = new Map<TestKey, TestName>();
  private readonly labels: Labels;
  private readonly driver: Driver;
  private readonly runs: number;
  private lastRuns: FullRun[] = [];

  constructor(
    private readonly request: VerifyRequest,
    private readonly rounds: Rounds,
  ) {
    this.labels = labelsIn(request.workspace, rounds.drafts.original);
    this.driver = driverFor(request, rounds);
    this.runs = request.runs ?? DEFAULT_RUNS;
  }

  /** Repeats the run, since only that shows which tests are flaky already. */
  async takeBaseline(): Promise<Baseline> {
    const { rounds, driver, request } = this;
    const { original, first } = rounds.drafts;
    const { timeout = driver.defaultTimeout() } = request;
    const { hasSucceeded, cause } = await rounds
      .buildOriginal(() => driver.build(timeout))
      .catch((error: unknown) => {
        if (!(error instanceof CommandError)) throw error;
        throw new VerifyError(`--verify needs a Swift toolchain, and ${error.message}`, VERIFY_RULES.verify);
      });
    if (!hasSucceeded)
      throw new VerifyError(
        `the tests do not build before the migration: ${cause}`,
        "Make them build and run first.",
      );
    const tracer = new Tracer(request.workspace, original);
    const matcher = new TestMatcher(original.outcome.tests, tracer, new Map(), this.unplanned, this.labels);
    const runs = await this.repeat("the tests as they are", new TestRunner(driver, matcher, timeout));
    for (const run of runs) checkUsable(run, timeout);

    const baseline = baselineOf(runs);
    for (const [key, verdicts] of baseline.expected) if (verdicts.size > 1) rounds.repairs.flaky.add(key);
    for (const test of first.outcome.tests) {
      const verdict = test.movedTo && baseline.fatal.get(keyOf(test))?.verdict;
      const reason = `${verdict === "hung" ? "hangs" : "crashes"} under XCTest already, and would end every Swift Testing run`;
      if (verdict) rounds.repairs.rollBack([test], reason);
    }
    return baseline;
  }

  async prove(baseline: Baseline): Promise<Verification> {
    const { rounds, driver, request } = this;
    const { timeout = driver.defaultTimeout(baseline.seconds.slowest) } = request;
    const draft = await rounds.settle(
      () => driver.build(timeout),
      (candidate, tracer) => this.examine(candidate, tracer, baseline, timeout),
    );
    const run = this.lastRuns.reduce((a, b) => (b.seconds < a.seconds ? b : a));
    const { moved: copies, ...adjustments } = rounds.adjustmentsIn(draft);
    const moved = oncePerFile(copies, baseline).map(keyOf);
    const report: VerifyReport = {
      root: request.workspace.root,
      result: "verified",
      before: countsOf(
        [...baseline.expected.values()].map(([first]) => first),
        baseline.seconds.fastest,
      ),
      after: countsOf(
        [...run.verdicts.values()].map(({ verdict }) => verdict),
        run.seconds,
      ),
      moved: moved.length,
      ...adjustments,
      flaky: [...rounds.repairs.flaky],
      notRun: moved.filter((key) => !baseline.expected.has(key)),
    };
    const findings = [...draft.outcome.findings, ...notesOn(report, request.outcome.tests)];
    return { outcome: { ...draft.outcome, findings }, report };
  }

  /** It stops at a run that cannot be completed. */
  private async repeat(what: string, runner: TestRunner): Promise<FullRun[]> {
    const runs: FullRun[] = [];
    while (runs.length < this.runs && (runs.at(-1)?.isComplete ?? true)) {
      this.rounds.announce(`Running ${what} (${runs.length + 1} of ${this.runs})`);
      runs.push(await runner.runAll());
    }
    return (this.lastRuns = runs);
  }

  private async examine(
    draft: Draft,
    tracer: Tracer,
    baseline: Baseline,
    timeout: number,
  ): Promise<Fault | undefined> {
    const { rounds, driver, request } = this;
    const [{ expected, fatal }, { repairs }] = [baseline, rounds];
    const { tests, joined } = draft.outcome;
    const matcher = new TestMatcher(tests, tracer, expected, this.unplanned, this.labels, joined);
    const only = driver.isFiltered ? [...expected.keys()] : undefined;
    const runner = new TestRunner(driver, matcher, timeout, { only, skip: fatal });
    const runs = await this.repeat("the migrated tests", runner);
    rounds.announce("Comparing verdicts");
    // `LinuxMain.swift` runs only the tests that it lists. Once it is gone, those that it forgot run too.
    const mayAppear = request.workspace.entryPoints.some((path) => draft.changes.has(path));
    const regressions = (await regressionsIn(runs, runner, expected, repairs.flaky)).filter(
      ({ was, now }) => !(mayAppear && was === undefined && (now === "passed" || now === "skipped")),
    );
    await repairVerdicts(regressions, {
      draft,
      runner,
      expected,
      repairs,
      runs: this.runs,
      targetsShareProcess: request.workspace.kind !== "xcode",
      options: request.options,
    });
    if (regressions[0]) return { description: `${regressions[0].key} has another verdict` };

    const description = unexplainedFault(runs, baseline);
    if (!description) return undefined;
    const cause = mayAppear ? "The tests that LinuxMain.swift left out now run too. " : "";
    const advice = `${cause}Allow more than ${Math.round(timeout)} seconds with --verify-timeout, or migrate fewer files at a time.`;
    return runs.some(({ hasTimedOut }) => hasTimedOut) ? { description, advice } : { description };
  }
}

export async function verify(request: VerifyRequest): Promise<Verification> {
  const { workspace, outcome: planned } = request;
  const blank = {
    root: workspace.root,
    moved: 0,
    repaired: [],
    rolledBack: [],
    flaky: [],
    notRun: [],
    builds: 0,
  };
  if (planned.changes.length === 0) return { outcome: planned, report: { ...blank, result: "unchanged" } };
  const rounds = new Rounds(request);
  let baseline: Baseline | undefined;
  return rounds.transaction<Verification>(
    async () => {
      const verifier = new Verifier(request, rounds);
      baseline = await verifier.takeBaseline();
      return verifier.prove(baseline);
    },
    (outcome) => ({
      outcome,
      report: { ...blank, result: baseline ? "failed" : "not-started", builds: rounds.builds },
    }),
  );
}
