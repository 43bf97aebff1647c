/** Code that runs in a closure which no braces show. Nothing can be awaited there, and an error may not get out. */
import { callAround, chainStart, positional, type Call } from "../syntax/calls.js";
import { headAt, modifier } from "../syntax/declarations.js";
import { expressionStart } from "../syntax/expressions.js";
import { contains, isMemberName, span, topLevel, words } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";
import { knownIn } from "./local-declarations.js";
import type { Unit } from "./units.js";
import { operandCount } from "./xctest.js";

const SHORT_CIRCUITS = words("&& || ??");
const STANDARD_FUNCTIONS = words("assert precondition assertionFailure preconditionFailure fatalError");

/** `token`, and then each bracket around it within its statement. */
export function levelsAround(token: Token): Token[] {
  const levels = [token];
  for (let { group } = token; group && group.text !== "{"; group = group.group) levels.push(group);
  return levels;
}

function followsShortCircuit(token: Token): boolean {
  return topLevel(span(expressionStart(token), token)).some(({ text }) => SHORT_CIRCUITS.has(text));
}

function isMessageOf(call: Call, token: Token): boolean {
  const message = positional(call)[operandCount(call.name.text) ?? 0];
  return call.name.text.startsWith("XCTAssert") && !!message && contains(message, token);
}

function isLazyArgument(token: Token, unit: Unit): boolean {
  const { previous } = expressionStart(token);
  if (token.group?.text === "[" && previous.previous.text === "default") return true;
  const call = callAround(chainStart(token));
  if (!call) return false;
  if (call.name.text.startsWith("XCT")) return isMessageOf(call, token);
  const isStandard = STANDARD_FUNCTIONS.has(call.name.text) && !isMemberName(call.name);
  return (
    isStandard ||
    knownIn(unit)
      .callees(call)
      .some(({ takesAutoclosure }) => takesAutoclosure)
  );
}

/** The `where` clause of a `catch`. A `do` has no other code outside its braces. */
function isInCatchGuard({ statement }: Token): boolean {
  return statement?.kind === "do";
}

/** Also the right side of `&&`, `||` and `??`, and the value of a `lazy var`. An assertion's message counts, but not its operands. */
export function isInAutoclosure(token: Token, unit: Unit): boolean {
  const { statement } = token;
  if (statement?.kind === "variable" && modifier(headAt(statement.first), "lazy")) return true;
  return (
    isInCatchGuard(token) ||
    levelsAround(token).some((level) => followsShortCircuit(level) || isLazyArgument(level, unit))
  );
}
