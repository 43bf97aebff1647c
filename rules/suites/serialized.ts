import { cached } from "../../src/model/caches.js";
import { inheritedTests } from "../../src/model/suites.js";
import { declarationOf, type NamedType } from "../../src/model/units.js";
import type { Analysis } from "../../src/plan/analysis.js";
import { serializationOf, writtenStateOf, type Serialization } from "../../src/plan/serialization.js";
import { SERIALIZED_SUITES } from "../../src/rewrite/support/lifecycle.js";
import { takenNameBlocker } from "../../src/rewrite/support/taken-names.js";
import type { SuiteRule } from "../rule.js";

const needs = new WeakMap<Analysis, ReadonlyMap<NamedType, Serialization>>();

function needsOf(analysis: Analysis): ReadonlyMap<NamedType, Serialization> {
  return serializationOf(analysis, writtenStateOf(analysis));
}

function needsParent({ outer, module }: NamedType, need: Serialization | undefined): boolean {
  return !!need?.isShared && !outer && !module.isSupport;
}

export const serialized: SuiteRule = {
  id: "serialized",
  summary:
    "Adds .serialized where tests change static, global or process-wide state. Suites that share such state go under one serialized parent.",
  example: {
    before: `import XCTest

final class LanguageTests: XCTestCase {
    func testFrench() { Settings.language = "fr" }
    func testGerman() { Settings.language = "de" }
}
`,
    after: `import Testing

@Suite(.serialized)
struct LanguageTests {
    @Test func french() { Settings.language = "fr" }
    @Test func german() { Settings.language = "de" }
}
`,
  },
  *check(suite, { analysis }) {
    const header = declarationOf(suite)?.header;
    const cause = header && takenNameBlocker([SERIALIZED_SUITES], header);
    if (cause && needsParent(suite, cached(needs, analysis, needsOf).get(suite))) yield [header, cause];
  },
  rewrite(draft) {
    const { suite, context } = draft;
    const need = context.serialization.get(suite);
    if (!need || ![...draft.tests, ...inheritedTests(suite)].some((test) => context.plan.moved.has(test)))
      return;
    draft.isNested = needsParent(suite, need);
    if (draft.isNested) draft.header.need(SERIALIZED_SUITES);
    else draft.traits.push(".serialized");
  },
};
