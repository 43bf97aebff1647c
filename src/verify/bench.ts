/** Runs the tests of one build, and gets past those that crash or hang. */
import type { Roster } from "./roster.js";
import type { Run, Runner } from "./run/runner.js";
import { endsTheRun, type Result, type Results, type TestKey } from "./verdicts.js";

/** Each hang costs a whole timeout, so after this many in one suite the rest are taken to hang too. */
const HANGS_PER_SUITE = 3;

export interface FullRun extends Pick<Run, "hasSucceeded" | "hasTimedOut" | "crashMessage" | "seconds"> {
  readonly results: Results;
  /** Whether a test without a result is one that does not exist, rather than one that was not reached. */
  readonly isComplete: boolean;
}

export class Bench {
  /** What each test does with no other running, as far as that has been tried. */
  readonly alone = new Map<TestKey, Result>();
  /** The tests that end the whole run. Later runs leave them out. */
  private readonly stoppers = new Map<TestKey, Result>();

  /** `only` stands in for the user's filters. `skip` are tests that are known to end the run. */
  constructor(
    private readonly runner: Runner,
    readonly roster: Roster,
    private readonly timeout: number,
    private readonly scope: { readonly only?: readonly TestKey[]; readonly skip?: Results } = {},
  ) {
    if (runner.canSelect) for (const [key, result] of scope.skip ?? []) this.stoppers.set(key, result);
  }

  get canSelect(): boolean {
    return this.runner.canSelect;
  }

  async runAll(): Promise<FullRun> {
    for (;;) {
      const [run, seen] = await this.run(this.scope.only);
      const stopped = [...seen].filter(
        ([key, { verdict }]) => endsTheRun(verdict) && !this.stoppers.has(key),
      );
      const canGoOn = run.isCutShort && this.canSelect && (await this.findStoppers(stopped));
      if (!canGoOn)
        return { ...run, results: new Map([...seen, ...this.stoppers]), isComplete: !run.isCutShort };
    }
  }

  /** Runs these tests at the same time, and no others. */
  async runTogether(keys: readonly TestKey[]): Promise<Results> {
    return (await this.run(keys))[1];
  }

  /** Runs these tests one after another, and notes their results in `alone`. */
  async runAlone(keys: readonly TestKey[]): Promise<void> {
    const suiteOf = (key: TestKey): string => key.slice(0, key.lastIndexOf("/"));
    let waiting = keys.filter((key) => !this.alone.has(key) && !this.stoppers.has(key));
    while (waiting.length > 0 && this.canSelect) {
      const [run, seen] = await this.run(waiting, true);
      for (const [key, result] of seen) if (waiting.includes(key)) this.alone.set(key, result);
      const hung = [...this.alone]
        .filter(([, { verdict }]) => verdict === "hung")
        .map(([key]) => suiteOf(key));
      for (const key of waiting) {
        const hangs = hung.filter((suite) => suite === suiteOf(key)).length;
        if (hangs >= HANGS_PER_SUITE && !this.alone.has(key)) this.alone.set(key, { verdict: "hung" });
      }
      const left = waiting.filter((key) => !this.alone.has(key));
      waiting = run.isCutShort && left.length < waiting.length ? left : [];
    }
  }

  /** Tells whether any of the tests that a run left unfinished can be blamed for it. */
  private async findStoppers(stopped: readonly (readonly [TestKey, Result])[]): Promise<boolean> {
    await this.runAlone(stopped.map(([key]) => key));
    const confirmed = stopped.flatMap(([key]) => {
      const result = this.alone.get(key);
      return result && endsTheRun(result.verdict) ? [[key, result] as const] : [];
    });
    // A lone crash is that test's even if it needs others to set it off. A lone timeout may be a slow run.
    const isLoneCrash = stopped.length === 1 && stopped[0]?.[1].verdict === "crashed";
    const culprits = confirmed.length === 0 && isLoneCrash ? stopped : confirmed;
    for (const [key, result] of culprits) this.stoppers.set(key, result);
    return culprits.length > 0;
  }

  private async run(only: readonly TestKey[] | undefined, isSerial = false): Promise<[Run, Results]> {
    const [selected, skip] = [only, [...this.stoppers.keys()]].map((keys) =>
      keys?.map((key) => this.roster.nameOf(key)),
    );
    const run = await this.runner.run({ only: selected, skip, isSerial }, this.timeout);
    return [run, this.roster.resultsOf(run)];
  }
}
