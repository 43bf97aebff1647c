/** Runs the body rules over every unit, before anything is decided. */
import { dropNeedlessTries, keepClosuresThrowing } from "../../rules/assertions/throwing-closures.js";
import { BODY_RULES } from "../../rules/body-rules.js";
import { markCalls } from "../../rules/helpers/helper-effects.js";
import { claimSuperCalls } from "../../rules/lifecycle/super-calls.js";
import { inlinedSymbolIn } from "../analysis/units/access.js";
import type { Unit } from "../analysis/units/units.js";
import type { Analysis } from "../analysis/analysis.js";
import { unclaimedBlocker } from "../plan/hazards.js";
import { Draft } from "../rule-api/draft.js";

/** By the index of a unit. One that is not bound to XCTest, and does not become async, has none. */
export type Drafts = (Draft | undefined)[];

function drafted(unit: Unit, analysis: Analysis): Draft {
  const draft = new Draft(unit, analysis);
  markCalls(draft);
  claimSuperCalls(draft);
  const closures = keepClosuresThrowing(draft);
  for (const rule of BODY_RULES) rule.rewrite(draft);
  dropNeedlessTries(closures, draft);
  draft.model.release(unit.statement);
  const inlined = draft.support.length > 0 ? inlinedSymbolIn(unit) : undefined;
  if (inlined) {
    const advice = "Move it into a public function that is not inlinable, and call that.";
    draft.keep("unknown-api", `uses ${inlined.text} in code that other modules inline`, inlined, advice);
  }
  if (draft.symbols.size === 0) return draft;
  const left = [...draft.symbols]
    .filter((token) => !analysis.foreign.isSafe(token, unit.file))
    .map((token) => unclaimedBlocker(token, unit));
  // What Swift Testing cannot do at all says more than what it cannot do in this form.
  draft.blocker = left.find(({ rule }) => rule !== "unknown-api") ?? draft.blocker ?? left[0];
  return draft;
}

export function draftAll(analysis: Analysis): Drafts {
  const { graph, bound, effects, index } = analysis;
  return graph.units.map((unit) => {
    // The hooks of related classes are written alike, so a focus needs those too.
    const isHook = unit.role === "set-up" || unit.role === "tear-down";
    if (index.focus?.has(unit) === false && !isHook) return undefined;
    if (bound.has(unit) || analysis.callbackChecks.has(unit)) return drafted(unit, analysis);
    return effects.becomesAsync.has(unit) ? new Draft(unit, analysis) : undefined;
  });
}
