import { replace } from "../../src/edit/edits.js";
import { TEST_CASE } from "../../src/analysis/units/collect.js";
import { membersOf } from "../../src/analysis/units/units.js";
import { isPostfixMark } from "../../src/syntax/tokens.js";
import type { BodyRule } from "../../src/rule-api/rule.js";
import { helperProtocolName, holdsTestCase, usesHelpersOf } from "./helper-protocol.js";

export const testCaseConstraint: BodyRule = {
  id: "test-case-constraint",
  summary: "Frees a protocol, or its extension, from the demand that Self is an XCTestCase.",
  example: {
    before: `import XCTest

protocol Paying: XCTestCase {}

extension Paying {
    func pay() { XCTAssertTrue(till.isOpen) }
}

final class CartTests: XCTestCase, Paying {
    func testCheckout() { pay() }
}
`,
    after: `import Testing

protocol Paying: AnyObject {}

extension Paying {
    func pay() { #expect(till.isOpen) }
}

final class CartTests: Paying {
    @Test func checkout() { pay() }
}
`,
  },
  rewrite(draft) {
    const { heads: block } = draft.unit;
    const extension = draft.module.types.get(TEST_CASE);
    for (const token of draft.symbols) {
      const isConstraint = token.previous.previous.text === "Self" || block?.view.keyword.text === "protocol";
      if (extension && holdsTestCase(token, draft.unit)) {
        draft.claim(token);
        const name = `any ${helperProtocolName(draft.module)}`;
        draft.edit(replace(token, isPostfixMark(token.next) ? `(${name})` : name));
      }
      if (!block || token.text !== TEST_CASE || !isConstraint) continue;
      const usesHelpers = !!extension && usesHelpersOf(extension, membersOf(block.type), draft.analysis);
      draft.claim(token);
      draft.edit(
        replace(token, usesHelpers ? `AnyObject & ${helperProtocolName(draft.module)}` : "AnyObject"),
      );
    }
  },
};
