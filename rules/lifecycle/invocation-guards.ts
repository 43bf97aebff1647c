/** An `invokeTest` that runs no test unless a property is true. That becomes a condition of the suite. */
import {
  declarationOf,
  hostOf,
  lineageOf,
  referencesIn,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import type { Drafted, SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { branchesAt, combinedCondition } from "../../src/syntax/directives.js";
import { isOneLine, textOf } from "../../src/syntax/lines.js";
import { isExpression } from "../../src/syntax/node-lookup.js";
import { booleanOf } from "../../src/syntax/node-queries.js";
import { findToken } from "../../src/syntax/tokens.js";
import { isStatic } from "../traits/skip.js";
import { finalValueOf, invocationIn, invocationsOf } from "./invocations.js";
import { modifier } from "../../src/syntax/declarations.js";

export interface Guard {
  readonly property: string;
  /** What the suite's getter gives, where a trait can ask the same. */
  readonly condition: string | undefined;
}

function guardOn(property: string, suite: NamedType, context: Drafted): Guard | undefined {
  const [getter, other] =
    lineageOf(suite)
      .find(({ members }) => members.has(property))
      ?.members.get(property) ?? [];
  const body = getter?.variable?.isComputed && !other ? getter.statement.blocks[0] : undefined;
  const value = body?.statements.length === 1 ? finalValueOf(body) : undefined;
  if (booleanOf(value) === true) return undefined;
  const { source } = getter?.file ?? {};
  const standsAlone =
    getter &&
    value &&
    source &&
    isExpression(value) &&
    getter.file === declarationOf(suite)?.header.file &&
    !suite.outer &&
    suite.subclasses.length === 0 &&
    branchesAt(source, value.start, declarationOf(suite)?.header.span.start).length === 0 &&
    isOneLine(source, value) &&
    !findToken(value, ({ text }) => text === "Self" || text === "{") &&
    !referencesIn(getter, value).some(({ targets }) => targets.some(hostOf)) &&
    isStatic(value, context.draftOf(getter));
  return { property, condition: standsAlone ? textOf(source, value) : undefined };
}

/** Those of the hook that may be false for this suite. */
export function guardsOf(hook: Unit, suite: NamedType, context: Drafted): Guard[] {
  return (invocationIn(hook)?.conditions ?? []).flatMap(
    (property) => guardOn(property, suite, context) ?? [],
  );
}

/** An override that only `invokeTest` reads, and whose value the suite's condition now gives. */
export function isSpentGetter(unit: Unit, suite: NamedType, context: Drafted): boolean {
  const hooks = invocationsOf(suite);
  const isCondition = ({ property, condition }: Guard): boolean => property === unit.name && !!condition;
  return (
    !!modifier(unit.head, "override") &&
    hooks.some((hook) => guardsOf(hook, suite, context).some(isCondition)) &&
    lineageOf(suite)
      .flatMap(({ members }) => members.get(unit.name))
      .every((one) => context.analysis.graph.referencesTo(one).every(({ from }) => hooks.includes(from)))
  );
}

export function addGuards(hooks: readonly Unit[], draft: SuiteDraft): void {
  const { suite, context } = draft;
  const checks = hooks.flatMap((hook) => {
    const branches = branchesAt(hook.file.source, hook.statement.start);
    return guardsOf(hook, suite, context).flatMap(({ condition }) => {
      const check = `guard ${condition} else { return false }`;
      return branches.length > 0 ? [`#if ${combinedCondition(branches)}`, check, "#endif"] : check;
    });
  });
  draft.removed.push(...draft.members.filter((unit) => isSpentGetter(unit, suite, context)));
  if (checks.length === 0 || !draft.runsMovedTests) return;
  const name = `runs${draft.name}`;
  draft.peers.push(
    `private nonisolated func ${name}() -> Bool {\n\t${[...checks, "return true"].join("\n\t")}\n}`,
  );
  draft.traits.push(`.enabled(if: ${name}())`);
}
