import { isEscapingArgument } from "../../src/analysis/libraries/escaping-arguments.js";
import { replace } from "../../src/edit/edits.js";
import { removeWord } from "../../src/edit/layout.js";
import { TEST_CASE } from "../../src/analysis/units/collect.js";
import { baseClassName, basesOf, conformancesOf } from "../../src/analysis/units/roles.js";
import { declarationOf, isStored, lineageOf, membersOf, type Unit } from "../../src/analysis/units/units.js";
import { isFlat, isInOwnBody } from "../../src/analysis/effects/effects.js";
import { blocker } from "../../src/analysis/reasons.js";
import type { SuiteDraft } from "../../src/rule-api/suite-draft.js";
import type { SwiftSymbol } from "../../src/semantic/symbols.js";
import { unwrapped } from "../../src/semantic/types.js";
import { soleVariableIn } from "../../src/syntax/node-queries.js";
import { memberAfter } from "../../src/syntax/calls.js";
import { baseName, modifier } from "../../src/syntax/declarations.js";
import { callableAround } from "../../src/syntax/scopes.js";
import { span } from "../../src/syntax/tokens.js";
import { changes } from "../lifecycle/constants.js";
import { isHook } from "../lifecycle/hooks.js";
import { isInvocation } from "../lifecycle/invocations.js";
import type { SuiteRule } from "../../src/rule-api/rule.js";
import { hiddenTestBlockers } from "./hidden-tests.js";
import { isOnlyForClasses, usesIdentity } from "./identity.js";
import { needsObjectiveC } from "./objective-c.js";
import { makeSendable } from "./sendable.js";
import { adviceFor } from "../../src/analysis/libraries/xctest-advice.js";

function hasChangingState(property: Unit, draft: SuiteDraft): boolean {
  if (property.head.keyword.text !== "var" || property.isStatic) return false;
  if (isStored(property) && property.head.attributes.length > 0) return true;
  return draft.context.analysis.graph.referencesTo(property).some((use) => {
    const isInInit = draft.initializers.includes(use.from) && isInOwnBody(use.token, use.from);
    return !draft.lacks(use) && !isInInit && changes(use, property);
  });
}

/** A struct that stores such a value would have to be noncopyable itself. */
function storesNoncopyable(unit: Unit): boolean {
  const { model } = unit.file.module;
  const variable = isStored(unit) && !unit.isStatic ? soleVariableIn(unit.statement) : undefined;
  const { type, value, name } = variable ?? {};
  const types = type && name ? model.typesNamedBy(type, name) : value ? model.possibleTypesOf(value) : [];
  return types.map(unwrapped).some((one) => one.kind === "named" && isNoncopyable(one.symbol));
}

function isNoncopyable({ name, keyword, signature }: SwiftSymbol): boolean {
  return keyword === "unseen"
    ? ["Mutex", "Atomic"].includes(name)
    : signature.suppressed.includes("Copyable");
}

/** In a struct's `init`, `self` is `inout`, and no escaping closure may capture that. */
function capturesSelf(initializer: Unit): boolean {
  return initializer.references.some(({ token, targets, isCall }) =>
    targets.some(
      (unit) =>
        unit.block &&
        unit.block.type.role !== "other" &&
        !unit.isStatic &&
        (callableAround(token)?.owner !== initializer.statement ||
          isEscapingArgument(token) ||
          (unit.function && !isCall)),
    ),
  );
}

function needsClass(draft: SuiteDraft): boolean {
  const { suite, context, declaration } = draft;
  if (
    draft.needsClass ||
    context.analysis.options.suiteType === "class" ||
    !isFlat(suite) ||
    needsObjectiveC(suite)
  )
    return true;
  if (
    conformancesOf(suite).length > 0 ||
    modifier(declaration.view, "open") ||
    suite.mentions.some(({ token }) => memberAfter(token) === "self")
  )
    return true;
  const members = draft.members.filter((unit) => !draft.removed.includes(unit));
  return (
    draft.initializers.some(capturesSelf) ||
    members.some(
      (unit) =>
        usesIdentity(unit) ||
        storesNoncopyable(unit) ||
        (isOnlyForClasses(unit) && !isHook(unit)) ||
        hasChangingState(unit, draft),
    )
  );
}

