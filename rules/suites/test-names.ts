/** The name that a test gets. */
import type { Analysis } from "../../src/analysis/analysis.js";
import type { Graph } from "../../src/analysis/graph/graph.js";
import { isOnSelf } from "../../src/analysis/graph/receivers.js";
import { librariesOf, matchesSymbol } from "../../src/analysis/libraries/foreign-helpers.js";
import { isRequiredTest } from "../../src/analysis/units/roles.js";
import {
  familyOf,
  hostOf,
  membersOf,
  ownerOf,
  rootOf,
  wordsOf,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import { cached } from "../../src/base/caches.js";
import { compactMap, concatMap, NONE } from "../../src/base/lists.js";
import { Multimap } from "../../src/base/multimap.js";
import { halvesOf } from "../../src/plan/successions.js";
import { testNameUsesIn } from "../../src/plan/own-name.js";
import type { TestName } from "../../src/rule-api/suite-draft.js";
import type { SymbolTable } from "../../src/semantic/symbol-table.js";
import type { ModuleSymbols, SwiftSymbol } from "../../src/semantic/symbols.js";
import { callAt } from "../../src/syntax/calls.js";
import { letterPattern } from "../../src/syntax/letters.js";
import { textOf } from "../../src/syntax/lines.js";
import { findToken, isMemberName, KEYWORDS, words } from "../../src/syntax/tokens.js";
import { needsObjectiveC } from "./objective-c.js";

/** What the new code calls, and what the language or `NSObject` gives a meaning. */
const RESERVED = words(`
  abs isClose expectError expectNoError confirmation confirmations withKnownIssue setUp tearDown setUpWithError tearDownWithError finishTest
  withTearDown blockingWithTearDown teardownBlocks runOnce sourceLocation callAsFunction afterTest invokeTest currentTestName inRunningTest type
  eventually always waitUntilDone holds expectContains expectContent`);
const OBJECT_MEMBERS = words(
  "description hash copy mutableCopy isProxy retain release finalize superclass dealloc load initialize",
);

const OWN_NAME = words("#function");

/** In `testingTotal` and `testsTotal` it is part of a word, and stays. */
const PREFIX = letterPattern(({ lower }) => `^test(?!(?:ing|s)(?![${lower}]))_*`);
/** A last `s` makes a plural, unless it is that of "Is" or "As". */
const CAPITAL_HEAD = letterPattern(
  ({ upper, lower }) =>
    `^(?:NaN|(?:[${upper}]+(?<![IA]|^.)s|(?:API|URI)s|[${upper}]+)(?![${lower}])|[${upper}])`,
);

function withoutPrefix(name: string): string {
  return name.replace(PREFIX(name), "");
}

/** `testURLParsing` gives `urlParsing`. */
function strippedName(name: string): string {
  return withoutPrefix(name).replace(CAPITAL_HEAD(name), (head) => head.toLowerCase());
}

/** `testParsesURLsFromJSON` gives "Parses URLs from JSON". */
function readableName(name: string): string {
  const parts =
    withoutPrefix(name).match(
      /(?:(?<!\p{L})(?:i|mac|tv|watch)OS|(?:\p{Lu}{2,}(?<![IA])|API|URI)s(?!\p{Ll})|\p{Lu}+(?!\p{Ll}))\d*|\p{Lu}?\p{Ll}+|\d+|[^_\p{Lu}\p{Ll}\d]+/gu,
    ) ?? [];
  const lowered = parts.map((part, index) =>
    /^\p{Lu}\p{Ll}+$/u.test(part) || (part === "A" && index < parts.length - 1) ? part.toLowerCase() : part,
  );
  return lowered.join(" ").replace(/^\p{Ll}(?!\p{Ll}*OS)/u, (letter) => letter.toUpperCase());
}

/** A library that takes `function:` only logs it. */
function seesCallerName({ signature: { parameters }, first }: SwiftSymbol): boolean {
  const takesName = parameters.some(({ defaultMacro }) => defaultMacro === "#function");
  return takesName && (!!first || !parameters.some(({ label }) => label === "function"));
}

const namesSeeingCaller = new WeakMap<SymbolTable, ReadonlySet<string>>();

/** An initializer goes by its type's name. */
function seeingCallerIn(module: ModuleSymbols): string[] {
  return module
    .mentioning("#function")
    .filter(seesCallerName)
    .map(({ name, owner }) => (name === "init" && owner ? owner.name : name));
}

/** A test that knows its own name may use it, as snapshots do for their files. */
function seesOwnName(test: Unit): boolean {
  const { symbols, model } = test.file.module;
  const seeingCallerName = cached(
    namesSeeingCaller,
    symbols,
    () => new Set(symbols.modules.flatMap(seeingCallerIn)),
  );
  const snapshots = compactMap(librariesOf(test.file), ({ namesFilesAfterTest }) => namesFilesAfterTest);
  const mayTakeSnapshots = snapshots.length > 0 || textOf(test.file.source, test.span).includes("napshot");
  if (!mayTakeSnapshots && wordsOf(test, OWN_NAME).length + wordsOf(test, seeingCallerName).length === 0)
    return false;
  return !!findToken(test.span, (token) => {
    if (token.kind !== "word")
      return token.text === "#function" && token.previous.previous.text !== "description";
    if (token.next.kind !== "open") return false;
    const isSnapshot =
      snapshots.some((names) => matchesSymbol(names, token.text)) ||
      (token.text.length > 7 && /[sS]napshot/.test(token.text) && !symbols.declares(token.text));
    const call = isSnapshot || seeingCallerName.has(token.text) ? callAt(token) : undefined;
    return (
      !!call && token !== test.function?.name && (isSnapshot || model.calleesOf(token).some(seesCallerName))
    );
  });
}

function addUsedNames({ foreign, references, heads }: Unit, names: Set<string>): void {
  for (const { text } of foreign) names.add(text);
  for (const { token, targets } of references)
    if (!isMemberName(token) || isOnSelf(token) || targets.some(hostOf)) names.add(token.text);
  for (const member of heads?.members ?? NONE) addUsedNames(member, names);
}

const readers = new WeakMap<Graph, ReadonlySet<Unit>>();

function readsTestName(test: Unit, graph: Graph): boolean {
  const find = (): Set<Unit> => graph.reaching(graph.units.filter((unit) => testNameUsesIn(unit).length > 0));
  return cached(readers, graph, find).has(test);
}

function nameFamily(root: NamedType, { options, graph }: Analysis, names: Map<Unit, TestName>): void {
  // The halves that earlier runs wrote will be joined to their classes.
  const members = concatMap(
    concatMap(familyOf(root), (suite) => [suite, ...halvesOf(suite)]),
    membersOf,
  );
  const taken = new Set(members.map(({ name }) => name));
  for (const unit of members) addUsedNames(unit, taken);
  const tests = new Multimap<string, Unit>();
  for (const unit of members) if (unit.role === "test") tests.add(unit.name, unit);

  for (const [old, units] of tests.entries()) {
    const readable = options.names === "display" || options.names === "raw" ? readableName(old) : "";
    const wanted =
      options.names === "raw" && /^[^$].* /.test(readable) ? `\`${readable}\`` : strippedName(old);
    const isUsable =
      (/^[`a-z]/i.test(wanted) || /^\p{L}/u.test(wanted)) &&
      !KEYWORDS.has(wanted) &&
      !RESERVED.has(wanted) &&
      !taken.has(wanted) &&
      !(OBJECT_MEMBERS.has(wanted) && needsObjectiveC(root));
    const canChange =
      options.names !== "keep" &&
      isUsable &&
      units.every(
        (test) =>
          graph.referencesTo(test).length === 0 &&
          !seesOwnName(test) &&
          !readsTestName(test, graph) &&
          !isRequiredTest(test),
      );
    const name = canChange ? wanted : old;
    taken.add(name);
    const isDisplayed =
      readable !== "" && (options.names === "display" || (options.names === "raw" && !name.startsWith("`")));
    const given = isDisplayed ? { name, displayName: readable } : { name };
    for (const test of units) names.set(test, given);
  }
}

const namesGiven = new WeakMap<Analysis, Map<Unit, TestName>>();

/** An override gets the same name as the test that it overrides. */
export function nameOfTest(test: Unit, analysis: Analysis): TestName {
  const names = cached(namesGiven, analysis, () => new Map<Unit, TestName>());
  if (!names.has(test)) nameFamily(rootOf(ownerOf(test) as NamedType), analysis, names);
  return names.get(test) ?? { name: test.name };
}
