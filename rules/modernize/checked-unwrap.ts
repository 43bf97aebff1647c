import { replace, type Edit } from "../../src/edit/edits.js";
import { removeStatements, statementsAfter } from "../../src/edit/layout.js";
import { expectationOf, onlyChecksFollow, sidesOf } from "../../src/modernize/checks.js";
import type { Firing, Idiom } from "../../src/modernize/idiom.js";
import type { TestFunction } from "../../src/modernize/tests.js";
import {
  alwaysFollows,
  droppableMark,
  hoist,
  isForceMark,
  optionalLocalOf,
  unwrapAtDeclaration,
} from "../../src/modernize/unwraps.js";
import { finalCall } from "../../src/syntax/calls.js";
import { initialValue } from "../../src/syntax/declarations.js";
import { isPath, withoutEffects } from "../../src/syntax/expressions.js";
import { commentsIn } from "../../src/syntax/lines.js";
import { statementsIn } from "../../src/syntax/scopes.js";
import { contains, spelling } from "../../src/syntax/tokens.js";
import type { Span, Statement } from "../../src/syntax/tree.js";
import { suiteOf } from "./example.js";

interface NilCheck {
  readonly statement: Statement;
  readonly value: Span;
  readonly message: Span | undefined;
}

function nilCheckOf(statement: Statement, test: TestFunction): NilCheck | undefined {
  const expectation = expectationOf(statement);
  const [value, nil] = (expectation && sidesOf(expectation.condition, "!=")) ?? [];
  const isCheck =
    value && nil && spelling(nil) === "nil" && isPath(value) && commentsIn(test.file, statement).length === 0;
  return isCheck ? { statement, value, message: expectation?.message } : undefined;
}

/** The next statement requires the same value, and says all that the check does. */
function dropBeforeRequire({ statement, value, message }: NilCheck, test: TestFunction): Edit[] | undefined {
  const [next] = statementsAfter(statement);
  const initial =
    next?.kind === "variable" && alwaysFollows(statement, next) ? initialValue(next) : undefined;
  const call = initial && initial.first.next.text !== "?" ? finalCall(withoutEffects(initial)) : undefined;
  const required = call?.name.text === "#require" ? call.args[0]?.value : undefined;
  return required && !message && spelling(required) === spelling(value)
    ? removeStatements(test.file, [statement])
    : undefined;
}

function unwrapLocal({ statement, value, message }: NilCheck, test: TestFunction): Edit[] | undefined {
  const declaration =
    value.first === value.last ? test.locals.bindingOf(value.first)?.token.statement : undefined;
  const local =
    declaration && alwaysFollows(declaration, statement) ? optionalLocalOf(declaration, test) : undefined;
  const uses = local?.uses.filter((use) => use !== value.first) ?? [];
  const marks = uses.flatMap((use) => droppableMark(use) ?? []);
  // The message moves up to the declaration, where the names in it may not exist yet.
  if (!local || marks.length < uses.length || (message && message.first !== message.last)) return undefined;
  const wouldCrash = marks.some(isForceMark);
  if (!wouldCrash && !onlyChecksFollow(local.declaration, test)) return undefined;
  return [...unwrapAtDeclaration(local, marks, message), ...removeStatements(test.file, [statement])];
}

function unwrapMember({ statement, value, message }: NilCheck, test: TestFunction): Edit[] | undefined {
  const [next] = statementsAfter(statement);
  const isRepeated =
    next && expectationOf(next) && alwaysFollows(statement, next) && onlyChecksFollow(statement, test);
  const hoisting = isRepeated ? hoist(value, next, test, message) : undefined;
  const isUsedNext = next && hoisting?.edits.some((edit) => contains(next, edit));
  return hoisting && isUsedNext
    ? [replace(statement, ...hoisting.declaration), ...hoisting.edits]
    : undefined;
}

function rewrite(statement: Statement, test: TestFunction): Firing | undefined {
  const check = nilCheckOf(statement, test);
  if (!check) return undefined;
  const firing = {
    at: test,
    message: `requires ${spelling(check.value)} once, in place of a check and its unwraps`,
    claims: [test.body],
  };
  const dropped = dropBeforeRequire(check, test);
  if (dropped) return { ...firing, edits: dropped };
  const edits = unwrapLocal(check, test) ?? unwrapMember(check, test);
  return edits && { ...firing, edits, addsTry: true };
}

export const checkedUnwrap: Idiom = {
  id: "checked-unwrap",
  option: "modernize",
  summary: "Turns a check that a value is not nil, and the unwraps of it that follow, into one #require.",
  example: {
    before: suiteOf(`
@Test func findsItem() {
    let item = ["tea", "jam"].min()
    #expect(item != nil)
    #expect(item?.count == 3)
    #expect(item!.hasPrefix("j"))
}`),
    after: suiteOf(`
@Test func findsItem() throws {
    let item = try #require(["tea", "jam"].min())
    #expect(item.count == 3)
    #expect(item.hasPrefix("j"))
}`),
  },
  find: ({ tests }) =>
    tests.flatMap((test) => statementsIn(test.body).flatMap((statement) => rewrite(statement, test) ?? [])),
};
