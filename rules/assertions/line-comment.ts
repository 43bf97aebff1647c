/** Where a macro's value ends in a property, a `//` comment directly after it hides the rest of the expansion. */
import { binaryOperators, withoutNegation } from "../../src/syntax/expressions.js";
import { commentsIn, textOf } from "../../src/syntax/lines.js";
import type { Span } from "../../src/syntax/tree.js";
import type { Assertion } from "./assertion.js";
import { commentFor } from "./comment.js";

export function endsInLineComment(operand: Span, { call, message, draft }: Assertion): boolean {
  const value = withoutNegation(operand);
  const following = commentsIn(draft.file, { start: value.end, end: call.end });
  if (following.length === 0 || binaryOperators(value).length > 0) return false;
  // A bare name may yet gain `self.`.
  if (!["word", "number"].includes(value.last.kind) || draft.locals?.bindingOf(value.last)) return false;
  // With no message, the comments of the arguments that go come to stand after the value.
  const end = commentFor(message, draft) ? operand.last.next.start : call.end;
  return following.some((comment) => comment.start < end && textOf(draft.file, comment).startsWith("//"));
}
