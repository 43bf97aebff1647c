/** How a suite takes turns: with a trait from Swift 6.1, and before that by holding one from its `init` on. */
import { closuresAround, timingOf } from "../../src/analysis/effects/closures.js";
import { cachedPerOwner } from "../../src/base/caches.js";
import {
  familyOf,
  membersOf,
  rootOf,
  wordsOf,
  type Module,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import { isNeverFreed } from "../lifecycle/never-freed.js";
import { isAtLeast } from "../../src/base/options.js";
import type { Analysis } from "../../src/analysis/analysis.js";
import { nodeAt } from "../../src/syntax/node-lookup.js";
import { words } from "../../src/syntax/tokens.js";
import type { Token } from "../../src/syntax/tree.js";
import { expectationsOf } from "../../src/analysis/effects/expectations.js";
import type { Drafted } from "../../src/rule-api/suite-draft.js";
import { hasClassHookAround } from "../lifecycle/hooks.js";

const SELF = words("self");
const TURN = words("turn");
const CHANGES_SCOPES = "NonisolatedNonsendingByDefault";

function changesScopes({ targets }: Module): boolean {
  return targets.some(({ features }) => features?.includes(CHANGES_SCOPES));
}

/** With that feature, Swift 6.1 and 6.2 each need a spelling of `provideScope` that the other refuses. */
export function hasScopingTraits(module: Module, { workspace }: Analysis): boolean {
  return isAtLeast(workspace.swiftVersion, 6, changesScopes(module) ? 2 : 1);
}

/** The type of the function that `provideScope` is given. */
export function scopeBodyType(module: Module): string {
  return `${changesScopes(module) ? "@concurrent " : ""}@Sendable () async throws -> Void`;
}

const holdsTurnUnder = cachedPerOwner((root: NamedType, context: Drafted): boolean => {
  const { analysis } = context;
  return (
    !hasScopingTraits(root.module, analysis) &&
    // Only a turn tells which test is its suite's last.
    (hasClassHookAround(root, "tearDown", context) ||
      familyOf(root).some((suite) => analysis.scheduling.of(suite).kind === "turns"))
  );
});

/** The root of a hierarchy holds the turn for all its subclasses. */
export function holdsTurn(suite: NamedType, context: Drafted): boolean {
  return holdsTurnUnder(rootOf(suite), context);
}

/** Whether `unit` may keep its instance alive past the test: in a closure that is stored, or by handing it on. */
export function letsSelfEscape(unit: Unit): boolean {
  if (unit.heads || unit.isStatic) return false;
  const isHeld = (token: Token): boolean =>
    closuresAround(token, unit).some((block) => timingOf(block, unit) !== "at-once");
  const isGone = (token: Token): boolean =>
    expectationsOf(unit).waits.some(({ kind, node }) => kind !== "all" && node.first === token);
  const isHandedOn = (token: Token): boolean => {
    const node = nodeAt(token);
    return node?.kind === "name" && node.parent?.kind !== "member";
  };
  return (
    wordsOf(unit, SELF).some((token) => !isGone(token) && (isHeld(token) || isHandedOn(token))) ||
    unit.references.some(({ token, targets, isCall }) =>
      targets.some(
        ({ block, isStatic, function: view, heads }) =>
          block && block.type.role !== "other" && !isStatic && !heads && (isHeld(token) || (view && !isCall)),
      ),
    )
  );
}

const escapesUnder = cachedPerOwner<NamedType, Drafted, boolean>(
  (root, context) => familyOf(root).flatMap(membersOf).some(letsSelfEscape) || isNeverFreed(root, context),
);

/** An instance that outlives its test would hold its turn for ever, so each test must give it back. */
export function endsTurnItself(suite: NamedType, context: Drafted): boolean {
  return holdsTurn(suite, context) && escapesUnder(rootOf(suite), context);
}

/** The name of the property that holds the turn. */
export const turnNameUnder = cachedPerOwner<NamedType, Drafted, string>((root) => {
  return familyOf(root)
    .flatMap(membersOf)
    .some((unit) => wordsOf(unit, TURN).length > 0)
    ? "testTurn"
    : "turn";
});
