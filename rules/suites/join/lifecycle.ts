/**
 * How the joined suite starts and ends its tests. The halves must do the same work in set-up and tear-down, and may differ
 * in how it is run. The one that runs more leads: its members stay, and the other's tests are made to fit them.
 */
import {
  familyOf,
  isStored,
  membersOf,
  type NamedType,
  type Unit,
} from "../../../src/analysis/units/units.js";
import { replace, type Edit } from "../../../src/edit/edits.js";
import { prependLine, removeStatements, unfold } from "../../../src/edit/layout.js";
import { attribute } from "../../../src/syntax/declarations.js";
import { bodyOf } from "../../../src/syntax/scopes.js";
import { findToken, spelling, words } from "../../../src/syntax/tokens.js";
import type { Statement } from "../../../src/syntax/tree.js";
import { clearsProperty } from "../../lifecycle/hooks.js";
import { letsSelfEscape } from "../turn-taking.js";
import { codeOf, type NewNames } from "./sameness.js";
import { capturedMembersIn } from "./self-captures.js";

const SET_UP_METHODS = words("setUp setUpWithError setUpAsync");
const TAKES_TURN = /^\w+ = await TestTurn\(\)$/;
const ENDS_TURN = /^(?:turn|testTurn)\.end\(\)$/;
const STEP =
  /^(?:tearDown|finishTest|teardownBlocks\.run|confirmations\.checkAllAwaited|\w*[tT]urn\.end)\(\)$/;
const TEAR_DOWN = "tearDown()";

export interface Lifecycle {
  /** The members that are nothing but set-up, tear-down and the turn. */
  readonly members: readonly Unit[];
  readonly tests: readonly Unit[];
  readonly setUp: string;
  readonly tearDown: string;
  /** What runs after a test, where a `deinit` counts as `tearDown()`. */
  readonly steps: readonly string[];
  /** `wrapper` is a method that takes a test's body. */
  readonly ending: "none" | "deinit" | "defer" | "trait" | "wrapper";
  /** What its tests defer. */
  readonly call: string | undefined;
  readonly endsFailedSetUp: boolean;
  readonly isNeverFreed: boolean;
  readonly holdsTurn: boolean;
  readonly startsOnMain: boolean;
  /** Whether a turn that only `deinit` gives back could do harm. */
  readonly mindsTurn: boolean;
}

function statementsOf(unit: Unit | undefined): readonly Statement[] {
  return (unit && bodyOf(unit.statement)?.statements) ?? [];
}

function callIn(statement: Statement | undefined): string {
  return statement ? spelling(statement).replace(/^(?:try |await |self\.)+/, "") : "";
}

function soleCallIn({ blocks }: Statement): string {
  return blocks[0]?.statements.length === 1 ? callIn(blocks[0].statements[0]) : "";
}

function deferredEndOf(test: Unit): Statement | undefined {
  const [first] = statementsOf(test);
  return first?.kind === "defer" && STEP.test(soleCallIn(first)) ? first : undefined;
}

/** The set-up in `do { … } catch { finishTest(); throw error }`. */
function guardedIn({ kind, blocks: [body, handler] }: Statement): readonly Statement[] | undefined {
  const [ending, rethrow] = handler?.statements ?? [];
  const isGuard = kind === "do" && STEP.test(callIn(ending)) && callIn(rethrow) === "throw error";
  return isGuard ? body?.statements : undefined;
}

/** The properties that it clears last go with the instance anyway. */
function workOf(hook: Unit | undefined, names: NewNames): string {
  const all = statementsOf(hook);
  const work = all.slice(0, all.findLastIndex((one) => !!hook && !clearsProperty(one, hook)) + 1);
  return work.map((one) => codeOf(one, names)).join("\n");
}

