/** Gives helpers their new names, and writes a twin beside one that XCTest still needs. */
import { insertAfter, render, replace, type Edit } from "../../src/edit/edits.js";
import { removeDeclarations, withComments } from "../../src/edit/layout.js";
import { cached, sharedFilter } from "../../src/base/caches.js";
import { callOf, type Reference, type Unit } from "../../src/analysis/units/units.js";
import type { Plan } from "../../src/plan/plan.js";
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import { renameableName, type Twins } from "../../src/plan/twins.js";
import { finishedEdits } from "../../src/rule-api/finish.js";
import type { Planned } from "../../src/rule-api/suite-draft.js";
import { comparisonOverload } from "../../src/rule-api/support/assertions.js";
import { labelled } from "../../src/syntax/calls.js";
import { indentationAt } from "../../src/syntax/lines.js";
import { COMPARISONS } from "../assertions/comparison.js";
import type { RuleDescription } from "../../src/rule-api/rule.js";

function fallbackOperator({ token }: Reference): string | undefined {
  return token.text.endsWith("Identical") ? undefined : COMPARISONS[token.text];
}

/** A call that may be to XCTest or to the project's overload, where we have no general case to stand beside it. */
export function ambiguityIn(unit: Unit, twins: Twins, bound: ReadonlySet<Unit>): Blocker | undefined {
  const unclear = unit.references.find(
    (reference) =>
      reference.mayBeXCTest &&
      (!fallbackOperator(reference) ||
        !reference.targets.every((target) => bound.has(target) && twins.canRename(target))),
  );
  return (
    unclear &&
    blocker(
      "overload",
      `calls ${unclear.token.text}, which may be XCTest's or the project's own`,
      unclear.token,
    )
  );
}

const filters = new WeakMap<Plan["renamed"], (targets: readonly Unit[]) => readonly Unit[]>();

export function renameUses(unit: Unit, context: Planned): void {
  const { renamed } = context.plan;
  if (renamed.size === 0) return;
  const name = renamed.get(unit);
  const own = name && renameableName(unit);
  if (own) context.draftOf(unit).edit(replace(own, name));
  const renamedAmong = cached(filters, renamed, () => sharedFilter((target: Unit) => renamed.has(target)));
  for (const reference of unit.references) {
    const [target] = renamedAmong(reference.targets);
    const callee = target && renamed.get(target);
    if (!callee) continue;
    const draft = context.draftOf(unit);
    draft.edit(replace(reference.token, callee));
    const operator = reference.mayBeXCTest && fallbackOperator(reference);
    const call = operator && callOf(reference);
    if (operator && call) draft.need(comparisonOverload(callee, operator, !!labelled(call, "accuracy")));
  }
}

/** The edits to its file for a helper that is not a member of a suite. */
export function helperEdits(unit: Unit, context: Planned, twins: Twins): Edit[] {
  const { moving, staying, renamed } = context.plan;
  const { source } = unit.file;
  if (!context.analysis.bound.has(unit) && !moving.has(unit)) return [];
  if (twins.existingTwinOf(unit))
    return context.isObsolete(unit) ? removeDeclarations(source, [unit.statement]) : [];
  if (!moving.has(unit)) return [];
  const edits = finishedEdits(unit, context);
  if (!staying.has(unit)) return edits;
  if (!renamed.has(unit)) return [];
  const range = withComments(source, unit.statement);
  return [
    insertAfter(range, `\n\n${indentationAt(source.text, range.start)}`, {
      rendered: render(source.text, edits, range),
    }),
  ];
}

export const twin: RuleDescription = {
  id: "twin",
  summary:
    "Gives a helper that both libraries need a Swift Testing twin. Once nothing calls the old one, a later run removes it.",
  example: {
    before: `import XCTest

func assertShort(_ title: String) { XCTAssertLessThan(title.count, 5) }

final class TitleTests: XCTestCase {
    func testTea() { assertShort("tea") }
}

final class SpeedTests: XCTestCase {
    func testSpeed() { measure { assertShort("tea") } }
}
`,
    after: `import Testing
import XCTest

func assertShort(_ title: String) { XCTAssertLessThan(title.count, 5) }

func expectShort(_ title: String) { #expect(title.count < 5) }

struct TitleTests {
    @Test func tea() { expectShort("tea") }
}

final class SpeedTests: XCTestCase {
    func testSpeed() { measure { assertShort("tea") } }
}
`,
  },
};
