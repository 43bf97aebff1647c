import type { Unit } from "../../src/analysis/units/units.js";
import type { BodyRule } from "../../src/rule-api/rule.js";
import { comparisonOverload } from "../../src/rule-api/support/assertions.js";
import { useFunction } from "../../src/rule-api/support/naming.js";
import type { SupportPart } from "../../src/rule-api/support/part.js";
import { isSystemType, type Type } from "../../src/semantic/types.js";
import { callAt } from "../../src/syntax/calls.js";
import { callNamedBy, namedPart, unlabelledIn } from "../../src/syntax/node-queries.js";
import type { Expression } from "../../src/syntax/nodes.js";
import { writeAsFunction } from "../assertions/as-function.js";
import { readAssertion } from "../assertions/assertion.js";
import { halts } from "../assertions/statement.js";

/** Stands beside the general comparison of the same name, as RxTest's does beside XCTest's. */
function singleEventsOverload(name: string): SupportPart {
  const marker = `func ${name}<Element: Equatable>`;
  return {
    marker,
    code: `/// Compares the events of a \`Single\` as RxTest does. Their errors are not \`Equatable\`.
${marker}(
    _ left: [Swift.Result<Element, any Swift.Error>],
    _ right: [Swift.Result<Element, any Swift.Error>],
    sourceLocation: Testing.SourceLocation = #_sourceLocation
) {
    let areEqual = left.elementsEqual(right) { one, other in
        switch (one, other) {
        case let (.success(one), .success(other)):
            return one == other
        case let (.failure(one), .failure(other)):
            #if os(Linux)
            return "\\(one)" == "\\(other)"
            #else
            let (first, second) = (one as NSError, other as NSError)
            return "\\(one)" == "\\(other)" && first.domain == second.domain && first.code == second.code
            #endif
        default:
            return false
        }
    }
    #expect(areEqual, "\\(left) is not equal to \\(right)", sourceLocation: sourceLocation)
}`,
  };
}

function elementOf(type: Type): Type | undefined {
  return type.kind === "named" && isSystemType(type, "Array") ? type.arguments[0] : undefined;
}

/** A `SingleEvent` is a `Result` of any error. Where no side shows its type, the cases in a literal may. */
function mayBeSingleEvents(sides: readonly Expression[], { file: { module } }: Unit): boolean {
  const elements = sides.flatMap((side) => {
    const element = elementOf(module.model.typeOf(side));
    return element?.kind === "named" ? element.symbol.name : [];
  });
  if (elements.length > 0) return elements.some((name) => name === "Result" || name === "SingleEvent");
  return sides.some(
    (side) =>
      side.kind === "array" &&
      side.elements.some((element) => ["success", "failure"].includes(namedPart(element)?.name ?? "")),
  );
}

export const singleEvents: BodyRule = {
  id: "single-events",
  summary:
    "Compares the events of an RxSwift Single with a function of the support file, as RxTest's XCTAssertEqual did. Its other events are Equatable.",
  example: {
    before: `import RxTest
import XCTest

final class CartTests: XCTestCase {
    func testLoads() { XCTAssertEqual(loadEvents(), [.success(3)]) }
}
`,
    after: `import RxTest
import Testing

struct CartTests {
    @Test func loads() { expectEqual(loadEvents(), [.success(3)]) }
}
`,
  },
  rewrite(draft) {
    if (!draft.module.symbols.own.imports.has("RxTest")) return;
    for (const name of [...draft.symbols].filter(({ text }) => text === "XCTAssertEqual")) {
      const [call, node] = [callAt(name), callNamedBy(name)];
      if (!call || !node || !mayBeSingleEvents(unlabelledIn(node), draft.unit)) continue;
      draft.claim(name);
      const assertion = readAssertion(call, draft);
      if (halts(assertion) || !writeAsFunction(assertion, "==")) {
        const advice = "Put both sides in locals first, in a test that goes on after a failure.";
        return draft.keep("overload", "may call RxTest's XCTAssertEqual for a Single's events", name, advice);
      }
      const general = comparisonOverload("expectEqual", "==", false);
      draft.need(singleEventsOverload(useFunction(general, "expectEqual", draft)));
    }
  },
};
