import { conformancesOf } from "../../src/model/roles.js";
import { familyOf, isStored, lineageOf, membersOf, type Unit } from "../../src/model/units.js";
import { isUsedFromOutside } from "../../src/plan/conflicts.js";
import { isFlat } from "../../src/plan/effects.js";
import { isMarkedMainActor } from "../../src/plan/main-actor.js";
import type { Drafted, SuiteDraft } from "../../src/rewrite/suite-draft.js";
import { attribute } from "../../src/syntax/declarations.js";
import { callableAround } from "../../src/syntax/scopes.js";
import { inTest } from "../example.js";
import { isHook } from "../lifecycle/hooks.js";
import type { SuiteRule } from "../rule.js";

/** Whether this property or set-up needs the main thread while an instance is made. */
export function startsInstanceOnMain(unit: Unit, { analysis }: Drafted): boolean {
  const isStart =
    (unit.role === "set-up" && !unit.function?.async) ||
    (isStored(unit) && !unit.isStatic && !!unit.variable?.equals);
  return isStart && analysis.mainActor.evidence.has(unit) && !isMarkedMainActor(unit);
}

function startsOnMain({ suite, context }: SuiteDraft): boolean {
  return familyOf(suite)
    .flatMap(membersOf)
    .some((unit) => context.plan.moving.has(unit) && startsInstanceOnMain(unit, context));
}

/** On the suite, the attribute also reaches members that closures call from other threads, and makes `await`s needless. */
function suitsWholeSuite(draft: SuiteDraft, isForStart: boolean): boolean {
  const { suite, context, members } = draft;
  const { analysis } = context;
  const isFree = (unit: Unit): boolean => {
    if (unit.heads || attribute(unit.head, "@MainActor")) return true;
    if (unit.function?.async || (unit.isStatic && isUsedFromOutside(unit, suite, analysis))) return false;
    const isConstant =
      isStored(unit) && unit.head.keyword.text === "let" && !suite.module.isStrictlyConcurrent;
    return (
      isForStart ||
      isConstant ||
      analysis.graph
        .referencesTo(unit)
        .every(({ token, from }) => callableAround(token)?.owner === from.statement)
    );
  };
  return isFlat(suite) && conformancesOf(suite).length === 0 && members.every(isFree);
}

export const mainActor: SuiteRule = {
  id: "main-actor",
  summary:
    "Adds @MainActor where a synchronous test shows that it leans on the main thread: UI types, the main queue, main-actor state.",
  example: {
    ...inTest("DispatchQueue.main.async { cart.pay() }", ""),
    after: inTest("", "DispatchQueue.main.async { cart.pay() }").after.replace(
      "import Testing\n\n",
      "import Foundation\nimport Testing\n\n@MainActor\n",
    ),
  },
  rewrite(draft) {
    const { suite, context, tests, declaration } = draft;
    const { mainActor: needs, options } = context.analysis;
    if (
      isMarkedMainActor(declaration.header) ||
      attribute(declaration.view, "@MainActor") ||
      lineageOf(suite).some((type) => context.suiteDraftOf(type)?.attributes.includes("@MainActor"))
    )
      return;
    if (options.mainActor === "always") return void draft.attributes.push("@MainActor");
    // Each test calls the tear-down itself now.
    const endsOnMain = lineageOf(suite).some(({ implicit }) =>
      implicit.some(
        (unit) => isHook(unit) && unit.role === "tear-down" && attribute(unit.head, "@MainActor"),
      ),
    );
    const needing = tests.filter((test) => needs.of(test) ?? (endsOnMain && !isMarkedMainActor(test)));
    const isForStart = !suite.superclass && startsOnMain(draft);
    if (
      (isForStart || (needing.length > 0 && needing.length === tests.length)) &&
      suitsWholeSuite(draft, isForStart)
    )
      return void draft.attributes.push("@MainActor");
    draft.initNeedsMainActor = isForStart;
    for (const unit of [
      ...needing,
      ...draft.members.filter((member) => member.role === "member" && needs.of(member)),
    ])
      context.draftOf(unit).addAttributes("@MainActor");
  },
};
