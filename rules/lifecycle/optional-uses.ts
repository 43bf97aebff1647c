/** The uses of a `Cart!` that would not build, or would mean something else, with a plain `Cart`. */
import { knownIn } from "../../src/model/local-declarations.js";
import type { Reference } from "../../src/model/units.js";
import { callAround, chainStart } from "../../src/syntax/calls.js";
import { callableAround } from "../../src/syntax/scopes.js";
import { isCallBracket, isPostfixMark, touchesPrevious, words } from "../../src/syntax/tokens.js";
import type { Token } from "../../src/syntax/tree.js";

const OPTIONAL_ONLY = words("XCTAssertNil XCTAssertNotNil XCTUnwrap");
const OPTIONAL_MEMBERS = words("map flatMap unsafelyUnwrapped debugDescription");
const OPTIONAL_CASES = words("none some");

/** A string, tuple or array takes it as an optional where nothing asks for another type. */
function isInUntypedLiteral({ group, statement }: Token): boolean {
  if (!group || group.text === "{" || isCallBracket(group)) return false;
  return group.text.length > 1 || statement?.kind === "variable" || group.partner.next.text === ".";
}

/** Whether what stands here on its own lends its type to a closure, a `?:` or an `if` expression. */
function isResult(first: Token, { next, statement }: Token): boolean {
  const { previous } = first;
  if (previous.text === "return") return callableAround(first)?.isClosure === true;
  if (statement?.first === first && statement.last.next === next) return true;
  const inTernary = (mark: Token, text: string): boolean => mark.text === text && !touchesPrevious(mark);
  return inTernary(previous, "?") || inTernary(previous, ":");
}

/** Whether the value itself is an argument, whose type may settle a generic parameter or choose an overload. */
function shapesCall({ token, from }: Reference, first: Token): boolean {
  const call = callAround(first);
  if (!call?.args.some(({ value }) => value.first === first && value.last === token)) return false;
  const local = from.locals?.bindingOf(call.name)?.token;
  if (local?.next.text === "<") return true;
  if (local && local.previous.text !== "func") return false;
  const callees = knownIn(from).callees(call);
  const isOverloaded = new Set(callees.map(({ owner }) => owner)).size < callees.length;
  return isOverloaded || callees.some(({ takesGeneric }) => takesGeneric);
}

export function needsOptional(use: Reference): boolean {
  const { token } = use;
  const { next } = token;
  const first = chainStart(token);
  const { previous } = first;
  if (
    isPostfixMark(next) ||
    next.text === "??" ||
    next.next.text === "nil" ||
    previous.previous.text === "nil" ||
    (next.kind === "operator" && next.next.text === "." && OPTIONAL_CASES.has(next.next.next.text))
  )
    return true;
  if (next.text === "." || (next.kind === "open" && !next.startsLine && next.text !== "{"))
    return OPTIONAL_MEMBERS.has(next.next.text);
  const isKeyPath = [previous, token.previous.previous].some(({ text }) => text === "\\");
  if (isInUntypedLiteral(token) || isKeyPath || ["describing", "reflecting"].includes(previous.previous.text))
    return true;
  // A copy of it is an optional, which the code goes on to unwrap.
  const isCopied =
    (previous.text === "=" && token.statement?.kind !== "expression") ||
    ["let", "var", "switch", "weak", "unowned"].includes(previous.text);
  return (
    isCopied ||
    token.group?.previous.text === "{" ||
    next.text === "as" ||
    OPTIONAL_ONLY.has(callAround(first)?.name.text ?? "") ||
    isResult(first, token) ||
    shapesCall(use, first)
  );
}
