import { insertBefore, remove, replace, type Edit } from "../../src/edit/edits.js";
import { removeStatements } from "../../src/edit/layout.js";
import { isDependedOn } from "../../src/modernize/callers.js";
import {
  awaits,
  canThrow,
  catchAllName,
  discardPrefix,
  doCatchOf,
  type Catch,
} from "../../src/modernize/catches.js";
import { failureOf, recordCall, throwsOutOf } from "../../src/modernize/checks.js";
import {
  demandCase,
  demandOf,
  demandType,
  describeDemand,
  type Demand,
} from "../../src/modernize/demands.js";
import type { Firing, Idiom } from "../../src/modernize/idiom.js";
import { commentsMovedAbove, orphanedLocals } from "../../src/modernize/leftovers.js";
import { breaksInsideMacro } from "../../src/modernize/requiring.js";
import type { TestFunction } from "../../src/modernize/tests.js";
import { initialValue, variableAt } from "../../src/syntax/declarations.js";
import { commentsIn } from "../../src/syntax/lines.js";
import { callableAround, statementsIn } from "../../src/syntax/scopes.js";
import { contains, findToken, isKeyword, span } from "../../src/syntax/tokens.js";
import type { Block, Span, Statement, Token } from "../../src/syntax/tree.js";
import { CART_ERROR, suiteOf } from "./example.js";

function demandOfClause(clause: Catch, test: TestFunction): Demand | undefined {
  const { pattern, block } = clause;
  const name = catchAllName(clause);
  if (name || !pattern) return demandOf(block.statements, { name: name ?? "error" }, test);
  if (findToken(pattern, ({ text }) => text === "where" || (text === "," && pattern.last.text !== ")")))
    return undefined;
  const { first, last } = pattern;
  const bound = first.text === "let" ? first.next : first;
  if (bound.next.text === "as")
    return demandOf(block.statements, { name: bound.text, type: span(bound.next.next, last) }, test);
  if (block.statements.length > 0) return undefined;
  return first.text === "is"
    ? demandType(span(first.next, last), test)
    : demandCase(pattern, undefined, test);
}

/** Whether these statements mean the same in a closure. */
function fitsInClosure(code: Span, test: TestFunction): boolean {
  if (test.locals.hiddenLaterIn(code)) return false;
  return !findToken(code, (token) => {
    const declaration = test.locals.bindingOf(token)?.token.statement;
    // A closure cannot give a variable its first value.
    const isUnset =
      declaration?.kind === "variable" &&
      !contains(code, declaration) &&
      !variableAt(declaration.first).equals;
    const jumps = ["return", "break", "continue", "defer"].some((keyword) => isKeyword(token, keyword));
    const isShorthand = token.text.startsWith("$") && !contains(code, callableAround(token) ?? test.body);
    return isUnset || jumps || isShorthand || breaksInsideMacro(token);
  });
}

/** Makes `_ = value` of each `let` that only the dropped failure used. */
function discards(orphans: readonly Token[], body: Block): Edit[] | undefined {
  const edits: Edit[] = [];
  for (const name of orphans) {
    const { statement } = name;
    if (
      statement?.parent !== body ||
      statement.kind !== "variable" ||
      !initialValue(statement) ||
      variableAt(statement.first).type
    )
      return undefined;
    edits.push(replace(span(statement.first, name), "_"));
  }
  return edits;
}

/** Takes `throws` from a test whose only way to throw was this statement. */
function needlessThrows(statement: Statement, test: TestFunction): Edit[] {
  const { throws, errorType } = test.view;
  const throwsElsewhere = findToken(
    test.body,
    (token) => !contains(statement, token) && (isKeyword(token, "try") || isKeyword(token, "throw")),
  );
  return !throws || errorType || throwsElsewhere || isDependedOn(test)
    ? []
    : [remove({ start: throws.previous.end, end: throws.end })];
}

function rewrite(statement: Statement, test: TestFunction): Firing | undefined {
  const { body, catches: [clause, fallback, other] = [] } = doCatchOf(statement) ?? {};
  const index = body?.statements.findIndex((one) => recordCall(one)) ?? -1;
  if (!body || !clause || other || index < 1 || statement.first.previous.text === ":") return undefined;
  const [actions, ending] = [body.statements.slice(0, index), body.statements.slice(index)];
  const code = span(body.first.next, actions.at(-1)?.last ?? body.last);
  const failure = failureOf(ending);
  const demand = demandOfClause(clause, test);
  if (!failure || !demand || !canThrow(body) || !fitsInClosure(code, test)) return undefined;

  // Any other error must fail the test too: in a last clause, or by leaving it.
  const escapes = !fallback && !catchAllName(clause);
  if (
    fallback
      ? !catchAllName(fallback) || !failureOf(fallback.block.statements)
      : escapes && !throwsOutOf(statement.first, test)
  )
    return undefined;
  // From Swift 6.1 the macro has a value, which would become the closure's.
  if (statement.parent.isClosure && statement.parent.statements.length === 1) return undefined;

  const message = failure.message?.first === failure.message?.last ? failure.message : undefined;
  const dropped = span(failure.call.name, statement.last);
  const orphans = orphanedLocals(test, dropped, demand.quotes && [demand.quotes]);
  const unused = discards(orphans, body);
  const comments = commentsMovedAbove(test.file, statement, { start: body.end, end: statement.end }, []);
  const isAsync = awaits(body);
  const isValue = isAsync && actions.length === 1 && actions[0]?.kind === "expression";
  const prefix = isValue ? discardPrefix(code, test) : "";
  if (
    !unused ||
    !comments ||
    prefix === undefined ||
    ending.some((one) => commentsIn(test.file, one).length > 0)
  )
    return undefined;

  const edits = [
    ...comments,
    replace(
      statement.first,
      `${isAsync ? "await " : ""}#expect(throws: ${demand.argument}${message ? `, ${message.first.text}` : ""})`,
    ),
    ...(prefix ? [insertBefore(code, prefix)] : []),
    ...unused,
    ...(failure.call.name.statement?.first.previous.text === ";"
      ? [remove({ start: code.end, end: body.last.previous.end })]
      : removeStatements(test.file, ending)),
    remove({ start: body.end, end: statement.end }),
    ...(escapes ? needlessThrows(statement, test) : []),
  ];
  return {
    at: test,
    message: `expects ${describeDemand(demand)}, in place of a do and catch`,
    claims: [escapes ? test.statement : statement],
    edits,
  };
}

const DECLARATIONS = `${CART_ERROR}\n\nfunc pay() throws { throw CartError.empty }`;

export const expectedError: Idiom = {
  id: "expected-error",
  option: "modernize",
  summary:
    "Turns a do and catch that demands an error into #expect(throws:): by value, by type, or for any error.",
  example: {
    before: suiteOf(
      `
@Test func refusesEmptyCart() {
    do {
        try pay()
        Issue.record()
    } catch CartError.empty {
    } catch {
        Issue.record("threw \\(error)")
    }
}`,
      DECLARATIONS,
    ),
    after: suiteOf(
      `
@Test func refusesEmptyCart() {
    #expect(throws: CartError.empty) {
        try pay()
    }
}`,
      DECLARATIONS,
    ),
  },
  find: ({ tests }) =>
    tests.flatMap((test) => statementsIn(test.body).flatMap((statement) => rewrite(statement, test) ?? [])),
};
