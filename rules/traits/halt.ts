import { statementsAfter } from "../../src/edit/layout.js";
import {
  isSymbolOf,
  lineageOf,
  ownerOf,
  referencesIn,
  type Reference,
  type Unit,
} from "../../src/analysis/units/units.js";
import { operandCount } from "../../src/analysis/libraries/xctest.js";
import type { Analysis } from "../../src/analysis/analysis.js";
import { haltSwitchesIn, type HaltSwitch } from "../../src/analysis/effects/halting.js";
import { Twins } from "../../src/plan/twins.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { bodyOf, isBranchValue } from "../../src/syntax/scopes.js";
import { contains, findToken } from "../../src/syntax/tokens.js";
import type { Statement, Token } from "../../src/syntax/tree.js";
import { inTest } from "../example.js";
import type { BodyRule } from "../../src/rule-api/rule.js";
import { replace } from "../../src/edit/edits.js";
import { useFunction } from "../../src/rule-api/support/naming.js";
import { REQUIRE_NO_ISSUE, REQUIRE_NO_ISSUE_ANYWHERE } from "../../src/rule-api/support/stopping.js";
import { isAwait } from "../../src/syntax/expressions.js";
import { callNamedBy, outsideEffects, soleVariableIn, statementOf } from "../../src/syntax/node-queries.js";
import type { Expression } from "../../src/syntax/nodes.js";

/** In a branch, the setting must end the test at once. Otherwise it would hold for whatever runs after the branch. */
function stopsAtOnce({ statement }: HaltSwitch, { analysis, unit }: Draft): boolean {
  const { statements } = statement.parent;
  const following = statements[statements.indexOf(statement) + 1]?.first;
  return following?.text === "XCTFail" && analysis.effects.errorEndsTestAt(following, unit);
}

/** A `defer` of the test that does nothing but this. */
function deferAround({ statement: { parent } }: HaltSwitch, { unit }: Draft): Statement | undefined {
  const { owner, statements } = parent;
  const isWhole = owner?.kind === "defer" && statements.length === 1;
  return isWhole && unit.role === "test" && owner.parent === bodyOf(unit.statement) ? owner : undefined;
}

/** What can go, because each assertion asks `Effects` whether it halts. That knows of no way back to `true`. */
function needlessPart(one: HaltSwitch, draft: Draft): Statement | undefined {
  const { unit, analysis } = draft;
  const { statement, setting, goesOn, isPlain } = one;
  if (unit.role === "tear-down") return goesOn && isPlain ? statement : undefined;
  if (unit.role !== "test" && unit.role !== "set-up") return undefined;
  if (!goesOn) return isPlain || stopsAtOnce(one, draft) ? statement : undefined;
  if (!isPlain) return deferAround(one, draft);
  return analysis.effects.haltsAt(setting, unit) ? undefined : statement;
}

function isSwitchedOn(token: Token, unit: Unit): boolean {
  const owner = ownerOf(unit);
  const setUps = owner
    ? lineageOf(owner).flatMap(({ implicit }) => implicit.filter(({ role }) => role === "set-up"))
    : [];
  return (
    haltSwitchesIn(unit).some((one) => !one.goesOn && contains(one, token)) ||
    setUps.some((setUp) => haltSwitchesIn(setUp).some(({ goesOn, isPlain }) => !goesOn && isPlain))
  );
}

/** Whether its function or closure has nothing left to do afterwards, and neither has any around that. */
function isLast({ statement }: Token, unit: Unit): boolean {
  for (let own = statement; own && own !== unit.statement; own = own.parent.owner) {
    // Only other `defer`s run after this one, as they do after a `#require`.
    if (own.kind === "defer" && own.parent === bodyOf(unit.statement)) return true;
    const [next] = statementsAfter(own);
    if (next && next.kind !== "jump" && own.parent.owner?.kind !== "switch") return false;
  }
  return true;
}

/** The twin that an earlier run wrote for a helper stays as it is. */
function stopsAt(check: Token, unit: Unit, analysis: Analysis): boolean {
  if (!analysis.effects.haltsAt(check, unit)) return false;
  const twin = unit.role === "member" ? new Twins(analysis).existingTwinOf(unit) : undefined;
  return !twin || !!twin.function?.throws;
}

