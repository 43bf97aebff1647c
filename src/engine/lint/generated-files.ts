/** Notes the changed files that a generator will write again, with their XCTest assertions. */
import type { FileChange, Finding } from "../../base/outcome.js";
import { fileFinding } from "../../base/problems.js";

/** Generators sign within the first lines, after a licence at most. */
const HEAD_LENGTH = 1500;
const SIGNATURE =
  /^(?:\/\/|[/ ]\*).*(?:do not (?:edit|modify)|@generated|auto-?generated|generated (?:by|using|with) (?:sourcery|mockolo|cuckoo))/im;

export function isGenerated(text: string): boolean {
  return SIGNATURE.test(text.slice(0, HEAD_LENGTH));
}

/** The new text is searched last, because a search joins its pieces just when memory is fullest. */
export function generatedFileNotes(changes: readonly FileChange[]): Finding[] {
  return changes
    .filter(({ before = "", after }) => isGenerated(before) && after?.includes("import Testing"))
    .map(({ path }) => fileFinding("note", "generated-file", path, "this file says that it is generated"));
}