function rewriteInheritance({
  suite,
  context,
  declaration: { view },
  conformances,
  header,
}: SuiteDraft): void {
  const [base, second] = view.inherits;
  if (!base) return;
  const parent = suite.superclass
    ? context.nameOf(suite.superclass)
    : needsObjectiveC(suite)
      ? "NSObject"
      : undefined;
  const entries = [...(parent ? [parent] : []), ...conformances];
  if (entries.length > 0) {
    if (entries.join() !== baseName(base)) header.edit(replace(base, entries.join(", ")));
  } else {
    header.edit(
      replace(second ? { start: base.start, end: second.start } : { start: view.name.end, end: base.end }),
    );
  }
}

function rewriteHeader(draft: SuiteDraft): void {
  const { view } = draft.declaration;
  const final = modifier(view, "final");
  if (needsObjectiveC(draft.suite)) draft.imports.push("Foundation");
  draft.isStruct = !needsClass(draft);
  if (draft.isStruct)
    draft.header.edit(replace(view.keyword, "struct"), ...(final ? [removeWord(final)] : []));
  if (draft.name !== draft.suite.name)
    draft.header.edit(replace(span(view.name.first, view.name.last), draft.name));
  if (draft.traits.length > 0)
    draft.header.attributes = [`@Suite(${draft.traits.join(", ")})`, ...draft.header.attributes];
  draft.header.addAttributes(...draft.attributes);
  makeSendable(draft);
  rewriteInheritance(draft);
}

function overridesXCTest(unit: Unit): boolean {
  const ancestors = unit.block ? lineageOf(unit.block.type).slice(1) : [];
  return (
    !!modifier(unit.head, "override") &&
    !isHook(unit) &&
    !isInvocation(unit) &&
    !ancestors.some(({ members }) => members.has(unit.name))
  );
}

export const suite: SuiteRule = {
  id: "suite",
  summary:
    "Turns an XCTestCase into a struct. It stays a class where it has changing state, an identity, subclasses or a deinit. Under strict concurrency, one with an async or main-actor init is marked @unchecked Sendable, which @Test then needs.",
  example: {
    before: `import XCTest

final class CartTests: XCTestCase {
    func testIsEmpty() { XCTAssertTrue(Cart().isEmpty) }
}

final class TillTests: XCTestCase {
    var rings = 0

    func testRings() { rings += 1 }
}
`,
    after: `import Testing

struct CartTests {
    @Test func isEmpty() { #expect(Cart().isEmpty) }
}

final class TillTests {
    var rings = 0

    @Test func testRings() { rings += 1 }
}
`,
  },
  *check(type, { analysis }) {
    const declaration = declarationOf(type);
    if (!declaration) return;
    yield* hiddenTestBlockers(declaration, analysis);
    const { header, view } = declaration;
    const base = baseClassName(type);

    if (!type.superclass && base !== TEST_CASE && basesOf(declaration).length < 2)
      yield [
        header,
        blocker("base-class", `inherits from ${base}, whose source is out of reach`, view.keyword),
      ];
    if (view.isGeneric) yield [header, blocker("base-class", "is generic", view.keyword)];
    if (type.blocks.filter(({ isExtension }) => !isExtension).length > 1)
      yield [header, blocker("base-class", "is declared more than once", view.keyword)];
    for (const unit of membersOf(type)) {
      if (unit.head.keyword.text === "init")
        yield [unit, blocker("lifecycle", "is an initializer of an XCTestCase", unit.head.keyword)];
      else if (overridesXCTest(unit))
        yield [
          unit,
          blocker("unknown-api", "overrides a member of XCTestCase", unit.head.keyword, adviceFor(unit.name)),
        ];
      else if (modifier(unit.head, "override") && unit.block?.isExtension && !isHook(unit))
        yield [unit, blocker("objective-c", "overrides a member in an extension", unit.head.keyword)];
    }
  },
  rewrite: rewriteHeader,
};
