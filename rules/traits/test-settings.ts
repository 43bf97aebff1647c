/** Reads an assignment to one of `XCTestCase`'s settings. */
import type { Draft } from "../../src/rewrite/draft.js";
import { chainStart } from "../../src/syntax/calls.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { span } from "../../src/syntax/tokens.js";
import type { Span, Token } from "../../src/syntax/tree.js";

/** The value, where a test or its set-up always assigns it. */
export function assignedValue(setting: Token, { unit }: Draft): Span | undefined {
  const { statement, next } = setting;
  const isPlain =
    statement?.first === chainStart(setting) &&
    next.text === "=" &&
    statement.parent === bodyOf(unit.statement);
  return isPlain && (unit.role === "test" || unit.role === "set-up")
    ? span(next.next, statement.last)
    : undefined;
}

export function dropAssignment(setting: Token, draft: Draft): void {
  draft.claim(setting);
  if (setting.statement) draft.drop(setting.statement);
}
