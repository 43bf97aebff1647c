/** Removes members with the `#if` and the `// MARK:` that they leave empty. */
import { within } from "../base/ranges.js";
import { commentsIn, textOf } from "../syntax/lines.js";
import { span } from "../syntax/tokens.js";
import type { Range, SourceFile, Span, Token } from "../syntax/tree.js";
import type { Edit } from "./edits.js";
import { removeDeclarations, removeStatements, withComments } from "./layout.js";

const MARK = /^\/\/+\s*MARK\b/;

/** The whole `#if` that `open` starts, if it holds nothing but `declarations`. */
function emptiedCondition(open: Token, declarations: ReadonlyMap<Token, Span>): Span | undefined {
  let depth = 0;
  for (
    let token = open;
    token.kind === "directive" || declarations.has(token);
    token = (declarations.get(token)?.last ?? token).next
  ) {
    if (token.text.startsWith("#if")) depth++;
    if (token.text === "#endif" && --depth === 0) return span(open, token);
  }
  return undefined;
}

/** The `// MARK:` above `first`, if all of its section is among `declarations`. */
function emptiedMark(
  file: SourceFile,
  first: Span,
  declarations: ReadonlyMap<Token, Span>,
): Range | undefined {
  const markBefore = ({ previous, start }: Token): Range | undefined =>
    commentsIn(file, { start: previous.end, end: start }).find((comment) => MARK.test(textOf(file, comment)));
  const mark = markBefore(first.first);
  if (!mark || commentsIn(file, { start: mark.end, end: withComments(file, first).start }).length > 0)
    return undefined;
  for (let member: Span | undefined = first; member; member = declarations.get(member.last.next)) {
    const { next } = member.last;
    if (next.text === "}" || markBefore(next)) return mark;
  }
  return undefined;
}

/**
 * Removes declarations with their comments, and each `#if` that this leaves empty. From one half of a class that is
 * split, each `// MARK:` goes too that only the other half needs.
 */
export function removeMembers(file: SourceFile, declarations: readonly Span[], isHalf = false): Edit[] {
  const byFirst = new Map(declarations.map((declaration) => [declaration.first, declaration]));
  const removed: Span[] = [];
  for (const declaration of declarations.toSorted((a, b) => a.start - b.start)) {
    if (declaration.start < (removed.at(-1)?.end ?? 0)) continue;
    let widest = declaration;
    for (let open = declaration.first.previous; open.text.startsWith("#if"); open = open.previous) {
      const whole = emptiedCondition(open, byFirst);
      // The other half keeps code that is never compiled.
      if (whole && (isHalf || within(file.neverCompiled, whole).length === 0)) widest = whole;
    }
    removed.push(widest);
  }
  if (!isHalf) return removeDeclarations(file, removed);
  return removeStatements(file, removed, (declaration) => {
    const range = withComments(file, declaration);
    return { start: emptiedMark(file, declaration, byFirst)?.start ?? range.start, end: range.end };
  });
}
