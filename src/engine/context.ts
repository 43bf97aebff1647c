/** Builds what the suite rules ask of a group of targets, before and after the plan. */
import { bothLibrariesEdits, reportsToBoth } from "../../rules/helpers/both-libraries.js";
import { addExplicitSelf } from "../../rules/assertions/explicit-self.js";
import { qualifyAnchored } from "../../rules/helpers/test-case-namespace.js";
import { renameCopy } from "../../rules/helpers/twin-type.js";
import { renameUses } from "../../rules/helpers/twin.js";
import { SUITE_RULES } from "../../rules/suite-rules.js";
import { servedByEarlierHalves } from "../../rules/suites/earlier-half.js";
import { keepOffMainActor } from "../../rules/suites/off-main-actor.js";
import { replace } from "../edit/edits.js";
import { compactMap } from "../base/lists.js";
import { hostOf, lineageOf, type NamedType, type Unit } from "../analysis/units/units.js";
import type { Analysis } from "../analysis/analysis.js";
import { earlierHalfOf, HALF_SUFFIX } from "../plan/counterparts.js";
import type { Plan } from "../plan/plan.js";
import { followsItsHalf, leadsToEitherHalf } from "../plan/suite-mentions.js";
import type { Twins } from "../plan/twins.js";
import { nameRange } from "../syntax/tokens.js";
import { Draft, type TestState } from "../rule-api/draft.js";
import { draftAll } from "./drafts.js";
import { SuiteDraft, type Drafted, type Planned } from "../rule-api/suite-draft.js";
import { declareBareProtocol } from "./test-case-blocks.js";

export function draft(analysis: Analysis): Drafted {
  const drafts = draftAll(analysis);
  const users = new Map<TestState, Set<Unit>>();
  return {
    analysis,
    draftOf: (unit) => (drafts[unit.index] ??= new Draft(unit, analysis)),
    draftIfAny: (unit) => drafts[unit.index],
    reaching(state) {
      const found =
        users.get(state) ??
        analysis.graph.reaching(compactMap(drafts, (one) => (one?.state.has(state) ? one.unit : undefined)));
      users.set(state, found);
      return found;
    },
  };
}

/** Inside a class that is split, its own name means the half that the code is in. */
function renameMentions(suite: NamedType, context: Planned): void {
  const name = context.nameOf(suite);
  for (const mention of name === suite.name ? [] : suite.mentions) {
    if (followsItsHalf(mention, suite) || leadsToEitherHalf(mention, context.analysis.bound))
      context.draftOf(mention.from).edit(replace(nameRange(mention.token), name));
  }
}

/** Runs the rules that need the plan. */
export function applyPlan(drafted: Drafted, plan: Plan, twins: Twins): Planned {
  const { analysis } = drafted;
  const suiteDrafts = new Map<NamedType, SuiteDraft>();
  const served = servedByEarlierHalves(plan, drafted);
  const reusedHalfOf = (suite: NamedType): NamedType | undefined =>
    served.has(suite) ? earlierHalfOf(suite) : undefined;
  const context: Planned = {
    ...drafted,
    plan,
    reusedHalfOf,
    suiteDraftOf: (suite) => suiteDrafts.get(suite),
    isObsolete: twins.obsoleteTest(plan),
    nameOf(suite) {
      const half = reusedHalfOf(suite);
      if (half || !plan.stayingSuites.has(suite)) return (half ?? suite).name;
      let name = suite.name + HALF_SUFFIX;
      for (let number = 2; suite.module.symbols.declares(name); number++)
        name = suite.name + HALF_SUFFIX + number;
      return name;
    },
  };

  for (const type of plan.copied) renameCopy(type, context);
  for (const unit of plan.moving) {
    renameUses(unit, context);
    // A copy of its type is written from its draft.
    if (reportsToBoth(unit, context)) context.draftOf(unit).edit(...bothLibrariesEdits(unit, context));
    qualifyAnchored(unit, context);
    if (hostOf(unit)?.role !== "suite" && analysis.mainActor.of(unit)) {
      context.draftOf(unit).addAttributes("@MainActor");
      keepOffMainActor(context.draftOf(unit));
    }
  }
  for (const suite of [...plan.movingSuites].sort((a, b) => lineageOf(a).length - lineageOf(b).length)) {
    const suiteDraft = new SuiteDraft(suite, context);
    renameMentions(suite, context);
    suiteDrafts.set(suite, suiteDraft);
  }
  for (const suiteDraft of suiteDrafts.values()) for (const rule of SUITE_RULES) rule.rewrite(suiteDraft);
  for (const unit of plan.moving) addExplicitSelf(unit, context);
  for (const module of analysis.index.modules) declareBareProtocol(module, context);
  return context;
}