export function lifecycleOf(suite: NamedType, names: NewNames): Lifecycle {
  const all = membersOf(suite);
  const method = (name: string): Unit | undefined =>
    all.find((unit) => unit.name === name && !unit.isStatic && unit.function?.parameters.length === 0);
  const [init, finisher, tearDown] = [method("init"), method("finishTest"), method("tearDown")];
  // Beside a `tearDown()`, it is the class's own.
  const deinit = tearDown ? undefined : method("deinit");
  const tests = all.filter(({ role }) => role === "swift-test");
  const start = statementsOf(init).flatMap((one) => guardedIn(one) ?? one);
  const handing = start.find(({ first }) => first.text === "afterTest");
  const retaining = start.find((one) => spelling(one) === "_ = Unmanaged.passRetained(self)");
  const taking = start.find((one) => TAKES_TURN.test(spelling(one)));
  const setUpMethod = (one: Statement): Unit | undefined =>
    SET_UP_METHODS.has(callIn(one).slice(0, -2)) ? method(callIn(one).slice(0, -2)) : undefined;
  const setUp = start
    .filter((one) => one !== handing && one !== taking && one !== retaining)
    .flatMap((one) => (setUpMethod(one) ? statementsOf(setUpMethod(one)) : one));
  const [call] = tests.flatMap((test) => deferredEndOf(test) ?? []).map(soleCallIn);
  const isWrapped = all.some(({ name }) => ["withTearDown", "blockingWithTearDown"].includes(name));
  const direct = handing ? soleCallIn(handing) : (call ?? (deinit && TEAR_DOWN));
  const turn = all.find((unit) => isStored(unit) && unit.variable?.type?.last.text === "TestTurn");
  const hasTimeLimit = ({ span }: Unit): boolean => !!findToken(span, ({ text }) => text === "timeLimit");
  return {
    members: [init, deinit, tearDown, finisher, turn, ...start.map(setUpMethod)].filter((unit) => !!unit),
    tests,
    setUp: setUp.map((one) => codeOf(one, names)).join("\n"),
    tearDown: workOf(tearDown ?? deinit, names),
    steps: finisher ? statementsOf(finisher).map(callIn) : direct ? [direct] : [],
    ending: handing ? "trait" : isWrapped ? "wrapper" : call ? "defer" : deinit ? "deinit" : "none",
    call,
    endsFailedSetUp: statementsOf(init).some(guardedIn),
    isNeverFreed: !!retaining,
    holdsTurn: !!taking,
    startsOnMain: !!init && !!attribute(init.head, "@MainActor"),
    mindsTurn: familyOf(suite)
      .flatMap(membersOf)
      .some((unit) => letsSelfEscape(unit) || capturedMembersIn(unit).length > 0 || hasTimeLimit(unit)),
  };
}

/** `hasTurnTrait` is true where the joined suite takes turns through `.oneAtATime`. */
export function canLead(leader: Lifecycle, other: Lifecycle, hasTurnTrait: boolean): boolean {
  const keepsTurns = hasTurnTrait
    ? !leader.holdsTurn
    : leader.holdsTurn === other.holdsTurn ||
      (leader.holdsTurn && (!other.mindsTurn || leader.steps.some((step) => ENDS_TURN.test(step))));
  const endsAlike =
    leader.ending === other.ending ||
    (other.ending === "none" && leader.ending !== "wrapper") ||
    (other.ending === "deinit" && ["defer", "trait"].includes(leader.ending)) ||
    (other.ending === "defer" && leader.ending === "trait");
  return (
    leader.setUp === other.setUp &&
    leader.tearDown === other.tearDown &&
    other.steps.every((step) => leader.steps.includes(step) || (hasTurnTrait && ENDS_TURN.test(step))) &&
    (leader.endsFailedSetUp || !other.endsFailedSetUp || leader.ending === "trait") &&
    (leader.isNeverFreed || !other.isNeverFreed) &&
    (leader.startsOnMain || !other.startsOnMain) &&
    keepsTurns &&
    endsAlike
  );
}

/**
 * The same for two base classes. Their subclasses stay as they are, so the leader must have each method that those
 * call or override, and may not need a call or a trait that they lack.
 */
export function canLeadFamily(leader: Lifecycle, other: Lifecycle, hasTurnTrait: boolean): boolean {
  const signaturesOf = ({ members }: Lifecycle): string[] =>
    members.flatMap(({ name, function: view }) =>
      name === "init" ? [] : `${name} ${!!view?.async} ${!!view?.throws}`,
    );
  const asBase = (cycle: Lifecycle): Lifecycle =>
    cycle.ending === "trait"
      ? cycle
      : {
          ...cycle,
          ending: "none",
          steps: cycle.members.some(({ name }) => name === "finishTest") ? cycle.steps : [],
        };
  return (
    canLead(asBase(leader), asBase(other), hasTurnTrait) &&
    leader.isNeverFreed === other.isNeverFreed &&
    (leader.ending === "trait") === (other.ending === "trait") &&
    (leader.holdsTurn === other.holdsTurn || (leader.holdsTurn && !other.mindsTurn)) &&
    signaturesOf(other).every((signature) => signaturesOf(leader).includes(signature))
  );
}

/** The edits that make a test of `other` end as the leader's do. */
export function endingEdits(test: Unit, leader: Lifecycle, other: Lifecycle): Edit[] {
  const { source } = test.file;
  const body = bodyOf(test.statement);
  const deferred = deferredEndOf(test);
  if (!body || leader.call === other.call) return [];
  if (deferred) {
    return leader.call
      ? [replace(deferred, `defer { ${leader.call} }`)]
      : removeStatements(source, [deferred]);
  }
  // An empty test has the call itself, since a `defer` at the end of its scope warns.
  const [only, second] = body.statements;
  if (only && !second && callIn(only) === other.call)
    return leader.call ? [replace(only, leader.call)] : removeStatements(source, [only]);
  const isDue = other.ending === "deinit" || leader.steps.some((step) => ENDS_TURN.test(step));
  if (!leader.call || !isDue) return [];
  return [
    prependLine(source, body, only ? `defer { ${leader.call} }` : leader.call),
    ...unfold(source, body),
  ];
}
