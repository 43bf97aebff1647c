/** Makes each test run its suite's tear-down, where a `deinit` cannot. */
import { replace } from "../../src/edit/edits.js";
import { indentUnit, innerIndentation, prependLine, unfold } from "../../src/edit/layout.js";
import type { NamedType, Unit } from "../../src/model/units.js";
import type { Drafted, SuiteDraft } from "../../src/rewrite/suite-draft.js";
import { attribute } from "../../src/syntax/declarations.js";
import { indentationAt, isOneLine } from "../../src/syntax/lines.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { closureSignature } from "../assertions/closure-effects.js";
import { accessOf, callText, hooksOf, isIdle, recordedCall, TEAR_DOWN, type Variant } from "./hooks.js";

export function busyHooks(types: readonly NamedType[], context: Drafted): Unit[] {
  return types
    .flatMap((type) => TEAR_DOWN.flatMap((variant) => hooksOf(type, variant)))
    .filter((hook) => !isIdle(hook, context));
}

export function addFinisher(draft: SuiteDraft, steps: readonly Variant[]): void {
  const isAsync = steps.some((step) => step.isAsync);
  const lines = steps.map((step) =>
    step.throws ? recordedCall(step.name, step, draft.suite) : callText(step.name, step),
  );
  const isolation = busyHooks([draft.suite], draft.context).some(({ head }) => attribute(head, "@MainActor"))
    ? "@MainActor\n"
    : "";
  const access = isolation + accessOf(draft, "public");
  draft.newLifecycle.push(
    `${access}func finishTest()${isAsync ? " async" : ""} {\n\t${lines.join("\n\t")}\n}`,
  );
  if (!isAsync) return;
  // The test may be on an actor, and the suite is not `Sendable`. Only this one test uses it.
  const suite = draft.suite.module.isStrictlyConcurrent ? "suite." : "";
  const body = [
    ...(suite ? ["nonisolated(unsafe) let suite = self"] : []),
    `do {\n\t\ttry await test()\n\t} catch {\n\t\tawait ${suite}finishTest()\n\t\tthrow error\n\t}`,
    `await ${suite}finishTest()`,
  ];
  const parameters = `${suite && !isolation ? "isolation: isolated (any Actor)? = #isolation, " : ""}_ test: () async throws -> Void`;
  draft.newLifecycle.push(
    `/// Runs the tear-down after \`test\`. \`defer\` cannot, because it cannot await.\n${access}func withTearDown(${parameters}) async throws {\n\t${body.join("\n\t")}\n}`,
  );
}

export function finishTest(
  test: Unit,
  steps: readonly Variant[],
  direct: string | undefined,
  { context }: SuiteDraft,
): void {
  const draft = context.draftOf(test);
  const { file } = draft;
  const body = bodyOf(test.statement);
  if (!body) return;
  if (!steps.some(({ isAsync }) => isAsync)) {
    const call = `${direct ?? "finishTest"}()`;
    // A `defer` at the end of its scope warns.
    const isEmpty = body.statements.every((statement) => draft.dropped.includes(statement));
    draft.edits.unshift(prependLine(file, body, isEmpty ? call : `defer { ${call} }`));
    return draft.edit(...unfold(file, body));
  }
  const inside = { start: body.first.end, end: body.last.start };
  const opening = `try await withTearDown {${closureSignature(body, draft.isAsync, draft)}`;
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
