/**
 * A closure or a string interpolation inside a trait crashes the compiler of Swift 6.0. Such values get a function,
 * and so do those that could not be read everywhere that the trait is written.
 */
import { indentUnit } from "../../src/edit/layout.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { testingName } from "../../src/rule-api/vocabulary.js";
import { isAwait, isPlainTry, isStringLiteral } from "../../src/syntax/expressions.js";
import { findToken, startsString } from "../../src/syntax/tokens.js";
import type { Span, Token } from "../../src/syntax/tree.js";
import { functionNameFor, subjectOf } from "./condition-functions.js";
import { needsOwnScope } from "./trait-scope.js";

function has(values: readonly Span[], test: (token: Token) => boolean): boolean {
  return values.some((value) => findToken(value, test));
}

function isTooRich(token: Token): boolean {
  if (/^#(?:un)?available$/.test(token.text)) return true;
  return token.kind === "open" && (token.text === "{" || startsString(token));
}

function needsFunction(values: readonly Span[], { unit }: Draft): boolean {
  return has(values, isTooRich) || values.some((value) => needsOwnScope(value, unit));
}

/** Adds a static function to the suite, and returns how a trait names it. */
function hoist(
  base: string,
  signature: string,
  body: string | readonly string[],
  draft: Draft,
  attribute = "",
): string {
  const access = draft.module.isSupport ? "public " : "";
  const braced =
    typeof body === "string" ? ` ${body} ` : `${["", ...body].join(`\n${indentUnit(draft.file)}`)}\n`;
  const name = functionNameFor(base, attribute + signature + braced, draft);
  const code = `${attribute}${access}nonisolated static func ${name}()${signature} {${braced}}`;
  draft.staticFunctions = [...draft.staticFunctions, code];
  return `Self.${name}`;
}

/** `text` is how `message` is spelt outside the instance. */
export function traitComment(message: Span, text: string, draft: Draft): string | undefined {
  if (text === "nil" || text === '""') return undefined;
  const type = testingName(draft.module, "Comment");
  const comment = isStringLiteral(message)
    ? text
    : draft.model.possibleTypesOf(message).some(({ kind }) => kind === "optional")
      ? `(${text}).map(${type}.init(rawValue:))`
      : `${type}(rawValue: ${text})`;
  return needsFunction([message], draft)
    ? `${hoist("reasonToSkip", ` -> ${type}?`, comment, draft)}()`
    : comment;
}

/** The arguments of `.enabled` or `.disabled`. `text` joins the `clauses`. */
export function conditionArguments(
  clauses: readonly Span[],
  text: string,
  comment: string | undefined,
  { skipsWhen, platform }: { readonly skipsWhen: boolean; readonly platform: string | undefined },
  draft: Draft,
): string {
  const name = `check${subjectOf(clauses)}`;
  const throws = has(clauses, isPlainTry) ? " throws" : "";
  const body = platform
    ? [`#if ${platform}`, `return ${text}`, "#else", `return ${!skipsWhen}`, "#endif"]
    : text;
  if (has(clauses, isAwait))
    return `${comment ?? "nil"}, ${hoist(name, ` async${throws} -> Bool`, body, draft, "@Sendable ")}`;
  const condition =
    platform || needsFunction(clauses, draft)
      ? `${throws && "try "}${hoist(name, `${throws} -> Bool`, body, draft)}()`
      : text;
  return [condition && `if: ${condition}`, comment].filter(Boolean).join(", ");
}
