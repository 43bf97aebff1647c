import { inheritedTests } from "../../src/model/suites.js";
import { SERIALIZED_SUITES } from "../../src/rewrite/support/lifecycle.js";
import type { SuiteRule } from "../rule.js";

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
  rewrite(draft) {
    const { suite, context } = draft;
    const need = context.serialization.get(suite);
    if (!need || ![...draft.tests, ...inheritedTests(suite)].some((test) => context.plan.moved.has(test)))
      return;
    draft.isNested = need.isShared && !suite.outer && !suite.module.isSupport;
    if (draft.isNested) draft.header.need(SERIALIZED_SUITES);
    else draft.traits.push(".serialized");
  },
};