/** The call of a helper, where it is all that its statement evaluates, and the test can end right after it. */
function stoppableCall({ token, from }: Reference, analysis: Analysis): Expression | undefined {
  const { effects } = analysis;
  const call = stopsAt(token, from, analysis) ? callNamedBy(token) : undefined;
  const value = call && outsideEffects(call);
  if (!value || (!statementOf(value) && soleVariableIn(value.first.statement)?.value !== value))
    return undefined;
  const gainsEffect = (one: Reference): boolean =>
    effects.becomingAsync(one.targets).length + effects.becomingThrowing(one.targets).length > 0;
  const isPlain =
    !findToken(value, (one) => isAwait(one) || isSymbolOf(from, one)) &&
    !referencesIn(from, value).some(gainsEffect) &&
    !from.locals?.hiddenLaterIn(value);
  return isPlain && !isBranchValue(value.first.statement as Statement) ? value : undefined;
}

/** A check that `unit` reaches, after whose failure code would run that XCTest never came to. */
function unstoppedCheck(
  unit: Unit,
  counts: (token: Token) => boolean,
  isAtEnd: boolean,
  analysis: Analysis,
  seen: Set<Unit>,
): Token | undefined {
  const isFollowed = (token: Token): boolean => !isAtEnd || !isLast(token, unit);
  const own = unit.symbols.find(
    (token) =>
      token.text !== "XCTUnwrap" &&
      operandCount(token.text) !== undefined &&
      counts(token) &&
      isFollowed(token) &&
      !stopsAt(token, unit, analysis),
  );
  return (
    own ??
    unit.references.find((reference) => {
      const goesOn = (): boolean => isFollowed(reference.token) && !stoppableCall(reference, analysis);
      return counts(reference.token) && reachesUnstopped(reference, goesOn, analysis, seen);
    })?.token
  );
}

function reachesUnstopped(
  { targets }: Reference,
  goesOn: () => boolean,
  analysis: Analysis,
  seen: Set<Unit>,
): boolean {
  return targets.some((target) => {
    if (!analysis.bound.has(target) || !target.function || seen.has(target)) return false;
    const isFollowed = goesOn();
    if (isFollowed) seen.add(target);
    return !!unstoppedCheck(
      target,
      () => true,
      !isFollowed,
      analysis,
      isFollowed ? seen : new Set([...seen, target]),
    );
  });
}

/** Ends the test after each call in which a check may have failed without ending it. */
function stopAfterCalls(draft: Draft): void {
  const { unit, analysis } = draft;
  for (const reference of unit.references) {
    const value = stoppableCall(reference, analysis);
    if (!value || (unit.role === "test" && isLast(reference.token, unit))) continue;
    if (!reachesUnstopped(reference, () => true, analysis, new Set())) continue;
    const hasCallbacks =
      analysis.options.serialized !== "never" &&
      reference.targets.some((one) => analysis.checkingInCallbacks.has(one));
    const name = hasCallbacks
      ? useFunction(REQUIRE_NO_ISSUE_ANYWHERE, "requireNoIssueOnAnyThread", draft)
      : useFunction(REQUIRE_NO_ISSUE, "requireNoIssue", draft);
    draft.edit(replace(value, `try ${name} { `, { start: value.start, end: value.end }, " }"));
    draft.addsThrows = true;
  }
}

export const halt: BodyRule = {
  id: "halt",
  summary:
    "Turns the assertions under continueAfterFailure = false into #require. The call of a helper that cannot throw for them goes into requireNoIssue.",
  example: inTest(
    "continueAfterFailure = false\nXCTAssertEqual(cart.items.count, 1)",
    "try #require(cart.items.count == 1)",
    { after: " throws" },
  ),
  rewrite(draft) {
    const { unit, analysis } = draft;
    const isTest = unit.role === "test";
    const goesOn =
      (isTest || unit.role === "set-up") &&
      isSwitchedOn(unit.span.last, unit) &&
      unstoppedCheck(unit, (token) => isSwitchedOn(token, unit), isTest, analysis, new Set());
    if (goesOn)
      draft.keep(
        "cannot-stop",
        `must stop where ${goesOn.text} fails, and no error can end the test from there`,
        goesOn,
      );
    stopAfterCalls(draft);
    for (const one of haltSwitchesIn(draft.unit)) {
      const part = needlessPart(one, draft);
      if (!part) continue;
      draft.claim(one.setting);
      draft.drop(part);
    }
  },
};
