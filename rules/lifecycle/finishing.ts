/** Makes each test run its suite's tear-down, where a `deinit` cannot. */
import { replace } from "../../src/edit/edits.js";
import { indentUnit, innerIndentation, prependLine, unfold } from "../../src/edit/layout.js";
import { declarationOf, rootOf, type NamedType, type Unit } from "../../src/analysis/units/units.js";
import { asyncHazardIn } from "../../src/analysis/effects/async-hazards.js";
import type { Drafted, SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { swiftName } from "../../src/rule-api/vocabulary.js";
import { attribute } from "../../src/syntax/declarations.js";
import { indentationAt, isOneLine } from "../../src/syntax/lines.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { words } from "../../src/syntax/tokens.js";
import { closureSignature } from "../assertions/closure-effects.js";
import {
  accessOf,
  callText,
  hooksOf,
  isIdle,
  recordedCall,
  TEAR_DOWN,
  type Step,
  type Variant,
} from "./hooks.js";

export const FINISHING_NAMES = words("finishTest withTearDown blockingWithTearDown");

export function busyHooks(types: readonly NamedType[], context: Drafted): Unit[] {
  return types
    .flatMap((type) => TEAR_DOWN.flatMap((variant) => hooksOf(type, variant)))
    .filter((hook) => !isIdle(hook, context));
}

/** Whether `test` makes calls that an async closure would refuse, or would give another meaning. */
function mustStaySynchronous(test: Unit, { analysis }: Drafted): boolean {
  return !test.function?.async && !analysis.effects.becomesAsync.has(test) && !!asyncHazardIn(test);
}

/** The method that runs a test's body and then awaits `finishTest()`. */
function wrapper(isSynchronous: boolean, isMain: boolean, draft: SuiteDraft): string {
  const { isStrictlyConcurrent } = draft.suite.module;
  const finish = isStrictlyConcurrent ? "await finish()" : "await finishTest()";
  const body = [
    // The test may be on an actor, and the suite may not be `Sendable`. Only this one test uses it.
    // The same mark on `self` would warn where the suite is `Sendable`, which a plain function type never is.
    ...(isStrictlyConcurrent
      ? ["nonisolated(unsafe) let finish: () async -> Void = { await self.finishTest() }"]
      : []),
    `do {\n\t\ttry ${isSynchronous ? "" : "await "}test()\n\t} catch {\n\t\t${finish}\n\t\tthrow error\n\t}`,
    finish,
  ];
  // A synchronous closure cannot go back to the test's actor by itself, so the method must not leave it.
  const isolation =
    (isStrictlyConcurrent || isSynchronous) && !isMain
      ? `isolation: isolated (any ${swiftName({ module: draft.suite.module, unit: declarationOf(draft.suite)?.header }, "Actor")})? = #isolation, `
      : "";
  const parameters = `${isolation}_ test: () ${isSynchronous ? "" : "async "}throws -> Void`;
  const comment = isSynchronous
    ? "Runs the tear-down after a `test` whose calls must stay synchronous."
    : "Runs the tear-down after `test`. `defer` cannot, because it cannot await.";
  const head = `${isMain ? "@MainActor\n" : ""}${accessOf(draft, "public")}func ${wrapperName(isSynchronous)}`;
  return `/// ${comment}\n${head}(${parameters}) async throws {\n\t${body.join("\n\t")}\n}`;
}

function wrapperName(isSynchronous: boolean): string {
  return isSynchronous ? "blockingWithTearDown" : "withTearDown";
}

export function finishesOnMain({ suite, context }: SuiteDraft): boolean {
  return busyHooks([rootOf(suite)], context).some(({ head }) => attribute(head, "@MainActor"));
}

export function addFinisher(draft: SuiteDraft, steps: readonly Step[]): void {
  const isAsync = steps.some((step) => step.isAsync);
  const lines = steps.map((step) => {
    const call = step.throws ? recordedCall(step.name, step, draft.suite) : callText(step.name, step);
    return step.condition ? `if ${step.condition} { ${call} }` : call;
  });
  draft.newLifecycle.push(
    `${finishesOnMain(draft) ? "@MainActor\n" : ""}${accessOf(draft, "public")}func finishTest()${isAsync ? " async" : ""} {\n\t${lines.join("\n\t")}\n}`,
  );
}

/** Those that `tests`, of the suite and its subclasses, will call. */
export function addWrappers(draft: SuiteDraft, tests: readonly Unit[]): void {
  const blocking = tests.filter((test) => mustStaySynchronous(test, draft.context));
  const add = (isSynchronous: boolean): void => {
    if (!draft.inherits(wrapperName(isSynchronous)))
      draft.newLifecycle.push(wrapper(isSynchronous, finishesOnMain(draft), draft));
  };
  if (blocking.length === 0 || blocking.length < tests.length) add(false);
  if (blocking.length > 0) add(true);
}

export function finishTest(
  test: Unit,
  steps: readonly Variant[],
  direct: string | undefined,
  suite: SuiteDraft,
): void {
  const { context } = suite;
  const draft = context.draftOf(test);
  const { file } = draft;
  const body = bodyOf(test.statement);
  if (!body) return;
  if (!steps.some(({ isAsync }) => isAsync)) {
    const call = `${direct ?? "finishTest"}()`;
    // A `defer` at the end of its scope warns.
    const isEmpty = body.statements.every((statement) => draft.dropped.includes(statement));
    draft.editFirst(prependLine(file, body, isEmpty ? call : `defer { ${call} }`));
    return draft.edit(...unfold(file, body));
  }
  wrapBody(test, wrapperName(mustStaySynchronous(test, context)), suite);
}

/** Puts all of a test's body into the closure of an async method. */
function wrapBody(test: Unit, method: string, { context }: SuiteDraft): void {
  const draft = context.draftOf(test);
  const { file } = draft;
  const body = bodyOf(test.statement);
  if (!body) return;
  const inside = { start: body.first.end, end: body.last.start };
  const opening = `try await ${method} {${closureSignature(body, draft.isAsync, draft)}`;
  draft.addsAsync = !test.function?.async;
  draft.addsThrows = true;
  draft.enclose(body.statements);
  if (isOneLine(file, body)) return draft.edit(replace(body, `{ ${opening}`, inside, "} }"));
  draft.edit(
    replace(
      body,
      `{\n${innerIndentation(file, body)}${opening}`,
      { ...inside, shift: { add: indentUnit(file) } },
      `}\n${indentationAt(file.text, body.last.start)}}`,
    ),
  );
}
