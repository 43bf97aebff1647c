/** An XCTest assertion's parts. */
import { operandCount } from "../../src/model/xctest.js";
import { xctestLocation, type LocationArguments } from "../../src/plan/source-locations.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { callAround, closureOf, labelled, positional, type Call } from "../../src/syntax/calls.js";
import {
  isAwait,
  isMarkedTry,
  isPlainTry,
  Precedence,
  precedenceOf,
  withoutParentheses,
  withParentheses,
} from "../../src/syntax/expressions.js";
import { isBranchValue } from "../../src/syntax/scopes.js";
import { span } from "../../src/syntax/tokens.js";
import type { Span } from "../../src/syntax/tree.js";

export interface Assertion {
  readonly call: Call;
  readonly draft: Draft;
  /** The call with any `XCTest.`, `try` and `await` before it. */
  readonly whole: Span;
  /** A `try` before the call covers its operands too. */
  readonly hasOuterTry: boolean;
  readonly operands: readonly Span[];
  readonly accuracy: Span | undefined;
  readonly message: Span | undefined;
  readonly handler: Span | undefined;
  readonly location: LocationArguments;
}

/** Parentheses around a plain value would hide its form from the rules. */
function withoutIdleParentheses(value: Span): Span {
  const inner = withoutParentheses(value);
  const isIdle =
    inner !== value &&
    inner.first.kind !== "operator" &&
    !inner.first.startsLine &&
    precedenceOf(inner) === Precedence.primary;
  return isIdle ? inner : value;
}

export function readAssertion(call: Call, draft: Draft): Assertion {
  const { name } = call;
  let first = name.previous.text === "." ? name.previous.previous : name;
  let hasOuterTry = false;
  while (
    first.previous.statement === name.statement &&
    (isPlainTry(first.previous) || isAwait(first.previous))
  ) {
    first = first.previous;
    hasOuterTry ||= first.text === "try";
  }
  // An assertion throws nothing on, so `try!` and `try?` before it only cover its operands.
  if (name.text.startsWith("XCTAssert") && isMarkedTry(first.previous.previous)) {
    first = first.previous.previous;
    hasOuterTry = true;
  }
  // In `try XCTAssertNoThrow(XCTAssertEqual(…))`, the inner assertion takes the outer one's place, and so its `try`.
  const whole = span(first, call.last);
  const outer = draft.standIns.has(first) ? callAround(withParentheses(whole).first) : undefined;
  hasOuterTry ||= outer?.name.text === "XCTAssertNoThrow" && readAssertion(outer, draft).hasOuterTry;
  const values = positional(call).map(withoutIdleParentheses);
  const count = operandCount(name.text) ?? 0;
  const extra = values.length > count ? values[count] : undefined;
  const last = values.length > count + 1 ? values[count + 1] : undefined;
  const trailing = call.args.find(({ isTrailing }) => isTrailing)?.value;
  const handler = trailing ?? last ?? (closureOf(extra) && extra);
  return {
    call,
    draft,
    whole,
    hasOuterTry,
    operands: extra ? values.slice(0, count) : values,
    accuracy: labelled(call, "accuracy")?.value,
    message: extra === handler ? undefined : extra,
    handler,
    location: xctestLocation(call),
  };
}

/** In `XCTAssertNoThrow { … }` the closure is the value, so its owner should learn that it checks nothing. */
export function keepWithoutValue({ call: { name }, draft, handler }: Assertion): void {
  if (!handler) return draft.keep("unknown-api", `calls ${name.text} with no value`, name);
  const advice =
    "Put the closure's code between the parentheses. The test may then fail, since that code has never run.";
  draft.keep("unknown-api", `gives ${name.text} a closure, which XCTest never calls`, name, advice);
}

export function isWholeStatement({ whole, draft }: Pick<Assertion, "whole" | "draft">): boolean {
  const { statement } = whole.first;
  return (
    (statement?.first === whole.first && statement.last === whole.last && !isBranchValue(statement)) ||
    draft.standIns.has(whole.first)
  );
}

/** `return XCTFail()`, which works only because an XCTest assertion returns nothing. */
export function isReturned({ whole, draft }: Pick<Assertion, "whole" | "draft">): boolean {
  const { statement, previous } = whole.first;
  return (
    !draft.standIns.has(whole.first) &&
    previous.text === "return" &&
    statement?.first === previous &&
    statement.last === whole.last
  );
}
