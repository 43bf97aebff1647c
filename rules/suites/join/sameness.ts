/** Whether the two halves of a class hold the same code. Each was written by another run, perhaps of another version. */
import type { Unit } from "../../../src/analysis/units/units.js";
import { firstAfterAttributes } from "../../../src/syntax/declarations.js";
import { branchesAt, combinedCondition } from "../../../src/syntax/directives.js";
import { itemsIn, span, spelling, tokensIn, words } from "../../../src/syntax/tokens.js";
import type { Span, Token } from "../../../src/syntax/tree.js";
import { COMPARISON_NAMES } from "../../assertions/as-function.js";

/** Each name that is about to change, with what it becomes. */
export type NewNames = ReadonlyMap<string, string>;

const CHECK_MACROS = words("#expect #require");
/** What one run may write in a check as a precaution, and another leave out. */
const PRECAUTIONS = /(?<=^#\w+ (?:try )?)Bool | == true(?= ,|$)| as (?:Optional|Any \?|Bool \?)/g;

const COMPARING = new Map<string, readonly [macro: string, operator: string]>(
  Object.entries(COMPARISON_NAMES).flatMap(([operator, name]) => [
    [`expect${name}`, ["#expect", operator]],
    [`require${name}`, ["#require", operator]],
  ]),
);

function isQualifier(token: Token): boolean {
  const { text, next } = token.text === "." ? token.previous : token;
  return (text === "self" || text === "Testing") && next.text === ".";
}

/** A confirmation can also be called as a function. */
function isFulfill(token: Token): boolean {
  return (token.text === "." ? token.next : token).text === "fulfill";
}

function checkText(name: Token, names: NewNames): string {
  const [macro, operator] = COMPARING.get(name.text) ?? [name.text];
  const [first = "", ...rest] = itemsIn(name.next).map((item) =>
    codeOf(item, names).replace(/\( | \)|\btry /g, ""),
  );
  const args = operator ? [`${first} ${operator} ${rest[0]}`, ...rest.slice(1)] : [first, ...rest];
  return `${macro} ${args.join(" , ")}`.replace(PRECAUTIONS, "");
}

/** A spelling that layout, comments and the form of a check do not change. */
export function codeOf(range: Span, names: NewNames): string {
  const parts: string[] = [];
  let checkEnd = 0;
  for (const token of tokensIn(range)) {
    if (token.start < checkEnd || isQualifier(token) || isFulfill(token)) continue;
    const isCheck = (CHECK_MACROS.has(token.text) || COMPARING.has(token.text)) && token.next.text === "(";
    if (isCheck) checkEnd = token.next.partner.end;
    parts.push(isCheck ? checkText(token, names) : (names.get(token.text) ?? token.text));
  }
  return parts.join(" ");
}

/** A declaration without its `@MainActor`. */
export function unmarkedCodeOf({ head, statement }: Unit, names: NewNames): string {
  const attributes = head.attributes.map(spelling).filter((text) => text !== "@MainActor");
  return [...attributes, codeOf(span(firstAfterAttributes(head), statement.last), names)].join(" ");
}

export function conditionAt({ file, statement }: Unit): string {
  return combinedCondition(branchesAt(file.source, statement.start));
}

/** What two members of one type cannot share. */
export function identityOf(unit: Unit, names: NewNames): string {
  const parameters = unit.function?.parameters.map(({ label, type }) => `${label} ${codeOf(type, names)}`);
  const file = unit.isPrivate ? unit.file.source.path : "";
  return [unit.name, unit.isStatic, parameters ?? "none", conditionAt(unit), file].join("|");
}
