/** Swift Testing's own statements, read back: `#expect(…)` and `Issue.record(…)`. */
import { statementsAfter } from "../edit/layout.js";
import { callAt, type Call } from "../syntax/calls.js";
import {
  binaryOperators,
  isStringLiteral,
  Precedence,
  precedenceOfOperator,
  withoutEffects,
} from "../syntax/expressions.js";
import { callableAround, isUnderCatch } from "../syntax/scopes.js";
import { findToken, span, spelling } from "../syntax/tokens.js";
import type { Block, Span, Statement, Token } from "../syntax/tree.js";
import type { Routine } from "./tests.js";

/** The `#expect` that makes up the whole of this statement. */
export function expectCall(statement: Span | undefined): Call | undefined {
  const first = statement && withoutEffects(statement).first;
  const call = first?.text === "#expect" ? callAt(first) : undefined;
  return call?.last === statement?.last ? call : undefined;
}

export interface Expectation {
  readonly condition: Span;
  readonly message: Span | undefined;
}

/** `#expect(condition)`, with or without a message. */
export function expectationOf(statement: Statement | undefined): Expectation | undefined {
  const args = expectCall(statement)?.args ?? [];
  const [condition, message] = args;
  if (!condition || args.some(({ label, isTrailing }) => isTrailing || (label && label !== "sourceLocation")))
    return undefined;
  return { condition: condition.value, message: message?.label ? undefined : message?.value };
}

/** The two sides of an expression that is one comparison, by one of `operators`. */
export function sidesOf(condition: Span, ...operators: string[]): [Span, Span] | undefined {
  const [operator, other] = binaryOperators(condition).filter(
    (token) => precedenceOfOperator(token) <= Precedence.comparison,
  );
  if (!operator || other || !operators.includes(operator.text)) return undefined;
  return [span(condition.first, operator.previous), span(operator.next, condition.last)];
}

/** The call of a statement that is only `Issue.record(…)`. */
export function recordCall(statement: Statement | undefined): Call | undefined {
  let first = statement?.first;
  if (first?.text === "_" && first.next.text === "=") first = first.next.next;
  if (first?.text === "Testing") first = first.next.next;
  const call =
    first?.text === "Issue" && first.next.next.text === "record" ? callAt(first.next.next) : undefined;
  if (!call || call.last !== statement?.last) return undefined;
  // A warning does not fail the test, and a `try` in the message may.
  const isPlain =
    call.args.every(({ label }) => !label) &&
    !findToken(call, ({ text }) => text === "try" || text === "await");
  return isPlain ? call : undefined;
}

export interface Failure {
  readonly call: Call;
  /** The message, where it is a string literal. */
  readonly message: Span | undefined;
  readonly returns: boolean;
}

/** Statements that only record an issue, and perhaps then return. */
export function failureOf(statements: readonly Statement[]): Failure | undefined {
  const [first, second, third] = statements;
  const call = recordCall(first);
  const returns = !!second && ["return", "return true", "return false"].includes(spelling(second));
  if (!call || third || (second && !returns)) return undefined;
  const value = call.args[0]?.value;
  return { call, message: value && isStringLiteral(value) ? value : undefined, returns };
}

/** Whether an error thrown at `token` ends the function, with nothing to catch it or forbid it. */
export function throwsOutOf(token: Token, { body }: Routine): boolean {
  if (callableAround(token) !== body || isUnderCatch(token)) return false;
  for (
    let block: Block | undefined = token.statement?.parent;
    block && block !== body;
    block = block.owner?.parent
  ) {
    if (block.owner?.kind === "defer") return false;
  }
  return true;
}

/** Whether leaving the test at `statement` would skip only checks, and no cleaning up. */
export function onlyChecksFollow(statement: Statement, { body }: Routine): boolean {
  for (let current: Statement | undefined = statement; current; current = current.parent.owner) {
    if (!statementsAfter(current).every(onlyChecks)) return false;
    if (current.parent === body) break;
  }
  return true;
}

function onlyChecks(statement: Statement): boolean {
  if (statement.kind === "variable" || statement.kind === "jump" || recordCall(statement)) return true;
  if (statement.kind === "expression")
    return !!expectationOf(statement) || withoutEffects(statement).first.text === "#require";
  return (
    statement.kind !== "defer" &&
    statement.blocks.every((block) => block.isClosure || block.statements.every(onlyChecks))
  );
}
