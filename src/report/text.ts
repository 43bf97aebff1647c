/** The report for people. Findings read like a compiler's. */
import type { Migration } from "../migration.js";
import type { Finding } from "../outcome.js";
import type { Colours } from "./colours.js";
import type { Summary } from "./summary.js";
import { chainOf, counted, figure, oneLine, severityOf, shownPath } from "./wording.js";

const CAUSES_SHOWN = 5;

/** Advice is given once for a run of findings that share it. */
export function findingsText(findings: readonly Finding[], folder: string, colours: Colours): string {
  const paints = { error: colours.red, warning: colours.yellow, note: colours.cyan };
  return findings
    .map((finding, index) => {
      const { kind, rule, file, line, column, message, advice } = finding;
      const place = colours.bold(`${oneLine(shownPath(folder, file))}:${line}:${column}:`);
      const heading = `${place} ${paints[severityOf(finding)](`${kind}:`)} ${oneLine(message)} ${colours.dim(`[${rule}]`)}\n`;
      const details = [chainOf(finding), advice === findings[index - 1]?.advice ? undefined : advice];
      return heading + details.map((detail) => (detail ? `    ${oneLine(detail)}\n` : "")).join("");
    })
    .join("");
}

function share({ moved, tests }: Summary): string {
  // Rounding down keeps 100% for when every test moves.
  return `${figure(moved)} of ${counted(tests, "test")} (${Math.floor((100 * moved) / tests)}%)`;
}

function movedSentence({ mode, summary, findings }: Migration): string {
  const files = counted(summary.filesChanged, "file");
  if (mode === "update-baseline") return `The baseline now holds ${counted(summary.baselined, "finding")}.`;
  if (summary.tests === 0 && (summary.filesChanged === 0 || mode === "check"))
    return "Found no XCTest tests.";
  switch (mode) {
    case "write":
      return summary.tests === 0 ? `Changed ${files}.` : `Moved ${share(summary)} in ${files}.`;
    case "dry-run":
      return summary.tests === 0 ? `Would change ${files}.` : `Would move ${share(summary)} in ${files}.`;
    case "check": {
      if (summary.baselined === 0) return `${share(summary)} can move to Swift Testing.`;
      const movable = findings.filter(({ kind }) => kind === "movable").length;
      return `${counted(movable, "new test")} can move to Swift Testing. The baseline hides ${counted(summary.baselined, "finding")}.`;
    }
  }
}

function keptSentence({ kept, keptBy }: Summary): string {
  if (kept === 0) return "";
  const rules = keptBy.map(({ rule, tests }) => `${rule} ${tests}`);
  // A run that gives up leaves tests behind that no rule keeps.
  const others = keptBy.reduce((rest, { tests }) => rest - tests, kept);
  const list =
    rules.length === 0 ? "" : `: ${[...rules, ...(others > 0 ? [`other ${others}`] : [])].join(", ")}`;
  return ` ${figure(kept)} ${kept === 1 ? "stays" : "stay"} in XCTest${list}.`;
}

function causeLines({ heldBackBy }: Summary): string[] {
  const causes = heldBackBy.filter(({ tests }) => tests > 1).slice(0, CAUSES_SHOWN);
  const width = String(causes[0]?.tests).length;
  const lines = causes.map(
    ({ cause, rule, tests }) => `    ${String(tests).padStart(width)}  ${oneLine(cause)} [${rule}]`,
  );
  return lines.length === 0 ? [] : ["What holds back the most tests:", ...lines];
}

export function summaryText(migration: Migration, colours: Colours): string {
  const count = (kind: Finding["kind"]): number =>
    migration.findings.filter((finding) => finding.kind === kind).length;
  const [silent, errors] = [count("silent-assertion"), count("error")];
  const { summary, mode } = migration;
  const isRecording = mode === "update-baseline";
  const hasFigures = errors === 0 || summary.tests > 0 || summary.filesChanged > 0;
  const lines = [
    ...(hasFigures
      ? [colours.bold(movedSentence(migration)) + (isRecording ? "" : keptSentence(summary))]
      : []),
    ...(isRecording ? [] : causeLines(summary)),
    ...(silent > 0
      ? [colours.red(`${counted(silent, "assertion")} ${silent === 1 ? "checks" : "check"} nothing.`)]
      : []),
    ...(errors > 0 ? [colours.red(`${counted(errors, "error")}.`)] : []),
  ];
  return lines.map((line) => `${line}\n`).join("");
}
