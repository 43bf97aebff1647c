/** A closure or a string interpolation inside a trait crashes the compiler of Swift 6.0. Such values get a function. */
import { isOptionalType, typeOf } from "../../src/model/inference.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { testingName } from "../../src/rewrite/vocabulary.js";
import { isAwait, isPlainTry, isStringLiteral } from "../../src/syntax/expressions.js";
import { findToken, startsString } from "../../src/syntax/tokens.js";
import type { Span, Token } from "../../src/syntax/tree.js";

function has(values: readonly Span[], test: (token: Token) => boolean): boolean {
  return values.some((value) => findToken(value, test));
}

function isTooRich(token: Token): boolean {
  return token.kind === "open" && (token.text === "{" || startsString(token));
}

/** Adds a static function to the suite, and returns how a trait names it. */
function hoist(purpose: string, signature: string, body: string, draft: Draft, attribute = ""): string {
  const owner = draft.unit.name.replace(/^test_*(?=\w)/, "").replace(/^./, (letter) => letter.toUpperCase());
  const count = draft.staticFunctions.filter((code) => code.includes(`func ${purpose}`)).length;
  const suite = draft.unit.role === "set-up" ? (draft.unit.block?.type.name ?? "") : owner;
  const name = `${purpose}${suite}${count > 0 ? count + 1 : ""}`;
  const code = `${attribute}nonisolated static func ${name}()${signature} { ${body} }`;
  draft.staticFunctions = [...draft.staticFunctions, code];
  return `Self.${name}`;
}

/** `text` is how `message` is spelt outside the instance. */
export function traitComment(message: Span, text: string, draft: Draft): string | undefined {
  if (text === "nil" || text === '""') return undefined;
  const type = testingName(draft.module, "Comment");
  const comment = isStringLiteral(message)
    ? text
    : isOptionalType(typeOf(message, draft) ?? "")
      ? `(${text}).map(${type}.init(rawValue:))`
      : `${type}(rawValue: ${text})`;
  return has([message], isTooRich) ? `${hoist("reasonToSkip", ` -> ${type}?`, comment, draft)}()` : comment;
}

/** The arguments of `.enabled` or `.disabled`. `text` joins the `clauses`. */
export function conditionArguments(
  clauses: readonly Span[],
  text: string,
  comment: string | undefined,
  skipsWhen: boolean,
  draft: Draft,
): string {
  const purpose = skipsWhen ? "skips" : "runs";
  const throws = has(clauses, isPlainTry) ? " throws" : "";
  if (has(clauses, isAwait))
    return `${comment ?? "nil"}, ${hoist(purpose, ` async${throws} -> Bool`, text, draft, "@Sendable ")}`;
  const condition = has(clauses, isTooRich)
    ? `${throws && "try "}${hoist(purpose, `${throws} -> Bool`, text, draft)}()`
    : text;
  return [condition && `if: ${condition}`, comment].filter(Boolean).join(", ");
}
