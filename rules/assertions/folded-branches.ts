/** A macro in a branch that is never taken draws "will never be executed". A call with autoclosures does not. */
import { wordsOf } from "../../src/model/units.js";
import { contains, isCapitalized, isMemberName, words } from "../../src/syntax/tokens.js";
import type { Assertion } from "./assertion.js";

const WIDTH = words("bitWidth");

/** Whether it stands in an `if` that asks for a type's width, which the compiler knows. */
export function isInFoldedBranch({ call, draft }: Assertion): boolean {
  return wordsOf(draft.unit, WIDTH).some(
    (token) =>
      token.statement?.kind === "if" &&
      contains(token.statement, call) &&
      isMemberName(token) &&
      isCapitalized(token.previous.previous.text),
  );
}
