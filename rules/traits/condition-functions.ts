/** Names the static functions that traits call after what they ask, so that tests with one condition share one. */
import type { Analysis } from "../../src/analysis/analysis.js";
import { familyOf, lineageOf, type NamedType, type TypeBlock } from "../../src/analysis/units/units.js";
import { cached } from "../../src/base/caches.js";
import { Multimap } from "../../src/base/multimap.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { capitalized, KEYWORDS, nameOf, tokensIn, topLevel } from "../../src/syntax/tokens.js";
import type { Span, Token } from "../../src/syntax/tree.js";

interface Given {
  readonly block: TypeBlock | undefined;
  readonly code: string;
}

const given = new WeakMap<Analysis, Multimap<string, Given>>();

function digitsOf(number: Token | undefined): string {
  return number?.text.replace(/\W/g, "_") ?? "";
}

/** `SqliteVersion3045` for `Database.sqliteVersion >= 3045`, and `IOS15Availability` for `#available(iOS 15, *)`. */
export function subjectOf(values: readonly Span[]): string {
  const all = values.flatMap((value) => tokensIn(value));
  const check = all.find(({ text }) => /^#(?:un)?available$/.test(text));
  if (check)
    return `${capitalized(check.next.next.text)}${digitsOf(check.next.next.next)}Availability`.replace(
      /\W/g,
      "",
    );
  const isName = (token: Token): boolean =>
    token.kind === "word" &&
    token.next.text !== "{" &&
    !KEYWORDS.has(token.text) &&
    /^[\p{L}]/u.test(nameOf(token));
  const outer = values.flatMap(topLevel);
  const operator = outer.find((token, at) => token.kind === "operator" && outer.slice(0, at).some(isName));
  const name =
    outer.findLast((token) => isName(token) && token.start < (operator?.start ?? Infinity)) ??
    all.find(isName);
  const number = operator?.next.kind === "number" ? operator.next : undefined;
  return name ? capitalized(nameOf(name)).replace(/[^\p{L}\p{N}_]/gu, "") + digitsOf(number) : "Condition";
}

/** `code` is all of the function but its name. A subclass may not repeat a static function of its base class. */
export function functionNameFor(base: string, code: string, { unit, module, analysis }: Draft): string {
  const names = cached(given, analysis, () => new Multimap<string, Given>());
  const { block } = unit;
  const related: readonly NamedType[] = block ? [...lineageOf(block.type), ...familyOf(block.type)] : [];
  const isSame = (other: Given): boolean => other.block === block && other.code === code;
  const isFree = (name: string): boolean =>
    names.get(name).every((other) => isSame(other) || !related.includes(other.block?.type as NamedType)) &&
    !module.symbols
      .named(name)
      .some(({ owner }) => !owner || related.some((type) => owner.name.startsWith(type.name)));
  let name = base;
  for (let number = 2; !isFree(name); number++) name = `${base}${/\d$/.test(base) ? "_" : ""}${number}`;
  if (!names.get(name).some(isSame)) names.add(name, { block, code });
  return name;
}
