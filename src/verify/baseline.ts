/** The verdicts before the migration, which it must keep. */
import type { Bench, FullRun } from "./bench.js";
import { VerifyError } from "./report.js";
import {
  endsTheRun,
  type Expected,
  type Result,
  type Results,
  type TestKey,
  type Verdict,
} from "./verdicts.js";

export interface Baseline {
  readonly expected: Expected;
  /** The tests that crash or hang under XCTest already. */
  readonly stoppers: Results;
  /** Whether the command always exited with 0. */
  readonly hasSucceeded: boolean;
  readonly seconds: { readonly fastest: number; readonly slowest: number };
}

function checkUsable({ results, isComplete, hasTimedOut, crashMessage }: FullRun, timeout: number): void {
  if (!isComplete && hasTimedOut) {
    const message = `the tests did not end within ${timeout} seconds before the migration`;
    throw new VerifyError(message, "Allow more time with --verify-timeout, or skip the test that hangs.");
  }
  if (!isComplete) {
    const culprits = [...results].filter(([, { verdict }]) => endsTheRun(verdict)).map(([key]) => key);
    const details = [culprits[0], crashMessage].filter((it) => it !== undefined).join(": ");
    const message = `the tests crash before the migration${details && ` (${details})`}`;
    throw new VerifyError(message, "Mend or skip the test that crashes, so that the others can be compared.");
  }
  if (results.size === 0) {
    const advice = "The command must print the test libraries' own output, without -quiet or a formatter.";
    throw new VerifyError("no test ran before the migration", advice);
  }
}

/** Repeats the run, since only that shows which tests are flaky already. */
export async function takeBaseline(
  bench: Bench,
  runs: number,
  timeout: number,
  onRun: (number: number) => void,
): Promise<Baseline> {
  const all: FullRun[] = [];
  while (all.length < runs) {
    onRun(all.length + 1);
    const run = await bench.runAll();
    checkUsable(run, timeout);
    all.push(run);
  }
  const expected = new Map<TestKey, Set<Verdict>>();
  const stoppers = new Map<TestKey, Result>();
  for (const [key, result] of all.flatMap(({ results }) => [...results])) {
    expected.set(key, (expected.get(key) ?? new Set<Verdict>()).add(result.verdict));
    if (endsTheRun(result.verdict)) stoppers.set(key, result);
  }
  const times = all.map(({ seconds }) => seconds);
  return {
    expected,
    stoppers,
    hasSucceeded: all.every(({ hasSucceeded }) => hasSucceeded),
    seconds: { fastest: Math.min(...times), slowest: Math.max(...times) },
  };
}
