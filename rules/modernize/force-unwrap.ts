import { insertBefore, replace, type Edit } from "../../src/edit/edits.js";
import { separatorAt } from "../../src/edit/layout.js";
import type { Firing, Idiom } from "../../src/modernize/idiom.js";
import { canRequireValue, isSurelyNotBool } from "../../src/modernize/requiring.js";
import type { TestFunction } from "../../src/modernize/tests.js";
import {
  alwaysFollows,
  alwaysRuns,
  canThrowFrom,
  hoist,
  isForceMark,
  optionalLocalOf,
  required,
  unwrapAtDeclaration,
} from "../../src/modernize/unwraps.js";
import { callAt, chainStart } from "../../src/syntax/calls.js";
import { initialValue, variableAt } from "../../src/syntax/declarations.js";
import { isAwait, outsideBraces, withoutEffects, withoutParentheses } from "../../src/syntax/expressions.js";
import { commentsIn, isOneLine } from "../../src/syntax/lines.js";
import { statementsIn } from "../../src/syntax/scopes.js";
import { findToken, isCapitalized, isPostfixMark, span, topLevel, words } from "../../src/syntax/tokens.js";
import type { Span, Statement, Token } from "../../src/syntax/tree.js";
import { suiteOf } from "./example.js";

const NEVER_THROWS = words("URL data url path range firstIndex lastIndex date");

/** `let url = URL(string: address)!` */
function unwrapInPlace(statement: Statement, test: TestFunction): Edit[] | undefined {
  const value = statement.kind === "variable" ? initialValue(statement) : undefined;
  const { name, type, modifiers, attributes } = variableAt(statement.first);
  if (!value || !isForceMark(value.last) || modifiers.length + attributes.length > 0 || name.text === "_")
    return undefined;
  const chain = span(chainStart(value.last), value.last.previous);
  const operand = span(value.first, chain.last);
  // In `a?.b!` the mark unwraps only `b`.
  if (
    withoutEffects(value).first !== chain.first ||
    topLevel(chain).some((token) => token.text === "?" && isPostfixMark(token))
  )
    return undefined;
  const isNotBool = type
    ? !/^(?:Bool|[?!])$/.test(type.last.text)
    : isSurelyNotBool(operand, test.locals.usesOf(name), test);
  if (!isNotBool || !canRequireValue(operand, test) || !canThrowFrom(statement, test)) return undefined;
  return [
    replace(
      value,
      ...required(commentsIn(test.file, value).length > 0 ? operand : withoutParentheses(operand)),
    ),
  ];
}

/** `let item = cart.first`, with a `!` at every use. */
function unwrapLocal(statement: Statement, test: TestFunction): Edit[] | undefined {
  const local = optionalLocalOf(statement, test);
  const marks = local?.uses.map(({ next }) => next) ?? [];
  const isCertain = (mark: Token): boolean =>
    !!mark.statement && alwaysRuns(mark, test) && alwaysFollows(statement, mark.statement);
  return local && marks.every(isForceMark) && marks.some(isCertain)
    ? unwrapAtDeclaration(local, marks)
    : undefined;
}

/** Whether `operand` can be evaluated before the rest of its statement, and without that statement's `try` or `await`. */
function canGoFirst(operand: Span, statement: Statement, test: TestFunction): boolean {
  const before = span(statement.first, operand.first);
  const isEarlierCall = (token: Token): boolean => {
    const call = token.kind === "word" ? callAt(token) : undefined;
    return !!call && call.end <= operand.start && !(call.args.length === 0 && isCapitalized(token.text));
  };
  const mayThrow = (token: Token): boolean => {
    const call = token.kind === "word" ? callAt(token) : undefined;
    const callees = call ? test.known.callees(call) : [];
    if (!call) return token.text === "[" || test.known.properties(token.text).some(({ throws }) => throws);
    return callees.length > 0 ? callees.some(({ throws }) => throws) : !NEVER_THROWS.has(token.text);
  };
  const isCovered = findToken(before, ({ text }) => text === "try");
  return (
    !findToken(before, isEarlierCall) &&
    !findToken(statement, isAwait) &&
    !(isCovered && findToken(operand, mayThrow))
  );
}

/** `#expect(cart.items.first!.price == 3)` */
function unwrapAhead(statement: Statement, test: TestFunction): Edit[] | undefined {
  const [mark] = outsideBraces(statement, isForceMark);
  if (!mark || mark.statement !== statement || mark === statement.last || !alwaysRuns(mark, test))
    return undefined;
  const operand = span(chainStart(mark), mark.previous);
  const hoisting =
    isOneLine(test.file, operand) && canGoFirst(operand, statement, test)
      ? hoist(operand, statement, test)
      : undefined;
  return (
    hoisting && [
      insertBefore(statement, ...hoisting.declaration, separatorAt(test.file, statement)),
      ...hoisting.edits,
    ]
  );
}

function firings(test: TestFunction): Firing[] {
  if (!findToken(test.body, isForceMark)) return [];
  const firing = { at: test, message: "uses #require in place of a force unwrap", addsTry: true };
  return statementsIn(test.body).flatMap((statement): Firing[] => {
    const inPlace = unwrapInPlace(statement, test);
    if (inPlace) return [{ ...firing, claims: [statement], edits: inPlace }];
    const edits = unwrapLocal(statement, test) ?? unwrapAhead(statement, test);
    return edits ? [{ ...firing, claims: [test.body], edits }] : [];
  });
}

export const forceUnwrap: Idiom = {
  id: "force-unwrap",
  option: "modernize",
  summary:
    "Turns a force unwrap in a test into #require, so that a nil fails one test and does not end the run.",
  example: {
    before: suiteOf(`
@Test func sortsNames() {
    let count = Int("2")!
    let names = ["tea", "jam"].sorted()
    #expect(names.first!.count > count)
}`),
    after: suiteOf(`
@Test func sortsNames() throws {
    let count = try #require(Int("2"))
    let names = ["tea", "jam"].sorted()
    let first = try #require(names.first)
    #expect(first.count > count)
}`),
  },
  find: ({ tests }) => tests.flatMap(firings),
};
