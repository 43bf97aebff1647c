import { removeStatements } from "../../src/edit/layout.js";
import { isStored, type TypeBlock, type Unit } from "../../src/model/units.js";
import { blocker } from "../../src/plan/reasons.js";
import { modifier, type Head } from "../../src/syntax/declarations.js";
import { isFlat } from "../../src/plan/effects.js";
import { findToken, itemsIn, spelling } from "../../src/syntax/tokens.js";
import type { Span } from "../../src/syntax/tree.js";
import type { SuiteRule } from "../rule.js";

function availabilityOf({ attributes }: Head): Span[] {
  return attributes.filter(({ first }) => first.text === "@available");
}

function isDeprecation(attribute: Span): boolean {
  return !!findToken(attribute, ({ text }) => text === "deprecated");
}

/** What `attribute` says of the platforms that the member's own attributes do not name. */
function remainder(attribute: Span, member: Unit): string | undefined {
  const own = availabilityOf(member.head);
  if (own.length === 0) return spelling(attribute);
  if (isDeprecation(attribute)) return own.some(isDeprecation) ? undefined : spelling(attribute);
  const named = new Set(
    own
      .filter((one) => !isDeprecation(one))
      .flatMap(({ first }) => itemsIn(first.next).map((item) => item.first.text)),
  );
  const items = itemsIn(attribute.first.next);
  if (items.at(-1)?.first.text !== "*")
    return named.has(items[0]?.first.text ?? "") ? undefined : spelling(attribute);
  const left = items.filter(({ first }) => first.text !== "*" && !named.has(first.text));
  return left.length > 0 ? `@available(${left.map(spelling).join(", ")}, *)` : undefined;
}

/** An extension is as available as the type that it extends. */
function inherited(block: TypeBlock): Span[] {
  const own = availabilityOf(block.view);
  return own.length > 0
    ? own
    : block.type.blocks.filter(({ isExtension }) => !isExtension).flatMap(({ view }) => availabilityOf(view));
}

function needsNewerSystem(unit: Unit): boolean {
  const { known } = unit.file.module;
  const names = [...unit.foreign, ...unit.references.map(({ token }) => token)].filter(({ text }) =>
    /^[A-Z]/.test(text),
  );
  return (
    names.some(({ text }) => known.type(text)?.hasAvailability) ||
    unit.references.some(({ targets }) =>
      targets.some((target) => target.heads && target.block === unit.block),
    )
  );
}

export const availability: SuiteRule = {
  id: "availability",
  summary: "Moves @available from a suite, where it does not build, to its members.",
  example: {
    before: `import XCTest

@available(macOS 13, *)
final class CartTests: XCTestCase {
    func testCheckout() { pay() }
}
`,
    after: `import Testing

struct CartTests {
    @available(macOS 13, *)
    @Test func checkout() { pay() }
}
`,
  },
  *check(suite) {
    for (const block of suite.blocks.filter((one) =>
      inherited(one).some((attribute) => !isDeprecation(attribute)),
    )) {
      for (const unit of block.members) {
        if (isStored(unit) && !unit.isStatic && needsNewerSystem(unit))
          yield [
            unit,
            blocker("availability", "is stored, so it cannot be marked @available", unit.head.keyword),
          ];
        if (!isFlat(suite) && modifier(unit.head, "override"))
          yield [
            unit,
            blocker("availability", "is an override, so it cannot be marked @available", unit.head.keyword),
          ];
      }
    }
  },
  rewrite(draft) {
    for (const block of draft.suite.blocks) {
      draft.edit(block.header, ...removeStatements(block.header.file.source, availabilityOf(block.view)));
    }
    for (const unit of draft.members) {
      const canBeMarked =
        unit.name !== "deinit" && unit.statement.kind !== "expression" && (!isStored(unit) || unit.isStatic);
      const attributes = unit.block && canBeMarked ? inherited(unit.block) : [];
      draft.context
        .draftOf(unit)
        .attributes.push(...attributes.flatMap((attribute) => remainder(attribute, unit) ?? []));
    }
  },
};
