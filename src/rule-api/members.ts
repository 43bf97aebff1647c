/** Adds members to a type's block and removes them, in the file's own layout. */
import type { TypeBlock, Unit } from "../analysis/units/units.js";
import { insertAfter, replace, type Edit } from "../edit/edits.js";
import { indentUnit, innerIndentation, prependLine, unfold, withComments } from "../edit/layout.js";
import { portable } from "../edit/lost-comments.js";
import { branchesAt } from "../syntax/directives.js";
import { endsLine, gapAfter } from "../syntax/gaps.js";
import { commentsIn, indentationAt, textOf } from "../syntax/lines.js";
import type { SourceFile, Span } from "../syntax/tree.js";
import { withMainActorName } from "./vocabulary.js";

/** What Xcode's template puts in each new test class. */
const TEMPLATE_COMMENT =
  /^\/\/ (?:Put (?:setup|teardown) code here\.|This method is called (?:before|after) the invocation)/;

/** Generated Swift, in which a tab stands for one level, as this file would indent it. */
export function indented(code: string, file: SourceFile, indentation: string): string {
  return code.replaceAll("\t", indentUnit(file)).replace(/\n(?!\n)/g, `\n${indentation}`);
}

/** Removes a declaration that has no copy. Its owner's comments stay, where it stood. */
export function removeLeavingComments(
  file: SourceFile,
  units: readonly Unit[],
): { edits: Edit[]; bare: Span[] } {
  const edits: Edit[] = [];
  const bare: Span[] = [];
  for (const { statement } of units) {
    const range = withComments(file, statement);
    const comments = commentsIn(file, range).filter(
      (comment) => !TEMPLATE_COMMENT.test(textOf(file, comment)),
    );
    const lineBreak = `\n${indentationAt(file.text, range.start)}`;
    const pieces = comments.map((comment) =>
      file.text[comment.start] === "#" ? portable(file, comment, lineBreak.slice(1)) : comment,
    );
    if (comments.length === 0) bare.push(statement);
    else
      edits.push(
        replace(
          range,
          ...pieces.flatMap((comment, index) => (index === 0 ? [comment] : [lineBreak, comment])),
          endsLine(statement) ? "" : lineBreak,
        ),
      );
  }
  return { edits, bare };
}

/** Adds members after the last of `anchors`, or at the top of the block where none will do. */
export function addMembers(
  block: TypeBlock,
  members: readonly string[],
  anchors: readonly Unit[],
  { gap = "\n\n", isFollowed = block.members.length > 0 } = {},
): Edit[] {
  if (members.length === 0) return [];
  const { source } = block.header.file;
  const indentation = innerIndentation(source, block.body);
  const text = indented(withMainActorName(members.join(gap), block.header), source, indentation);
  const anchor = anchors.findLast(
    (unit) => unit.block === block && branchesAt(source, unit.statement.start, block.body.start).length === 0,
  );
  const unfolded = unfold(source, block.body);
  if (anchor)
    return [insertAfter(withComments(source, anchor.statement), `\n\n${indentation}`, text), ...unfolded];
  const top = prependLine(source, block.body, text, isFollowed ? "\n" : "");
  // A block that opens with a blank line goes on doing so.
  const isSpaced =
    isFollowed &&
    /^[^\n]*\n[ \t]*\r?\n/.test(source.text.slice(block.body.start, gapAfter(block.body.first).end));
  return [isSpaced ? insertAfter(top, `\n\n${indentation}`, text) : top, ...unfolded];
}
