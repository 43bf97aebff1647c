/** Turns the unwraps of one value into uses of a constant that `#require` binds. */
import { remove, replace, type Edit, type Piece } from "../edit/edits.js";
import { statementsAfter } from "../edit/layout.js";
import { methodMutates } from "../model/mutation.js";
import { callAt, chainStart, finalCall } from "../syntax/calls.js";
import { initialValue, variableAt } from "../syntax/declarations.js";
import { binaryOperators, isPath, outsideBraces } from "../syntax/expressions.js";
import { commentsIn } from "../syntax/lines.js";
import {
  contains,
  findToken,
  isLabel,
  isMemberName,
  isPostfixMark,
  KEYWORDS,
  span,
  spelling,
  startsString,
  tokensIn,
  topLevel,
} from "../syntax/tokens.js";
import type { Span, Statement, Token } from "../syntax/tree.js";
import { isDependedOn } from "./callers.js";
import { expectationOf, sidesOf, throwsOutOf } from "./checks.js";
import { canRequireValue, isSurelyNotBool, isUsedAsNonBool } from "./requiring.js";
import type { TestFunction } from "./tests.js";

/** Whether a `try` that is added to this statement can end the test. */
export function canThrowFrom(statement: Statement, test: TestFunction): boolean {
  const { throws, errorType } = test.view;
  return throwsOutOf(statement.first, test) && (throws ? !errorType : !isDependedOn(test));
}

export function required(value: Piece, message?: Span): Piece[] {
  return ["try #require(", value, ...(message ? [", ", message] : []), ")"];
}

export function isForceMark(token: Token): boolean {
  return token.text === "!" && isPostfixMark(token) && !["try", "as"].includes(token.previous.text);
}

/** Whether `token` is evaluated whenever its statement is. */
export function alwaysRuns(token: Token, test: TestFunction): boolean {
  const { statement } = token;
  const evaluated =
    statement?.kind === "variable" ? initialValue(statement) : expectationOf(statement)?.condition;
  if (!evaluated || !contains(evaluated, token)) return false;
  for (let group = token.group; group && group.start >= evaluated.start; group = group.group) {
    const takesAutoclosure = test.module.symbols
      .named(group.previous.text)
      .some((callee) => findToken(callee, ({ text }) => text === "@autoclosure"));
    if (group.text === "{" || startsString(group) || takesAutoclosure) return false;
  }
  return !findToken(span(evaluated.first, token), ({ text }) =>
    ["&&", "||", "??", "?", "if", "switch"].includes(text),
  );
}

/** Whether the value that ends at `last` starts a chain in `#expect(chain == other)` that reads the same unwrapped. */
function isComparedChain(last: Token): boolean {
  const condition = expectationOf(last.statement)?.condition;
  const [left, right] = (condition && sidesOf(condition, "==", "!=", "===")) ?? [];
  if (!left || !right || chainStart(last) !== left.first || last.group !== left.first.group) return false;
  const needsOptional = ({ text }: Token): boolean =>
    ["nil", "none", "some", "Optional", "as"].includes(text);
  return (
    binaryOperators(left).length === 0 &&
    !findToken(left, needsOptional) &&
    !findToken(right, needsOptional) &&
    left.last.text !== "!"
  );
}

/** The `!` or `?` after a use that ends at `last`, where the use means the same without it. */
export function droppableMark(last: Token): Token | undefined {
  const { next } = last;
  if (isForceMark(next)) return next;
  return next.text === "?" && isPostfixMark(next) && isComparedChain(last) ? next : undefined;
}

export interface OptionalLocal {
  readonly declaration: Statement;
  readonly value: Span;
  readonly uses: readonly Token[];
}

/** A `let name = value` that `#require` could unwrap where it is declared. */
export function optionalLocalOf(declaration: Statement, test: TestFunction): OptionalLocal | undefined {
  if (declaration.kind !== "variable" || declaration.first.text !== "let") return undefined;
  const { name, type } = variableAt(declaration.first);
  const value = initialValue(declaration);
  if (!value || type || name.text === "_") return undefined;
  const uses = test.locals.usesOf(name);
  const fits =
    uses.some(({ next }) => isPostfixMark(next)) &&
    canRequireValue(value, test) &&
    isSurelyNotBool(value, uses, test);
  return fits && canThrowFrom(declaration, test) ? { declaration, value, uses } : undefined;
}

