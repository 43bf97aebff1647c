/** The parts of a `do` statement, and what it takes to make a closure of its body. */
import { finalCall } from "../syntax/calls.js";
import { isAwait, isPlainTry, withoutEffects } from "../syntax/expressions.js";
import { callableAround } from "../syntax/scopes.js";
import { between, isKeyword, tokensIn } from "../syntax/tokens.js";
import type { Block, Span, Statement, Token } from "../syntax/tree.js";
import type { Routine } from "./tests.js";

export interface Catch {
  readonly pattern: Span | undefined;
  readonly block: Block;
}

export interface DoCatch {
  readonly body: Block;
  readonly catches: readonly Catch[];
}

export function doCatchOf(statement: Statement): DoCatch | undefined {
  const [body, ...rest] = statement.blocks;
  if (statement.kind !== "do" || body?.first !== statement.first.next || rest.length === 0) return undefined;
  if (
    rest.some(({ isClosure }) => isClosure) ||
    tokensIn(statement, ({ kind }) => kind === "directive").length > 0
  )
    return undefined;
  const catches = rest.map((block, index) => ({
    block,
    pattern: between((rest[index - 1] ?? body).last.next, block.first),
  }));
  return { body, catches };
}

/** The name that a clause gives the error, where it takes every error. */
export function catchAllName({ pattern }: Catch): string | undefined {
  if (!pattern) return "error";
  const { first, last } = pattern;
  return (first === last && first.text === "_") || (first.text === "let" && first.next === last)
    ? last.text
    : undefined;
}

/** The tokens of `block` that pass `test` and run as part of it, not in a closure or function inside it. */
export function ownTokens(block: Block, test: (token: Token) => boolean): Token[] {
  const callable = callableAround(block.first.next);
  return tokensIn(block, (token) => test(token) && callableAround(token) === callable);
}

export function canThrow(block: Block): boolean {
  return ownTokens(block, (token) => isPlainTry(token) || isKeyword(token, "throw")).length > 0;
}

export function awaits(block: Block): boolean {
  return ownTokens(block, isAwait).length > 0;
}

/**
 * What must precede `expression` as the only statement of an async closure in `#expect`. Its value is sent out
 * of the closure, which strict concurrency forbids unless it is `Sendable`, and `_ =` warns before `Void`.
 */
export function discardPrefix(expression: Span, { module, known }: Routine): "" | "_ = " | undefined {
  if (!module.isStrictlyConcurrent || expression.first.text === "_") return "";
  const call = finalCall(withoutEffects(expression));
  const results = call ? known.callees(call).map(({ returns }) => returns ?? "Void") : [];
  if (results.length === 0) return undefined;
  if (results.every((type) => /^(?:Void|Int|Double|String|Bool)$/.test(type))) return "";
  return results.includes("Void") ? undefined : "_ = ";
}
