/** `--format json`. Fields may be added, never renamed. */
import type { Migration } from "../migration.js";
import { shownPath } from "./wording.js";

/** `extras` are the fields that only some runs have, such as `diff`. */
export function jsonReport(
  { summary, findings, changes, verifications }: Migration,
  folder: string,
  extras: object = {},
): string {
  const report = {
    summary,
    findings: findings.map(({ kind, rule, file, line, column, message, advice, subject, cause, chain }) => ({
      ...{ kind, rule, file: shownPath(folder, file), line, column, message },
      ...{ advice, subject, cause, chain },
    })),
    files: changes.map(({ path, before, after }) => ({
      file: shownPath(folder, path),
      change: before === undefined ? "created" : after === undefined ? "deleted" : "modified",
    })),
    verifications: verifications?.map((report) => ({ ...report, root: shownPath(folder, report.root) })),
    ...extras,
  };
  return `${JSON.stringify(report, undefined, 2)}\n`;
}
