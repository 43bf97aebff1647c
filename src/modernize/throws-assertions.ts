/** Recognizes a project's own stand-in for the async `XCTAssertThrowsError` that XCTest lacks. */
import type { Declaration } from "../model/digest.js";
import { functionAt, type Parameter } from "../syntax/declarations.js";
import { parse } from "../syntax/parse.js";
import { callAt } from "../syntax/calls.js";
import { bodyOf } from "../syntax/scopes.js";
import { findToken, spelling, tokensIn } from "../syntax/tokens.js";
import { SwiftSyntaxError, type Block, type Statement } from "../syntax/tree.js";
import { catchAllName, doCatchOf } from "./catches.js";

export interface ThrowsAssertion {
  readonly parameters: readonly Parameter[];
  /** The parameter that is given the error. The first parameter is the code that must throw. */
  readonly handler: Parameter | undefined;
  readonly message: Parameter | undefined;
  readonly location: Parameter | undefined;
}

const recognized = new WeakMap<Declaration, ThrowsAssertion | undefined>();

/** The symbols hold only tokens, so the one function is parsed on its own. */
function parsedBody(declaration: Declaration): Block | undefined {
  const text = tokensIn(declaration)
    .map((token) => (token.startsLine ? "\n" : token.previous.end < token.start ? " " : "") + token.text)
    .join("");
  try {
    const [statement] = parse("", text).root.statements;
    return statement && bodyOf(statement);
  } catch (error) {
    if (error instanceof SwiftSyntaxError) return undefined;
    throw error;
  }
}

function recordsIssue(statement: Statement | undefined): boolean {
  const name = statement && findToken(statement, ({ text }) => text === "record");
  return (
    !!name &&
    /^(?:Testing\.)?Issue\.record\(/.test(spelling(statement)) &&
    callAt(name)?.last === statement.last
  );
}

/** A handler that the caller leaves out must do nothing. */
function isIdleByDefault({ defaultValue }: Parameter): boolean {
  return !defaultValue || ["nil", "{_in}"].includes(spelling(defaultValue).replaceAll(" ", ""));
}

function recognize(declaration: Declaration): ThrowsAssertion | undefined {
  if (declaration.head.keyword.text !== "func") return undefined;
  const { parameters, async, returns, throws } = functionAt(declaration.first);
  const [operation] = parameters;
  if (!async || returns || throws || !operation || !spelling(operation.type).includes("() async throws"))
    return undefined;
  const [statement, other] = parsedBody(declaration)?.statements ?? [];
  const { body, catches: [clause, second] = [] } = (statement && !other && doCatchOf(statement)) || {};
  const error = clause && !second ? catchAllName(clause) : undefined;
  if (!body || !clause || !error) return undefined;

  const [run, failure, extra] = body.statements;
  const runs = run && spelling(run).replace(/^(?:let )?\w+ = /, "") === `try await ${operation.name}()`;
  const handling = clause.block.statements.map(spelling).join();
  const handler = parameters.find(({ name }) =>
    [`${name}(${error})`, `${name}?(${error})`].includes(handling),
  );
  if (!runs || !recordsIssue(failure) || extra || (handling !== "" && !(handler && isIdleByDefault(handler))))
    return undefined;
  const message = parameters.find(({ type }) => /\b(?:String|Comment\??)$/.test(spelling(type)));
  return {
    parameters,
    handler,
    message,
    location: parameters.find(({ type }) => type.last.text === "SourceLocation"),
  };
}

export function throwsAssertionOf(declaration: Declaration): ThrowsAssertion | undefined {
  if (!recognized.has(declaration)) recognized.set(declaration, recognize(declaration));
  return recognized.get(declaration);
}
