/** A rule rarely expects a comment in the middle of what it replaces. Such a comment moves above its statement. */
import { concatMap } from "../base/lists.js";
import { commentsIn, indentationAt, lineStart, textOf } from "../syntax/lines.js";
import { startingBefore } from "../base/ranges.js";
import { contains } from "../syntax/tokens.js";
import type { Block, Range, SourceFile } from "../syntax/tree.js";
import { insertBefore, isExcerpt, type Edit } from "./edits.js";

function drops(edit: Edit, range: Range): boolean {
  return contains(edit, range) && !edit.pieces.some((piece) => isExcerpt(piece) && contains(piece, range));
}

/** Whether `edit` writes the comment, or one like it, somewhere else. */
function carries(file: SourceFile, edit: Edit, comment: Range, droppers: readonly Edit[]): boolean {
  const text = textOf(file, comment);
  return edit.pieces.some((piece) => {
    if (!isExcerpt(piece))
      return (
        (typeof piece === "string" ? piece : piece.rendered).includes(text) ||
        (typeof piece === "string" && text.startsWith("#") && piece.startsWith(`// ${text.split("\n")[0]}`))
      );
    // The edits inside an excerpt apply to it wherever it is written.
    const isAround =
      contains(piece, comment) && (contains(edit, comment) || droppers.some((one) => contains(piece, one)));
    return !isAround && commentsIn(file, piece).some((other) => textOf(file, other) === text);
  });
}

/** The starts of the statements that hold `offset`, innermost first. */
function startsAround({ statements }: Block, offset: number): number[] {
  const statement = statements[startingBefore(statements, offset) - 1];
  if (!statement || statement.end <= offset) return [];
  return [...concatMap(statement.blocks, (block) => startsAround(block, offset)), statement.start];
}

/** Code that is never compiled must still parse where it stands, so for another place it is commented out. */
export function portable(file: SourceFile, comment: Range, indentation: string): string {
  const text = textOf(file, comment);
  if (!text.startsWith("#")) return text;
  const own = indentationAt(file.text, comment.start);
  return text
    .split("\n")
    .map((line) => `// ${line.startsWith(own) ? line.slice(own.length) : line}`)
    .join(`\n${indentation}`);
}

function rescue(file: SourceFile, comment: Range, edits: readonly Edit[]): Edit[] {
  const { text, root } = file;
  for (const start of startsAround(root, comment.start)) {
    const indentation = indentationAt(text, start);
    const written = portable(file, comment, indentation);
    const over = edits.find((edit) => edit.start < start && drops(edit, { start, end: start + 1 }));
    if (!over) return [insertBefore({ start }, `${written}\n${indentation}`)];
    if (over.start === lineStart(text, over.start)) return [insertBefore(over, `${indentation}${written}\n`)];
  }
  return [];
}

/** `edits`, and before them one for each comment that they would lose. */
export function keepingComments(file: SourceFile, edits: readonly Edit[]): Edit[] {
  const dropped = concatMap(edits, (edit) =>
    commentsIn(file, edit).filter((comment) => drops(edit, comment)),
  );
  if (dropped.length === 0) return edits.slice();
  const lost = [...new Set(dropped)]
    .filter((comment) => {
      const droppers = edits.filter((edit) => drops(edit, comment));
      return !edits.some((edit) => carries(file, edit, comment, droppers));
    })
    .sort((a, b) => a.start - b.start);
  return [...concatMap(lost, (comment) => rescue(file, comment, edits)), ...edits];
}
