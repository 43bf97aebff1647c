/**
 * Calls that name neither their function nor its type, such as `a[0]`, `a + b` and `.init(…)`. A test reaches the
 * members of its module's own types by naming the type, but a value of another module's type can come from anywhere.
 */
import { concatMap } from "../lists.js";
import { callAt } from "../syntax/calls.js";
import {
  endsValue,
  isCapitalized,
  isKeyword,
  isLabel,
  isMemberName,
  touchesPrevious,
} from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";
import { assertingTest, guess } from "./guesses.js";
import { fitting } from "./members.js";
import { Multimap } from "./multimap.js";
import { isSupportCode } from "./support-code.js";
import { declarationOf, ownerOf, type Module, type Reference, type Unit } from "./units.js";

/** What calls an operator without spelling it. */
const OPERATORS_BEHIND: Readonly<Record<string, string>> = {
  "!=": "==",
  XCTAssertEqual: "==",
  XCTAssertNotEqual: "==",
};

/** How a call to `unit` looks, in the terms of `formAt`. */
function formOf(unit: Unit): string | undefined {
  const { name, function: view } = unit;
  const owner = ownerOf(unit);
  if (name === "~=") return name;
  if (owner?.role !== "other" || declarationOf(owner)) return undefined;
  if (name === "appendInterpolation") return "\\(";
  if (name === "callAsFunction") return "(";
  if (view?.name.kind === "operator") return name;
  if (name !== "subscript") return owner.implicit.includes(unit) ? `.${name}` : undefined;
  // Only a parameter with two names has a label.
  const first = view?.parameters[0]?.first;
  return `[${first && first.next.text !== ":" && first.text !== "_" ? first.text : ""}`;
}

/** An initializer in an extension of a protocol or of `Array` is called without that name, as in `[Int](of: 2)`. */
function formsOf(unit: Unit): string[] {
  const form = formOf(unit);
  const label = form === ".init" ? unit.function?.parameters[0]?.label : undefined;
  return form ? [form, ...(label ? [`init(${label}`] : [])] : [];
}

function isValue(token: Token, { locals, file }: Unit): boolean {
  return (
    token.kind === "close" ||
    !!locals?.bindingOf(token) ||
    file.module.known.properties(token.text).length > 0
  );
}

function formAt(token: Token, from: Unit): string | undefined {
  const { kind, text, next } = token;
  if (Object.hasOwn(OPERATORS_BEHIND, text)) return OPERATORS_BEHIND[text];
  if (kind === "operator") return text;
  if (kind === "word") return isMemberName(token) ? `.${text}` : isKeyword(token, "case") ? "~=" : undefined;
  if (kind !== "open") return undefined;
  if (text.length > 1) return "\\(";
  if (!touchesPrevious(token) || !endsValue(token.previous)) return undefined;
  if (text === "[") return `[${isLabel(next) ? next.text : ""}`;
  if (text !== "(") return undefined;
  const { previous } = token;
  const followsType = isCapitalized(previous.text) || previous.text === "]" || previous.text === ">";
  if (followsType && isLabel(next)) return `init(${next.text}`;
  return isValue(previous, from) ? text : undefined;
}

export function unnamedCallGuesses(module: Module): Reference[] {
  const asserts = assertingTest();
  const asserting = concatMap([module, ...module.supports], ({ units }) => units).filter(
    (unit) => formsOf(unit).length > 0 && asserts(unit),
  );
  if (asserting.length === 0) return [];
  const byForm = new Multimap<string | undefined, Unit>();
  for (const unit of asserting) for (const form of formsOf(unit)) byForm.add(form, unit);
  const guesses: Reference[] = [];
  for (const unit of module.units.filter((one) => !isSupportCode(one))) {
    for (let token = unit.span.first; token.start < unit.span.end; token = token.next) {
      const form = formAt(token, unit);
      const call = form?.startsWith(".") ? callAt(token) : undefined;
      const targets = fitting(byForm.get(form), call, unit);
      if (targets.length > 0 && token !== unit.function?.name)
        guesses.push(guess(unit, token, !!call, targets));
    }
  }
  return guesses;
}
