/** The `skippedTests` and `selectedTests` of an `.xctestplan`, and their edit after a move. */
import type { TestRecord } from "../outcome.js";
import { fieldsOf, listOf, stringOf, stringsOf, type Fields } from "./plist.js";
import { splitIdentifier, type SchemeEntry } from "./schemes.js";
import { selectorsFor, type Selector } from "./selectors.js";

const LISTS = [
  ["skippedTests", "skipped"],
  ["selectedTests", "selected"],
] as const;

interface SuiteNode {
  name: string;
  suites?: SuiteNode[];
  testFunctions?: string[];
}

function parsePlan(text: string): Fields {
  try {
    return fieldsOf(JSON.parse(text));
  } catch {
    // Xcode cannot run such a plan either.
    return {};
  }
}

function targetNameOf(entry: Fields): string {
  return stringOf(fieldsOf(entry.target).name) ?? "";
}

/** A list of strings names XCTest tests only. With Swift Testing it is an object. */
function xctestIdentifiers(list: unknown): string[] {
  if (Array.isArray(list)) return stringsOf(list);
  return listOf(fieldsOf(list).xctestClasses)
    .map(fieldsOf)
    .flatMap(({ name, xctestMethods }) => {
      const [suite, methods] = [stringOf(name) ?? "", stringsOf(xctestMethods)];
      return methods.length > 0 ? methods.map((method) => `${suite}/${method}`) : [suite];
    });
}

export function planEntries(file: string, text: string): SchemeEntry[] {
  return listOf(parsePlan(text).testTargets)
    .map(fieldsOf)
    .flatMap((entry) =>
      LISTS.flatMap(([key, effect]) =>
        xctestIdentifiers(entry[key]).map((test) => ({ file, target: targetNameOf(entry), effect, test })),
      ),
    );
}

function classesOf(identifiers: readonly string[]): Fields[] {
  const tests = identifiers.map(splitIdentifier);
  return [...new Set(tests.map(({ suite }) => suite))].map((suite) => {
    const names = tests.filter((test) => test.suite === suite).map(({ name }) => name);
    return names.includes(undefined)
      ? { name: suite }
      : { name: suite, xctestMethods: names.map((name) => `${name}()`) };
  });
}

function suitesIn(value: unknown): SuiteNode[] {
  return listOf(value)
    .map(fieldsOf)
    .map((node) => ({
      ...node,
      name: stringOf(node.name) ?? "",
      suites: node.suites ? suitesIn(node.suites) : undefined,
      testFunctions: node.testFunctions ? stringsOf(node.testFunctions) : undefined,
    }));
}

/** A node with nothing inside stands for its whole suite. */
function addSelector(suites: SuiteNode[], { suitePath: [name, ...inner], test }: Selector): void {
  if (name === undefined) return;
  const existing = suites.find((suite) => suite.name === name);
  if (existing && !existing.suites?.length && !existing.testFunctions?.length) return;
  const node = existing ?? { name };
  if (!existing) suites.push(node);
  if (inner.length > 0) addSelector((node.suites ??= []), { suitePath: inner, test });
  else if (test) node.testFunctions = [...new Set([...(node.testFunctions ?? []), test])].sort();
  else [node.suites, node.testFunctions] = [undefined, undefined];
}

/** Absent where no test in the list moved. */
function followedList(list: unknown, tests: readonly TestRecord[]): Fields | undefined {
  const suites = suitesIn(fieldsOf(list).suites);
  const staying: string[] = [];
  let hasMoves = false;
  for (const identifier of xctestIdentifiers(list)) {
    const { selectors, stays } = selectorsFor(splitIdentifier(identifier), tests);
    if (stays) staying.push(identifier);
    for (const selector of selectors) addSelector(suites, selector);
    hasMoves ||= selectors.length > 0;
  }
  const xctestClasses = staying.length > 0 ? classesOf(staying) : undefined;
  return hasMoves ? { ...fieldsOf(list), suites, xctestClasses } : undefined;
}

/** Prints as Xcode does, with sorted keys, and with the file's own colons, slashes and line ends. */
function printedLike(original: string, value: Fields, indentation: string): string {
  const sorted = (_: string, item: unknown): unknown =>
    item === fieldsOf(item) ? Object.fromEntries(Object.entries(fieldsOf(item)).sort()) : item;
  const unit = /\n([ \t]+)"/.exec(original)?.[1] ?? "";
  return JSON.stringify(value, sorted, unit)
    .replace(/^(\s*"\w+"):/gm, original.includes('" : ') ? "$1 :" : "$1:")
    .replaceAll("\n", (original.includes("\r\n") ? "\r\n" : "\n") + indentation);
}

/** Where the values of `key` are in the text of a JSON document, by their own text. */
function valuesOf(text: string, key: string): { start: number; end: number; value: unknown }[] {
  return [...text.matchAll(new RegExp(`"${key}"\\s*:\\s*(?=[[{])`, "g"))].map((match) => {
    const start = match.index + match[0].length;
    let [depth, end] = [0, start];
    for (const token of text.slice(start).matchAll(/"(?:[^"\\]|\\.)*"|[[\]{}]/g)) {
      if (token[0].length === 1) depth += "[{".includes(token[0]) ? 1 : -1;
      end = start + token.index + 1;
      if (depth === 0) break;
    }
    return { start, end, value: JSON.parse(text.slice(start, end)) as unknown };
  });
}

/** The plan's text with each entry following its tests. Only the lists that change are printed anew. */
export function followedPlan(text: string, testsOf: (target: string) => readonly TestRecord[]): string {
  const entries = listOf(parsePlan(text).testTargets).map(fieldsOf);
  return LISTS.reduce((current, [key]) => {
    const owners = entries.filter((entry) => typeof entry[key] === "object" && entry[key] !== null);
    if (owners.length === 0) return current;
    return valuesOf(current, key).reduceRight((edited, { start, end, value }, index) => {
      const list = followedList(value, testsOf(targetNameOf(owners[index] ?? {})));
      if (!list) return edited;
      const indentation = /^[ \t]*/.exec(edited.slice(edited.lastIndexOf("\n", start) + 1))?.[0] ?? "";
      return edited.slice(0, start) + printedLike(text, list, indentation) + edited.slice(end);
    }, current);
  }, text);
}
