import { parameterUses } from "../../src/analysis/source-locations.js";
import { callOf, type Reference } from "../../src/analysis/units/units.js";
import { replace } from "../../src/edit/edits.js";
import { removeItem } from "../../src/edit/list-items.js";
import type { Draft } from "../../src/rule-api/draft.js";
import type { BodyRule } from "../../src/rule-api/rule.js";
import { testingName } from "../../src/rule-api/vocabulary.js";
import { nodeAt } from "../../src/syntax/node-lookup.js";
import { locationArgument } from "./location-argument.js";

function rewriteSignature(draft: Draft): void {
  const { unit, analysis, file } = draft;
  const parameters = analysis.locations.parametersOf(unit);
  if (!parameters) return;
  const { line } = parameters;
  const type = testingName(draft.module, "SourceLocation");
  draft.edit(replace(line, `sourceLocation: ${type}${line.defaultValue ? " = #_sourceLocation" : ""}`));
  if (parameters.file && !analysis.locations.keepsFile(unit))
    draft.edit(removeItem(file, parameters.file, line));
  draft.drop(...analysis.locations.needlessCopiesIn(unit));
  // Where a use only hands the line on, the rewrite of that call replaces this one.
  for (const use of parameterUses(unit, line)) {
    const isText = nodeAt(use)?.parent?.kind === "literal";
    draft.edit(
      replace(
        use,
        isText || line.type.first.text === "Int"
          ? "sourceLocation.line"
          : `${line.type.first.text}(sourceLocation.line)`,
      ),
    );
  }
}

function rewriteCall(reference: Reference, draft: Draft): void {
  const { targets, token } = reference;
  const { locations } = draft.analysis;
  const converted = locations.convertedAmong(targets);
  const callee = converted.length > 0 ? converted[0] : undefined;
  if (!callee) return;
  const call = callOf(reference);
  if (!call)
    return draft.keep("overload", `passes ${token.text} around, whose parameters would change`, token);
  const given = locations.argumentsFor(callee, call);
  if (!given?.file && !given?.line) return;
  const keepsFile = locations.keepsFile(callee);
  if (
    converted.length < targets.length ||
    converted.some((other) => locations.keepsFile(other) !== keepsFile)
  ) {
    return draft.keep(
      "overload",
      `calls ${token.text}, whose overloads take their location differently`,
      token,
    );
  }
  const pieces = given.line || !keepsFile ? locationArgument(given, draft) : undefined;
  const replaced = given.line ?? given.file;
  if (given.line && given.file && !keepsFile) draft.edit(removeItem(draft.file, given.file, given.line));
  if (replaced && pieces) draft.edit(replace(replaced, ...pieces));
  else if (replaced && !keepsFile) draft.edit(removeItem(draft.file, replaced));
}

export const sourceLocation: BodyRule = {
  id: "source-location",
  summary:
    "Trades a helper's file: and line: for sourceLocation:, so that a failure still points at the calling test.",
  example: {
    before: `import XCTest

func assertFree(_ item: Item, file: StaticString = #filePath, line: UInt = #line) {
    XCTAssertEqual(item.price, 0, file: file, line: line)
}

final class CartTests: XCTestCase {
    func testWater() { assertFree(.water) }
}
`,
    after: `import Testing

func assertFree(_ item: Item, sourceLocation: SourceLocation = #_sourceLocation) {
    #expect(item.price == 0, sourceLocation: sourceLocation)
}

struct CartTests {
    @Test func water() { assertFree(.water) }
}
`,
  },
  rewrite(draft) {
    rewriteSignature(draft);
    for (const reference of draft.unit.references) rewriteCall(reference, draft);
  },
};
