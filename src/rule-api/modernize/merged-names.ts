/** Names for a merged test, the type of its cases, and that type's properties. */
import { capitalized, findToken, KEYWORDS, words } from "../../syntax/tokens.js";
import { isFreeInSuite } from "./callers.js";
import type { Field, SimilarTests } from "./similar.js";
import type { TestFunction } from "./tests.js";

const CONNECTIVES = words(
  "test with without when for of from to in on at by and or is as a an the if given should not",
);

export interface MergedNames {
  readonly test: string;
  readonly type: string;
  readonly parameter: string;
  readonly fields: readonly string[];
}

function wordsOf(name: string): string[] {
  return name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? [];
}

function camelCase(parts: readonly string[]): string {
  return parts.map((part, index) => (index === 0 ? part.toLowerCase() : capitalized(part))).join("");
}

/** The words that every name has, in their order, without loose ends. */
function sharedWords(names: readonly string[]): string[] {
  const [first = [], ...others] = names.map(wordsOf);
  const shared = first.filter((word) =>
    others.every((other) => other.some((one) => one.toLowerCase() === word.toLowerCase())),
  );
  const isContent = (word: string): boolean => !CONNECTIVES.has(word.toLowerCase()) && !/^\d/.test(word);
  return shared.slice(Math.max(shared.findIndex(isContent), 0), shared.findLastIndex(isContent) + 1);
}

/** `base`, or the first of `base2`, `base3`, … that is free. */
function numbered(base: string, isFree: (name: string) => boolean): string {
  let name = base;
  for (let number = 2; !isFree(name); number++) name = `${base}${number}`;
  return name;
}

function fieldNames(fields: readonly Field[]): string[] {
  const names = ["testDescription"];
  for (const { name } of fields) {
    const isUsable = /^[a-z]\w*$/i.test(name) && !KEYWORDS.has(name) && name !== "_";
    names.push(numbered(isUsable ? name : "input", (one) => !names.includes(one)));
  }
  return names.slice(1);
}

export function namesFor({ tests, fields }: SimilarTests, first: TestFunction): MergedNames {
  const shared = sharedWords(tests.map(({ name }) => name));
  const topic = wordsOf(first.suitePath.at(-1)?.replace(/Tests?$/, "") ?? "");
  const stem = [shared, topic].find(([word]) => /^[a-z]/i.test(word ?? "")) ?? ["similar"];
  const base = camelCase(stem);
  const isFree = (name: string): boolean => !KEYWORDS.has(name) && isFreeInSuite(name, first);
  const test = stem === shared && stem.length > 1 && isFree(base) ? base : numbered(`${base}Cases`, isFree);
  const { module, model } = first;
  const type = numbered(
    `${stem.map(capitalized).join("")}Case`,
    (name) => isFree(name) && module.mentions(name).length === 0 && model.symbols.named(name).length === 0,
  );
  const parameter = numbered("testCase", (name) => !findToken(first.body, ({ text }) => text === name));
  return { test, type, parameter, fields: fieldNames(fields) };
}
