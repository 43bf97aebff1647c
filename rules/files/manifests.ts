/** `allTests` lists, and the `LinuxMain.swift` that runs them. */
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import { inheritedTests, ownTests } from "../../src/analysis/units/suites.js";
import {
  declarationOf,
  membersOf,
  ownerOf,
  type Module,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import { insertAfter, remove, type Edit } from "../../src/edit/edits.js";
import { removeStatements } from "../../src/edit/layout.js";
import { withComma } from "../../src/edit/list-items.js";
import type { RuleDescription } from "../../src/rule-api/rule.js";
import type { Planned } from "../../src/rule-api/suite-draft.js";
import { variableAt } from "../../src/syntax/declarations.js";
import { gapAfter } from "../../src/syntax/gaps.js";
import { nodeAt } from "../../src/syntax/node-lookup.js";
import { statementsIn } from "../../src/syntax/scopes.js";
import { listedTestAt } from "../../src/syntax/test-lists.js";
import { contains, findToken, itemsIn, nameOf, spelling, tokensIn } from "../../src/syntax/tokens.js";
import type { SourceFile, Span, Token } from "../../src/syntax/tree.js";
import { conformanceBlockers, requiredType } from "./required-lists.js";

function manifestsOf(suite: NamedType): Unit[] {
  return membersOf(suite).filter(({ role }) => role === "manifest");
}

function writtenType(manifest: Unit): Span | undefined {
  return manifest.variable?.type ?? manifest.function?.returns;
}

function entriesIn({ span: range }: Unit): Span[] {
  return tokensIn(range, ({ text }) => text === "[").flatMap(itemsIn);
}

function movedNames(suite: NamedType, { plan }: Planned): Set<string> {
  const tests = [...ownTests(suite), ...inheritedTests(suite)];
  return new Set(tests.filter((test) => plan.moved.has(test)).map(({ name }) => name));
}

function entriesFor(names: ReadonlySet<string>, entries: readonly Span[]): Span[] {
  return entries.filter(({ first }) => names.has(listedTestAt(first)?.name ?? ""));
}

/**
 * A class loses all its lists, unless they are required, where one cannot simply be pruned. It may be left empty, and
 * so without a type, or name a moved test outside an entry, as `tests.append(("testPays", testPays))` does.
 */
function losesManifests(suite: NamedType, context: Planned): boolean {
  if (!context.plan.movingSuites.has(suite)) return false;
  if (!context.plan.stayingSuites.has(suite)) return true;
  const moved = movedNames(suite, context);
  const resistsPruning = (manifest: Unit): boolean => {
    if (requiredType(manifest, suite)) return false;
    const entries = entriesIn(manifest);
    const gone = entriesFor(moved, entries);
    const isLeftOver = (token: Token): boolean =>
      token.kind === "word" && moved.has(nameOf(token)) && !gone.some((entry) => contains(entry, token));
    const isEmptied = !writtenType(manifest) && gone.length === entries.length;
    return isEmptied || !!findToken(manifest.span, isLeftOver);
  };
  return manifestsOf(suite).some(resistsPruning);
}

/** The suite whose list this name is followed by, as in `CartTests.allTests`. */
function listedSuite(token: Token, { types }: Module): NamedType | undefined {
  const suite = types.get(token.text);
  const member = suite && nodeAt(token)?.parent;
  return suite && member?.kind === "member" && manifestsOf(suite).some(({ name }) => name === member.name)
    ? suite
    : undefined;
}

function removeEntries(file: SourceFile, entries: readonly Span[]): Edit[] {
  const withCommas = entries.map(withComma);
  return withCommas.every(({ first }) => first.startsLine)
    ? removeStatements(file, withCommas)
    : withCommas.map((entry) => remove({ start: entry.start, end: gapAfter(entry).end }));
}

function isCalled(manifest: Unit): boolean {
  return manifest.file.module.units.some(
    (unit) => unit.role !== "manifest" && unit.foreign.some(({ text }) => text === manifest.name),
  );
}

function goneFrom(manifest: Unit, context: Planned): { entries: Span[]; isAll: boolean } {
  const { module } = manifest.file;
  const suiteIn = (range: Span): NamedType | undefined =>
    tokensIn(range)
      .map((token) => listedSuite(token, module))
      .find(Boolean);
  const listed = entriesIn(manifest).filter(suiteIn);
  const statements = manifest.statement.blocks
    .flatMap((block) => statementsIn(block))
    .filter((one) => suiteIn(one) && !listed.some(({ first }) => first.statement === one));
  const all = [...listed, ...statements];
  const entries = all.filter((entry) => losesManifests(suiteIn(entry) as NamedType, context));
  return { entries, isAll: entries.length > 0 && entries.length === all.length };
}

export function isManifestRemoved(manifest: Unit, context: Planned): boolean {
  const suite = ownerOf(manifest);
  return suite ? losesManifests(suite, context) : goneFrom(manifest, context).isAll && !isCalled(manifest);
}

/** In `let tests = […]; return tests`, the entries that are left may no longer give the local its type. */
function typeLocals(manifest: Unit, gone: readonly Span[]): Edit[] {
  const type = writtenType(manifest);
  const statements = new Set(gone.map(({ first }) => first.statement));
  return [...statements].flatMap((statement) => {
    const isLocal = statement?.kind === "variable" && statement !== manifest.statement;
    const local = isLocal ? variableAt(statement.first) : undefined;
    return type && local && !local.type ? [insertAfter(local.name, `: ${spelling(type)}`)] : [];
  });
}

/** The edits inside a list that stays. */
export function pruneManifest(manifest: Unit, context: Planned): Edit[] {
  const suite = ownerOf(manifest);
  const { variable } = manifest;
  const entries = suite
    ? entriesFor(movedNames(suite, context), entriesIn(manifest))
    : goneFrom(manifest, context).entries;
  // The entries that are left may no longer give the list the type that it needs.
  const type = suite && entries.length > 0 && !variable?.type ? requiredType(manifest, suite) : undefined;
  return [
    ...(type && variable ? [insertAfter(variable.name, `: ${type}`)] : []),
    ...(suite ? typeLocals(manifest, entries) : []),
    ...removeEntries(manifest.file.source, entries),
  ];
}

export function* manifestBlockers(module: Module): Generator<[Unit, Blocker]> {
  for (const manifest of module.units.filter(({ role }) => role === "manifest")) {
    const owner = ownerOf(manifest);
    const suites = owner
      ? [owner]
      : tokensIn(manifest.span).flatMap((token) => listedSuite(token, module) ?? []);
    for (const header of manifest.file.isWritable
      ? []
      : suites.flatMap((suite) => declarationOf(suite)?.header ?? [])) {
      yield [
        header,
        blocker(
          "outside-paths",
          `is listed in ${manifest.file.source.path.split("/").at(-1)}, which is outside the given paths`,
          header.head.keyword,
        ),
      ];
    }
    for (const unit of owner ? membersOf(owner).filter(({ role }) => role !== "manifest") : []) {
      const use = findToken(unit.span, ({ text }) => text === manifest.name);
      if (use)
        yield [
          unit,
          blocker(
            "unknown-api",
            `reads ${manifest.name}`,
            use,
            "Delete the code that reads the list. Swift Testing finds the tests without one.",
          ),
        ];
    }
    if (owner) yield* conformanceBlockers(manifest, owner);
  }
}

export const manifests: RuleDescription = {
  id: "manifests",
  summary:
    "Removes the allTests entries of moved tests, with any comments inside them. LinuxMain.swift goes too, because with it SwiftPM on Linux runs no Swift Testing test.",
  example: {
    before: `import XCTest

final class CartTests: XCTestCase {
    func testCheckout() { pay() }

    static var allTests = [("testCheckout", testCheckout)]
}
`,
    after: `import Testing

struct CartTests {
    @Test func checkout() { pay() }
}
`,
  },
};
