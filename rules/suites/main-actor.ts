import { runsAtOnce } from "../../src/analysis/effects/closures.js";
import { isMarkedMainActor } from "../../src/analysis/main-actor.js";
import { trappingClosureIn } from "../../src/analysis/effects/trapping-closures.js";
import {
  declarationOf,
  familyOf,
  isStored,
  lineageOf,
  membersOf,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import { isUsedFromOutside } from "../../src/plan/conflicts.js";
import type { Drafted, SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { halvesOf } from "../../src/plan/successions.js";
import { inheritedTests } from "../../src/analysis/units/suites.js";
import { qualifierOf } from "../../src/syntax/calls.js";
import { attribute, modifier } from "../../src/syntax/declarations.js";
import { inTest } from "../example.js";
import { tearsDownByTrait } from "../lifecycle/after-test.js";
import { isHook } from "../lifecycle/hooks.js";
import type { SuiteRule } from "../../src/rule-api/rule.js";
import { keepOffMainActor } from "./off-main-actor.js";
import { conformancesOf } from "../../src/analysis/units/roles.js";

/** Whether this property or set-up needs the main thread while an instance is made. */
export function startsInstanceOnMain(unit: Unit, { analysis }: Drafted): boolean {
  const isStart = unit.role === "set-up" || (isStored(unit) && !unit.isStatic && !!unit.variable?.equals);
  return isStart && !isMarkedMainActor(unit) && analysis.mainActor.isNeededBy(unit);
}

/** On the suite, the attribute also reaches members that other threads use, and async tests, which never had it. */
function suitsWholeFamily(root: NamedType, context: Drafted): boolean {
  const { analysis } = context;
  const family = familyOf(root);
  const members = family.flatMap(membersOf);
  const hasTraits = members.some((unit) => context.draftIfAny(unit)?.traits.length);
  const isFree = (unit: Unit): boolean => {
    if (unit.heads || unit.role === "manifest" || attribute(unit.head, "@MainActor")) return true;
    if (unit.function?.async || unit.name === "deinit" || trappingClosureIn(unit, analysis.footprints))
      return false;
    // A trait's condition runs on no actor.
    if (unit.block && (unit.isStatic || hasTraits) && isUsedFromOutside(unit, unit.block.type, analysis))
      return false;
    if (
      hasTraits &&
      (unit.isStatic ||
        context.draftIfAny(unit)?.staticCopies.length ||
        context.draftIfAny(unit)?.staticFunctions.length)
    )
      return false;
    const isConstant =
      isStored(unit) && unit.head.keyword.text === "let" && !root.module.isStrictlyConcurrent;
    return (
      isConstant ||
      analysis.graph
        .referencesTo(unit)
        .every(({ token, from, isLoose, isCall }) =>
          family.includes(from.block?.type as NamedType)
            ? isLoose || (runsAtOnce(token, from) && (isCall || !unit.function)) || from.role === "manifest"
            : isLoose || from.role === "manifest",
        )
    );
  };
  const isPlain = (type: NamedType): boolean =>
    type.module === root.module &&
    conformancesOf(type).length === 0 &&
    !type.blocks.some(({ view }) => modifier(view, "nonisolated", "open"));
  return family.every(isPlain) && members.every(isFree);
}

/** An override keeps the isolation of what it overrides, so it could no longer use the members of a marked subclass. */
function canDifferFromBase({ suite, inheritedHalf }: SuiteDraft): boolean {
  const family = familyOf(suite);
  const isOwn = ({ block, isStatic }: Unit): boolean =>
    !isStatic && family.includes(block?.type as NamedType);
  const isTied = ({ head, role, references }: Unit): boolean =>
    !!modifier(head, "override") &&
    (role === "test" ||
      references.some(({ targets, token }) => qualifierOf(token)?.text !== "super" && targets.some(isOwn)));
  return !inheritedHalf && inheritedTests(suite).length === 0 && !family.flatMap(membersOf).some(isTied);
}

function markEach(draft: SuiteDraft): void {
  const { suite, context } = draft;
  const { mainActor: needs } = context.analysis;
  // Each test calls the tear-down itself now.
  const endsOnMain =
    !tearsDownByTrait(suite, context) &&
    lineageOf(suite).some(({ implicit }) =>
      implicit.some(
        (unit) =>
          isHook(unit) &&
          unit.role === "tear-down" &&
          (attribute(unit.head, "@MainActor") ?? needs.isDemandedBy(unit)),
      ),
    );
  // A suite inside it gets its own mark.
  for (const unit of draft.members.filter(({ heads }) => heads?.type.role !== "suite")) {
    if (needs.of(unit) ?? (endsOnMain && unit.role === "test" && !isMarkedMainActor(unit))) {
      context.draftOf(unit).addAttributes("@MainActor");
      keepOffMainActor(context.draftOf(unit));
    }
  }
}

export const mainActor: SuiteRule = {
  id: "main-actor",
  summary:
    "Keeps a synchronous test on the main actor, unless all the code that it reaches is known not to care which thread it runs on.",
  example: {
    ...inTest("Printer.ring()", ""),
    after: inTest("", "Printer.ring()").after.replace("import Testing\n\n", "import Testing\n\n@MainActor\n"),
  },
  rewrite(draft) {
    const { suite, context, declaration } = draft;
    const { mainActor: needs, options } = context.analysis;
    if (isMarkedMainActor(declaration.header)) return;
    const isInherited = lineageOf(suite).some((type) =>
      context.suiteDraftOf(type)?.attributes.includes("@MainActor"),
    );
    const moving = familyOf(suite)
      .flatMap(membersOf)
      .filter((unit) => context.plan.moving.has(unit));
    const isForStart = !suite.superclass && moving.some((unit) => startsInstanceOnMain(unit, context));
    // The halves of a class can be joined only if they have the same mark.
    const halves = halvesOf(suite).flatMap((half) => declarationOf(half) ?? []);
    const isWanted =
      halves.length > 0
        ? halves.some(({ view }) => attribute(view, "@MainActor"))
        : isForStart || moving.some((unit) => needs.of(unit));
    const isWhole =
      options.mainActor === "always" ||
      (!isInherited &&
        !context.reusedHalfOf(suite) &&
        isWanted &&
        (!suite.superclass || canDifferFromBase(draft)) &&
        suitsWholeFamily(suite, context));
    if (isInherited || isWhole) {
      if (!isInherited) draft.attributes.push("@MainActor");
      for (const unit of draft.members) keepOffMainActor(context.draftOf(unit));
    } else {
      draft.initNeedsMainActor = isForStart;
      markEach(draft);
    }
  },
};
