/** Puts a call or a trait around a test, and around all that earlier rules have added to it. */
import { insertAfter, replace } from "../../src/edit/edits.js";
import { indentUnit, innerIndentation } from "../../src/edit/layout.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { indentationAt, isOneLine } from "../../src/syntax/lines.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { closureSignature } from "../assertions/closure-effects.js";
import type { SuiteDraft } from "../../src/rule-api/suite-draft.js";

/** Of several calls for one test, the last is outermost. */
export function encloseBody(draft: Draft, call: string): void {
  const { file, unit } = draft;
  const body = bodyOf(unit.statement);
  if (!body) return;
  const { start, end } = body;
  const isInnermost = !draft.edits.some((edit) => edit.start === start && edit.end === end);
  const signature = isInnermost ? closureSignature(body, draft.isAsync, draft) : "";
  const staysOnLine = isOneLine(file, body) && !draft.edits.some((edit) => edit.start === body.first.end);
  if (signature) draft.editFirst(insertAfter(body.first, signature));
  if (isInnermost) draft.enclose(body.statements);
  draft.editFirst(
    staysOnLine
      ? replace(body, `{ ${call} `, { start, end }, " }")
      : replace(
          body,
          `{\n${innerIndentation(file, body)}${call} `,
          { start, end, shift: { add: indentUnit(file) } },
          `\n${indentationAt(file.text, body.last.start)}}`,
        ),
  );
}

/** An earlier trait is further out. This one goes just outside the tear-down, and inside those that came before. */
export function addEnclosingTrait({ traits }: SuiteDraft, trait: string): void {
  const inner = traits.findIndex((one) => one.endsWith(".tearsDown"));
  traits.splice(inner < 0 ? traits.length : inner, 0, trait);
}
