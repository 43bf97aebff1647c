/** Makes one report of the outcomes of several workspaces. */
import type { Migration, Mode } from "./migration.js";
import type { Finding, Outcome, TestRecord } from "../base/outcome.js";
import type { Workspace } from "../base/workspace.js";
import { placedAfter } from "../engine/places.js";
import { groupBy } from "../base/multimap.js";
import { summarize } from "./summary.js";

const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** The first of each key. A test of several targets so counts for the package's, which comes first. */
function distinct<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  return [...groupBy(items, keyOf).values()].flatMap((same) => same.slice(0, 1));
}

/** What can move is news only to a check. A keep comment quiets a check, since the user has decided. */
function isReported({ kind, rule }: Finding, mode: Mode): boolean {
  switch (mode) {
    case "write":
    case "dry-run":
      return kind !== "movable";
    case "check":
    case "update-baseline":
      return rule !== "keep-comment";
  }
}

/** A file that several targets compile gives each of them the same tests and findings. */
export function gather(
  mode: Mode,
  outcomes: readonly Outcome[],
  others: readonly Finding[],
  workspaces: readonly Workspace[] = [],
): Migration {
  const placed = outcomes.flatMap(({ changes, findings }) =>
    mode === "write" ? placedAfter(changes.flat(), findings) : findings,
  );
  const findings = distinct([...others, ...placed], (finding) =>
    [
      finding.file,
      finding.line,
      finding.column,
      finding.kind,
      finding.rule,
      finding.subject,
      finding.message,
    ].join("\0"),
  ).sort((a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column);
  const tests = distinct(
    outcomes.flatMap((outcome) => outcome.tests),
    ({ file, line, suite, name }: TestRecord) => [file, line, suite, name].join("\0"),
  );
  const changes = outcomes
    .flatMap((outcome) => outcome.changes.flat())
    .sort((a, b) => compareText(a.path, b.path));
  const [oldest] = workspaces
    .map(({ swiftVersion }) => swiftVersion)
    .sort((a, b) => a.major - b.major || a.minor - b.minor);
  return {
    mode,
    summary: {
      ...summarize(tests, findings, changes.length),
      ...(oldest && { swiftVersion: `${oldest.major}.${oldest.minor}` }),
    },
    findings: findings.filter((finding) => isReported(finding, mode)),
    changes,
    tests,
  };
}

/** The same report with only `findings` left, and `baselined` others in the baseline. */
export function withBaseline(
  migration: Migration,
  findings: readonly Finding[],
  baselined: number,
): Migration {
  return { ...migration, findings, summary: { ...migration.summary, baselined } };
}
