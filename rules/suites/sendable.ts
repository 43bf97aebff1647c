/**
 * `@Test` makes the suite in one isolation, and may call the test from another. Strict concurrency refuses that
 * unless the suite is `Sendable`. Each instance serves one test, so the unchecked conformance is sound.
 */
import {
  declarationOf,
  isStored,
  lineageOf,
  rootOf,
  type NamedType,
} from "../../src/analysis/units/units.js";
import { isFlat } from "../../src/analysis/effects/effects.js";
import type { Planned, SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { attribute, baseName } from "../../src/syntax/declarations.js";
import { spelling } from "../../src/syntax/tokens.js";
import { wrapsTests } from "../lifecycle/invoke-test.js";

const CONFORMANCE = "@unchecked Sendable";

function declaresSendable({ blocks }: NamedType): boolean {
  return blocks.some(({ view }) => view.inherits.some((entry) => baseName(entry) === "Sendable"));
}

function isUnchecked({ blocks }: NamedType): boolean {
  return blocks.some(({ view }) => view.inherits.some((entry) => spelling(entry) === CONFORMANCE));
}

function isOnMain(type: NamedType, context: Planned): boolean {
  const header = declarationOf(type)?.header;
  return (
    (!!header && !!attribute(header.head, "@MainActor")) ||
    !!context.suiteDraftOf(type)?.attributes.includes("@MainActor")
  );
}

/** The main actor makes a class `Sendable` only where its base classes are on it too. */
function isSendable({ suite, context, isStruct, members, newProperties }: SuiteDraft): boolean {
  const holdsNothing =
    newProperties.length === 0 && !members.some((unit) => isStored(unit) && !unit.isStatic);
  return (
    (isStruct && holdsNothing) || lineageOf(suite).some(declaresSendable) || isOnMain(rootOf(suite), context)
  );
}

function crossesIsolation(draft: SuiteDraft): boolean {
  const { suite, context, tests } = draft;
  if (wrapsTests(suite, context) || lineageOf(suite).some((type) => isOnMain(type, context))) return true;
  const { initIsolation } = suite.superclass ? (context.suiteDraftOf(rootOf(suite)) ?? draft) : draft;
  if (initIsolation !== "async") return initIsolation === "main-actor";
  // Swift 6.0 also compiles each synchronous test for the main actor, which an async `init` leaves.
  return !isFlat(suite) || tests.some((test) => !context.draftOf(test).isAsync);
}

export function makeSendable(draft: SuiteDraft): void {
  const { suite, context } = draft;
  // A subclass must restate the conformance.
  const isInherited = draft.inheritedHalf
    ? isUnchecked(draft.inheritedHalf)
    : suite.superclass && context.suiteDraftOf(suite.superclass)?.conformances.includes(CONFORMANCE);
  const isNeeded = isInherited
    ? !declaresSendable(suite)
    : suite.module.isStrictlyConcurrent && crossesIsolation(draft) && !isSendable(draft);
  if (isNeeded) draft.conformances.push(CONFORMANCE);
}
