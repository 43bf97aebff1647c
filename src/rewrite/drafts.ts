/** Runs the body rules over every unit, before anything is decided. */
import { keepClosuresThrowing } from "../../rules/assertions/throwing-closures.js";
import { BODY_RULES } from "../../rules/body-rules.js";
import { markCalls } from "../../rules/helpers/helper-effects.js";
import { claimSuperCalls } from "../../rules/lifecycle/super-calls.js";
import type { Unit } from "../model/units.js";
import type { Analysis } from "../plan/analysis.js";
import { unclaimedBlocker } from "../plan/hazards.js";
import { Draft } from "./draft.js";

export type Drafts = ReadonlyMap<Unit, Draft>;

export function draftAll(analysis: Analysis): Drafts {
  const drafts = new Map<Unit, Draft>();
  for (const unit of analysis.graph.units) {
    const draft = new Draft(unit, analysis);
    drafts.set(unit, draft);
    if (!analysis.bound.has(unit)) continue;
    markCalls(draft);
    claimSuperCalls(draft);
    keepClosuresThrowing(draft);
    for (const rule of BODY_RULES) rule.rewrite(draft);
    const left = [...draft.symbols]
      .filter((token) => !analysis.foreign.isSafe(token, unit.file))
      .map((token) => unclaimedBlocker(token, unit));
    // What Swift Testing cannot do at all says more than what it cannot do in this form.
    draft.blocker = left.find(({ rule }) => rule !== "unknown-api") ?? draft.blocker ?? left[0];
  }
  return drafts;
}
