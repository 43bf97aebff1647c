/** What a verification found, as data and as a table. */

export interface VerdictCounts {
  readonly total: number;
  readonly passed: number;
  /** With those that crash or hang. */
  readonly failed: number;
  readonly skipped: number;
  /** The fastest run, on the clock. */
  readonly seconds: number;
}

export interface Repair {
  /** As `Target.Class`. */
  readonly suite: string;
  readonly repair: "main-actor" | "serialized";
  readonly tests: number;
  readonly evidence: string;
}

export interface Rollback {
  /** As `Target.Class/testName`. */
  readonly test: string;
  readonly reason: string;
}

export interface VerifyReport {
  /** The package's or project's folder. */
  readonly root: string;
  /**
   * Only `verified` changes files. `unchanged` had nothing to migrate, `not-started` could not run the tests
   * as they were, and `failed` could not get back to the old verdicts.
   */
  readonly result: "verified" | "unchanged" | "not-started" | "failed";
  readonly before?: VerdictCounts;
  readonly after?: VerdictCounts;
  readonly moved: number;
  readonly repaired: readonly Repair[];
  readonly rolledBack: readonly Rollback[];
  /** Tests whose verdict varies without the migration. */
  readonly flaky: readonly string[];
  /** Moved tests that did not run before, such as those for another platform. */
  readonly notRun: readonly string[];
  /** The first build, of the original files, included. */
  readonly builds: number;
}

/** Why verifying cannot go on. */
export class VerifyError extends Error {
  constructor(
    message: string,
    readonly advice: string,
  ) {
    super(message);
  }
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function comparison(before: VerdictCounts, after: VerdictCounts): string[] {
  const rows = [
    ["", "Before", "After"],
    ["Tests", before.total, after.total],
    ["  passed", before.passed, after.passed],
    ["  failed", before.failed, after.failed],
    ["  skipped", before.skipped, after.skipped],
    ["Run time", `${before.seconds.toFixed(1)} s`, `${after.seconds.toFixed(1)} s`],
  ];
  return rows.map(
    ([label, ...cells]) => String(label).padEnd(12) + cells.map((it) => String(it).padStart(9)).join(""),
  );
}

/** Ends in a line break. It is empty where there was nothing to verify. */
export function verifyTable(report: VerifyReport): string {
  const { result, before, after, moved, repaired, rolledBack, flaky, notRun, builds } = report;
  if (result === "unchanged") return "";
  if (!before || !after) return "Not verified. No file was changed.\n";
  const totals: [string, number][] = [
    ["Moved", moved],
    [
      "Repaired",
      [...new Map(repaired.map(({ suite, tests }) => [suite, tests])).values()].reduce((a, b) => a + b, 0),
    ],
    ["Rolled back", rolledBack.length],
    ...(flaky.length > 0 ? [["Flaky", flaky.length] as [string, number]] : []),
    ...(notRun.length > 0 ? [["Not run", notRun.length] as [string, number]] : []),
  ];
  return [
    ...comparison(before, after),
    ...totals.map(([label, count]) => label.padEnd(12) + String(count).padStart(18)),
    `Verified in ${counted(builds, "build")}: every test that ran keeps its verdict${flaky.length > 0 ? ", flaky ones aside" : ""}.`,
    "",
  ].join("\n");
}
