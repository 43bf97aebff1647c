/** Names a trait after the `#if` condition under which it disables a test: `disabledOnLinuxOrWindows`. */
import type { Analysis } from "../../src/analysis/analysis.js";
import type { Module } from "../../src/analysis/units/units.js";
import { cached } from "../../src/base/caches.js";
import { conditionOf } from "../../src/syntax/directives.js";
import { capitalized, findToken } from "../../src/syntax/tokens.js";

const TERM = /&&|\|\||(!?)(\w+)(?:\(([^()]*)\))?/g;

/** How a term starts where it holds, and where it does not. */
const PREPOSITIONS: Readonly<Record<string, readonly [string, string]>> = {
  os: ["On", "Outside"],
  arch: ["On", "Outside"],
  targetEnvironment: ["In", "Outside"],
  DEBUG: ["In", "Outside"],
};

function asOneWord(text: string): string {
  const parts = text.match(/[\p{L}\p{N}]+/gu) ?? [];
  return parts.map(capitalized).join("");
}

function phraseOf(condition: string): string {
  let previous = "";
  const parts = [...condition.matchAll(TERM)].map(([text, not, name = "", argument]) => {
    if (text === "&&" || text === "||") return text === "&&" ? "And" : "Or";
    const isVersion = name === "swift" || name === "compiler";
    const isNegated = (not === "!") !== (isVersion && !!argument?.includes("<"));
    const pair = isVersion ? ["From", "Before"] : (PREPOSITIONS[name] ?? ["With", "Without"]);
    const preposition = pair[Number(isNegated)] ?? "";
    const subject = isVersion
      ? `Swift${argument?.match(/\d+/g)?.join("_")}`
      : name === "canImport"
        ? (argument?.match(/\w+/)?.[0] ?? "")
        : asOneWord(argument ?? name.toLowerCase());
    const phrase = (preposition === previous ? "" : preposition) + subject;
    previous = preposition;
    return phrase;
  });
  return parts.join("");
}

/** What `!` is before, where it covers the whole condition. */
function negatedIn(condition: string): string | undefined {
  const flat = condition.replace(/(?<=\w)\([^()]*\)/g, "");
  return /^!(?:\w+|\([^()]*\))$/.test(flat) ? condition.slice(1) : undefined;
}

const given = new WeakMap<Analysis, Map<string, string>>();

/** A phrase has no brackets, so two conditions may have one. Then the later gets a number. */
export function traitNameFor(condition: string, module: Module, analysis: Analysis): string {
  const negated = negatedIn(condition);
  const base = negated ? `enabledOnly${phraseOf(negated)}` : `disabled${phraseOf(condition)}`;
  const conditions = cached(given, analysis, () => new Map<string, string>());
  const isFree = (name: string): boolean =>
    (conditions.get(name) ?? condition) === condition &&
    (!module.symbols.own.byName.has(name) ||
      module.units.some(
        (unit) =>
          unit.name === name &&
          findToken(unit.span, (token) => token.kind === "directive" && conditionOf(token) === condition),
      ));
  let name = base;
  for (let number = 2; !isFree(name); number++) name = `${base}${number}`;
  conditions.set(name, condition);
  return name;
}