/** Whether `later` runs whenever `earlier` has, unless the test fails in between. */
export function alwaysFollows(earlier: Statement, later: Statement): boolean {
  const leaves = (token: Token): boolean =>
    ["return", "break", "continue", "cancel"].includes(token.text) || token.kind === "directive";
  return earlier.parent === later.parent && !findToken(span(earlier.last, later.first), leaves);
}

/** The constant's name for a value: `first` for `items.first`, `url` for `URL(string:)`. */
function nameFor(value: Span, test: TestFunction): string | undefined {
  const word = finalCall(value)?.name ?? value.last;
  const name = word.text.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (capitals) => capitals.toLowerCase());
  const isTaken = findToken(
    test.statement,
    (token) => token.text === name && !isMemberName(token) && !isLabel(token),
  );
  const isReserved = KEYWORDS.has(name) || ["int", "double", "float"].includes(name);
  return word.kind === "word" && /^[a-z]\w*$/.test(name) && !isReserved && !isTaken ? name : undefined;
}

/** The places in `range` that spell `value` again, each as the start of a chain. */
function repetitionsOf(value: Span, range: Span): Span[] {
  const { length } = tokensIn(value);
  return tokensIn(
    range,
    (token) => token.text === value.first.text && !isMemberName(token) && !isLabel(token),
  ).flatMap((first) => {
    let last = first;
    for (let count = 1; count < length; count++) last = last.next;
    return spelling(span(first, last)) === spelling(value) ? [span(first, last)] : [];
  });
}

/** A constant cannot stand in where the chain after `mark` changes the value. */
function isOnlyRead(mark: Token, test: TestFunction): boolean {
  for (let token = mark.next; token.text === "." || token.text === "[" || isPostfixMark(token);) {
    const call = token.text === "." ? callAt(token.next) : undefined;
    if (call && methodMutates(call, test.known) !== "no") return false;
    token = (call?.last ?? (token.text === "." ? token.next : token.partner)).next;
  }
  return chainStart(mark).previous.text !== "&";
}

/** `first` and the expectations after it, up to the first that makes a call and so may change the value. */
function quietRun(first: Statement, value: Span): Span {
  const makesCall = (statement: Statement): boolean =>
    outsideBraces(
      statement,
      (token) =>
        token.kind === "word" && !contains(value, token) && (!!callAt(token) || token.text === "await"),
    ).length > 0;
  let last = first;
  for (const statement of isPath(value) && !makesCall(first) ? statementsAfter(first) : []) {
    if (!expectationOf(statement) || statement.first.previous.kind === "directive" || makesCall(statement))
      break;
    last = statement;
  }
  return span(first.first, last.last);
}

export interface Hoisting {
  /** `let name = try #require(value)` */
  readonly declaration: Piece[];
  readonly edits: Edit[];
}

/** Binds `value` to a new constant, which takes over its unwraps from `first` on. None may be left after. */
export function hoist(
  value: Span,
  first: Statement,
  test: TestFunction,
  message?: Span,
): Hoisting | undefined {
  const name = nameFor(value, test);
  const rest = span(first.first, test.body.last);
  // A constant keeps an object alive, which a test of a weak reference would notice.
  const watchesLifetime =
    findToken(test.body, ({ text }) => text === "weak" || text === "unowned") ??
    findToken(rest, ({ text, previous }) => text === "nil" && previous.text === "=");
  const isChained = topLevel(value).some(isPostfixMark);
  if (!name || watchesLifetime || isChained || !canRequireValue(value, test) || !canThrowFrom(first, test))
    return undefined;

  const run = quietRun(first, value);
  const uses = repetitionsOf(value, rest);
  const edits: Edit[] = [];
  for (const use of uses) {
    const mark = droppableMark(use.last);
    const isPlain = use.first.statement?.parent === first.parent && commentsIn(test.file, use).length === 0;
    if (!mark || !isPlain || !contains(run, use) || !isOnlyRead(mark, test)) return undefined;
    edits.push(replace(span(use.first, mark), name));
  }
  const isNotBool = isSurelyNotBool(value, [], test) || uses.some(({ last }) => isUsedAsNonBool(last));
  if (!isNotBool || edits.length === 0 || (edits.length > 1 && !isPath(value))) return undefined;
  return {
    declaration: [`let ${name} = `, ...required(test.file.text.slice(value.start, value.end), message)],
    edits,
  };
}

/** Unwraps a local where it is declared, and drops the marks from its uses. */
export function unwrapAtDeclaration(
  { value }: OptionalLocal,
  marks: readonly Token[],
  message?: Span,
): Edit[] {
  return [replace(value, ...required(value, message)), ...marks.map(remove)];
}
