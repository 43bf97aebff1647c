import { cached } from "../../src/base/caches.js";
import { compactMap } from "../../src/base/lists.js";
import { replace } from "../../src/edit/edits.js";
import { removeStatements } from "../../src/edit/layout.js";
import type { Unit } from "../../src/analysis/units/units.js";
import type { Analysis } from "../../src/analysis/analysis.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { platformTrait, UNSUPPORTED_PLATFORM } from "../../src/rule-api/support/lifecycle.js";
import { branchesAt, combinedCondition } from "../../src/syntax/directives.js";
import { isStringLiteral } from "../../src/syntax/expressions.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { inTest } from "../example.js";
import type { BodyRule } from "../../src/rule-api/rule.js";
import { traitNameFor } from "./condition-names.js";
import { loneConditional, skipsIn, type Skip } from "./skips.js";

/** A skip that is reached whenever an `#if` condition holds. */
interface PlatformSkip {
  readonly skip: Skip;
  readonly unit: Unit;
  readonly condition: string;
}

function ownSkips(unit: Unit): PlatformSkip[] {
  return compactMap(skipsIn(unit), (skip) => {
    const branches = branchesAt(unit.file.source, skip.statement.start, unit.statement.start);
    const isCertain =
      skip.isCertain && skip.statement.parent === bodyOf(unit.statement) && branches.length > 0;
    return isCertain ? { skip, unit, condition: combinedCondition(branches) } : undefined;
  });
}

/** The platform skips that `unit` reaches, each with whether it always does. */
function reachedSkips(
  unit: Unit,
  bound: ReadonlySet<Unit>,
  cache: Map<Unit, Map<string, [PlatformSkip, boolean]>>,
): Map<string, [PlatformSkip, boolean]> {
  let found = cache.get(unit);
  if (found) return found;
  cache.set(unit, (found = new Map(ownSkips(unit).map((one) => [one.condition, [one, true]]))));
  for (const { token, targets } of unit.references) {
    const isCertain = (): boolean =>
      token.statement?.parent === bodyOf(unit.statement) &&
      !token.statement?.blocks.some((block) => block.start < token.start) &&
      branchesAt(unit.file.source, token.start, unit.statement.start).length === 0;
    for (const target of targets.length > 4 ? [] : targets.filter((one) => bound.has(one))) {
      for (const [condition, [one, always]] of reachedSkips(target, bound, cache)) {
        if (!found.get(condition)?.[1]) found.set(condition, [one, always && isCertain()]);
      }
    }
  }
  return found;
}

function dropThrow({ skip: { statement, call, condition } }: PlatformSkip, draft: Draft): void {
  const lone = loneConditional(statement, draft.file);
  draft.claim(call.name);
  if (lone) {
    draft.edit(...removeStatements(draft.file, [lone]));
  } else if (condition) {
    draft.drop(statement);
  } else {
    draft.need(UNSUPPORTED_PLATFORM);
    draft.edit(replace(call, "UnsupportedPlatform()"));
  }
}

const hasSkips = new WeakMap<Analysis, boolean>();
const caches = new WeakMap<object, Map<Unit, Map<string, [PlatformSkip, boolean]>>>();

export const platformSkip: BodyRule = {
  id: "platform-skip",
  summary:
    "Turns a skip under #if, in a test or in a helper that it always calls, into a trait for that platform.",
  example: inTest('#if os(Windows)\nthrow XCTSkip("no till")\n#endif\ncart.pay()', "cart.pay()", {
    before: " throws",
    attribute: '@Test(.disabledOnWindows("no till"))\n   ',
  }),
  rewrite(draft) {
    const { unit, analysis } = draft;
    if (draft.hasSwift(6, 3) || !analysis.bound.has(unit)) return;
    if (!cached(hasSkips, analysis, ({ graph }) => graph.units.some((one) => ownSkips(one).length > 0)))
      return;
    const cache = caches.get(analysis) ?? new Map<Unit, Map<string, [PlatformSkip, boolean]>>();
    caches.set(analysis, cache);
    for (const own of ownSkips(unit)) dropThrow(own, draft);
    if (unit.role === "member" && !unit.block?.type.implicit.includes(unit)) return;
    for (const [one, always] of reachedSkips(unit, analysis.bound, cache).values()) {
      const { message, call } = one.skip;
      const canCarry = unit.role === "test" || (unit.role === "set-up" && !unit.isStatic);
      if (!always || !canCarry)
        return draft.keep(
          "late-skip",
          `may reach the skip in ${one.unit.name}()`,
          one.unit === unit ? call.name : unit.span.first,
        );
      const name = traitNameFor(one.condition, draft.module, analysis);
      draft.need(platformTrait(name, one.condition));
      draft.addTraits(
        `.${name}(${message?.first.kind === "string" && isStringLiteral(message) ? message.first.text : ""})`,
      );
    }
  },
};
