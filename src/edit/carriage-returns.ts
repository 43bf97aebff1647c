/** Rules see a line feed wherever a lone carriage return ends a line. This gives a file its own line ends back. */
import { diffLines } from "./diff-lines.js";
import { lineChanges } from "./line-changes.js";
import type { SourceFile } from "../syntax/tree.js";

/** For each line of `after`, the line of `before` that it is, or else the one that it takes the place of or follows. */
function modelsOf(before: string, after: string, count: number): number[] {
  const models: number[] = [];
  let old = 0;
  const keepUpTo = (end: number): void => {
    while (models.length < end) models.push(old++);
  };
  for (const { oldEnd, newStart, newEnd } of lineChanges(diffLines(before, after))) {
    keepUpTo(newStart);
    while (models.length < newEnd) models.push(Math.max(Math.min(old++, oldEnd - 1), 0));
    old = oldEnd;
  }
  keepUpTo(count);
  return models;
}

/** What to save for `after`, which was made from the file's `text`. */
export function asSaved({ text, savedText }: SourceFile, after: string): string {
  if (text === savedText) return after;
  if (!savedText.includes("\n")) return after.replaceAll("\n", "\r");
  const oldEnds = savedText.match(/\r\n?|\n/g) ?? [];
  const lines = after.split(/(?<=\n)/);
  const models = modelsOf(text, after, lines.length);
  let following = "";
  for (let index = lines.length - 1; index >= 0; index--) {
    const line = lines[index] as string;
    // Before an empty line that ends in a line feed, the two ends would be read as one.
    const isReturn = oldEnds[models[index] as number] === "\r" && following !== "\n";
    lines[index] = following = isReturn ? line.replace(/\r?\n$/, "\r") : line;
  }
  return lines.join("");
}
