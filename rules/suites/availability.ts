import { isFlat } from "../../src/analysis/effects/effects.js";
import { blocker } from "../../src/analysis/reasons.js";
import { inheritedTests } from "../../src/analysis/units/suites.js";
import {
  declarationOf,
  isStored,
  type NamedType,
  type TypeBlock,
  type Unit,
} from "../../src/analysis/units/units.js";
import { cached } from "../../src/base/caches.js";
import { isOlder } from "../../src/base/versions.js";
import { insertBefore } from "../../src/edit/edits.js";
import { prependLine, removeStatements, unfold } from "../../src/edit/layout.js";
import type { SuiteRule } from "../../src/rule-api/rule.js";
import type { SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { attributeItems, modifier, type Head } from "../../src/syntax/declarations.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { findToken, isCapitalized, spelling } from "../../src/syntax/tokens.js";
import type { Span } from "../../src/syntax/tree.js";
import { box, boxedTypeOf } from "./boxed-property.js";
import { isSpentGetter } from "../lifecycle/invocation-guards.js";

function availabilityOf({ attributes }: Head): Span[] {
  return attributes.filter(({ first }) => first.text === "@available");
}

function isDeprecation(attribute: Span): boolean {
  return !!findToken(attribute, ({ text }) => text === "deprecated");
}

/** No test that uses Swift Testing runs on a system older than these. */
const OLDEST_SYSTEMS: Readonly<Record<string, string>> = {
  macOS: "10.15",
  OSX: "10.15",
  iOS: "13.0",
  tvOS: "13.0",
  watchOS: "6.0",
  macCatalyst: "13.1",
  visionOS: "1.0",
};

/** Types of Apple's SDKs that came after those, as far as tests commonly store them. */
const NEWER_SYSTEM_TYPE =
  /^(?:\w*Clock|Duration|Regex|Mutex|Atomic|OSAllocatedUnfairLock|Model(?:Container|Context|Configuration)|Schema|Navigation(?:Path|Stack)|AttributedString|LocalizedStringResource|Logger|UTType|\w*FormatStyle|\w*SortDescriptor|Predicate|\w*DataSource(?:Snapshot)?)$/;

function limitsSystems(attribute: Span): boolean {
  const isNewer = (item: Span): boolean => {
    const [platform = "", version = ""] = spelling(item).split(" ");
    const oldest = OLDEST_SYSTEMS[platform];
    return platform !== "*" && (!oldest || !/^\d/.test(version) || isOlder(oldest, version));
  };
  return !isDeprecation(attribute) && attributeItems(attribute).some(isNewer);
}

/** SwiftPM raises the deployment target of tests to what their library needs. Xcode takes the project's word. */
function isBuiltForOlder({ suite, context }: SuiteDraft): boolean {
  return (
    context.analysis.workspace.kind === "xcode" &&
    suite.module.targets.some(({ deploymentTargets = {} }) =>
      Object.entries(deploymentTargets).some(([platform, version]) =>
        isOlder(version, OLDEST_SYSTEMS[platform] ?? version),
      ),
    )
  );
}

/** What `attribute` says of the platforms that the member's own attributes do not name. */
function remainder(attribute: Span, member: Unit): string | undefined {
  const own = availabilityOf(member.head);
  if (own.length === 0) return spelling(attribute);
  if (isDeprecation(attribute)) return own.some(isDeprecation) ? undefined : spelling(attribute);
  const named = new Set(
    own
      .filter((one) => !isDeprecation(one))
      .flatMap((one) => attributeItems(one).map((item) => item.first.text)),
  );
  const items = attributeItems(attribute);
  if (items.at(-1)?.first.text !== "*")
    return named.has(items[0]?.first.text ?? "") ? undefined : spelling(attribute);
  const left = items.filter(({ first }) => first.text !== "*" && !named.has(first.text));
  return left.length > 0 ? `@available(${left.map(spelling).join(", ")}, *)` : undefined;
}

const declared = new WeakMap<NamedType, readonly Span[]>();

/** An extension is as available as the type that it extends. */
function inherited(block: TypeBlock): readonly Span[] {
  const own = availabilityOf(block.view);
  if (own.length > 0) return own;
  return cached(declared, block.type, ({ blocks }) =>
    blocks.filter(({ isExtension }) => !isExtension).flatMap(({ view }) => availabilityOf(view)),
  );
}

/** `#available(macOS 13, *)`, for the members of a subclass that the attribute cannot go on. */
export function availabilityCheck(block: TypeBlock): string | undefined {
  const [limit, ...others] = inherited(block).filter(limitsSystems);
  const isShort = limit && others.length === 0 && attributeItems(limit).at(-1)?.first.text === "*";
  return isShort ? `#${spelling(limit).slice(1)}` : undefined;
}

/** The check stands in a property, because `#available` inside an attribute crashes the compiler of Swift 6.0. */
export function availabilityTrait(check: string, { newProperties }: SuiteDraft): string {
  const name = `is${check
    .replace(/^#available\(|, *\*\)$/g, "")
    .replace(/\b[a-z]/g, (letter) => letter.toUpperCase())
    .replaceAll(".", "_")
    .replace(/\W/g, "")}Available`;
  const property = `private static var ${name}: Bool { if ${check} { true } else { false } }`;
  if (!newProperties.includes(property)) newProperties.push(property);
  return `.enabled(if: ${name})`;
}

/** An override must be as available as what it overrides, so it checks for itself. */
function canCheckInside(unit: Unit): boolean {
  const body = unit.function && bodyOf(unit.statement);
  return !!body && !!unit.block && !!availabilityCheck(unit.block);
}

function checkInside(unit: Unit, suite: SuiteDraft): void {
  const draft = suite.context.draftOf(unit);
  const check = unit.block && availabilityCheck(unit.block);
  const body = bodyOf(unit.statement);
  if (!check || !body) return;
  const [only, ...others] = body.statements;
  if (unit.function?.returns && only && others.length === 0 && only.kind !== "jump")
    draft.edit(insertBefore(only, "return "));
  if (unit.role === "test") draft.addTraits(availabilityTrait(check, suite));
  const exit = unit.function?.returns ? 'fatalError("Only tests that are available call this")' : "return";
  draft.edit(prependLine(draft.file, body, `guard ${check} else { ${exit} }`), ...unfold(draft.file, body));
}

function needsNewerSystem(unit: Unit): boolean {
  const { symbols } = unit.file.module;
  const names = [...unit.foreign, ...unit.references.map(({ token }) => token)].filter(({ text }) =>
    isCapitalized(text),
  );
  return (
    names.some(({ text }) => symbols.types(text)[0]?.has("@available") ?? NEWER_SYSTEM_TYPE.test(text)) ||
    unit.references.some(({ targets }) =>
      targets.some((target) => target.heads && target.block === unit.block),
    )
  );
}

function needsBox(unit: Unit): boolean {
  return (
    isStored(unit) &&
    !unit.isStatic &&
    !!unit.block &&
    inherited(unit.block).some(limitsSystems) &&
    needsNewerSystem(unit)
  );
}

export const availability: SuiteRule = {
  id: "availability",
  summary:
    "Moves @available from a suite, where it does not build, to its members. One that asks for no more than Swift Testing does, such as iOS 13, goes.",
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
  *check(suite, context) {
    const declaration = declarationOf(suite);
    if (
      declaration &&
      inheritedTests(suite).length > 0 &&
      inherited(declaration).some(limitsSystems) &&
      !availabilityCheck(declaration)
    ) {
      yield [
        declaration.header,
        blocker(
          "availability",
          "inherits tests, which cannot be marked @available",
          declaration.view.keyword,
        ),
      ];
    }
    for (const block of suite.blocks.filter((one) => inherited(one).some(limitsSystems))) {
      for (const unit of block.members.filter((one) => !isSpentGetter(one, suite, context))) {
        if (needsBox(unit) && !(availabilityCheck(block) && boxedTypeOf(unit)))
          yield [
            unit,
            blocker("availability", "is stored, so it cannot be marked @available", unit.head.keyword),
          ];
        if (!isFlat(suite) && modifier(unit.head, "override") && !canCheckInside(unit))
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
      const check = needsBox(unit) && unit.block && availabilityCheck(unit.block);
      const isBoxed = !!check && !!boxedTypeOf(unit);
      if (isBoxed) box(unit, check, draft);
      const canBeMarked =
        unit.name !== "deinit" &&
        unit.statement.kind !== "expression" &&
        (!isStored(unit) || unit.isStatic || isBoxed);
      if (modifier(unit.head, "override") && !isFlat(draft.suite)) checkInside(unit, draft);
      const all = unit.block && canBeMarked ? inherited(unit.block) : [];
      const attributes = all.filter((one) =>
        modifier(unit.head, "override") && !isFlat(draft.suite)
          ? isDeprecation(one)
          : (unit.role === "test" && isBuiltForOlder(draft)) || isDeprecation(one) || limitsSystems(one),
      );
      for (const text of attributes.flatMap((attribute) => remainder(attribute, unit) ?? []))
        draft.context.draftOf(unit).addAttributes(text);
    }
  },
};
