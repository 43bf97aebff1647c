import type { CallbackCheck } from "../../src/analysis/effects/callback-checks.js";
import { groupBy } from "../../src/base/multimap.js";
import { within } from "../../src/base/ranges.js";
import { insertBefore, replace } from "../../src/edit/edits.js";
import { braced, contentEnd, separatorAt, statementsAfter } from "../../src/edit/layout.js";
import { wordsOf } from "../../src/analysis/units/units.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { ASYNC_IN_RUNNING_TEST, IN_RUNNING_TEST } from "../../src/rule-api/support/turns.js";
import { callAt, closureOf } from "../../src/syntax/calls.js";
import { indentationAt, isFirstOnLine, isOneLine } from "../../src/syntax/lines.js";
import { nodeOf } from "../../src/syntax/node-lookup.js";
import { callableAround, isBranchValue, isUnderCatch } from "../../src/syntax/scopes.js";
import { between, contains, findToken, span, tokensIn, words } from "../../src/syntax/tokens.js";
import type { Block, Span, Statement, Token } from "../../src/syntax/tree.js";
import { isInAssertion } from "../assertions/closure-effects.js";
import { isShorthand, nameParameters } from "../assertions/performing.js";
import { isClosureResult } from "../assertions/statement.js";
import { inTest } from "../example.js";
import type { BodyRule } from "../../src/rule-api/rule.js";
import { isAwait, isPlainTry } from "../../src/syntax/expressions.js";

const EXPECT_FAILURE = words("XCTExpectFailure");

/** Whether it gives a value, whose type is surer with no second closure around it. */
function hasResult(callback: Block, checks: readonly CallbackCheck[]): boolean {
  const isCheck = (value: Span): boolean => checks.some(({ token }) => token === value.first);
  const returnsValue = (token: Token): boolean => {
    const node = token.text === "return" && token.statement ? nodeOf(token.statement) : undefined;
    return (
      node?.kind === "return" && !!node.value && !isCheck(node.value) && callableAround(token) === callback
    );
  };
  const [only, ...others] = callback.statements;
  return (
    !!findToken(callback, returnsValue) ||
    (others.length === 0 && ["if", "switch"].includes(only?.kind ?? ""))
  );
}

/** `Issue.record` returns the issue, which as the value of a branch can upset the type of the call around it. */
function passesIssueOn({ first }: Span, callback: Block): boolean {
  const block = first.statement?.parent;
  const isBranch = block !== callback && (block?.statements.length === 1 || block?.owner?.kind === "switch");
  return isBranch && /^(?:XCTFail|record)/.test(first.text) && !isClosureResult(first);
}

function wrap(statements: readonly Statement[], end: number, callback: Block, draft: Draft): void {
  const [first, last] = [statements[0], statements.at(-1)] as [Statement, Statement];
  const code = span(first.first, last.last);
  // The statements may stand in a closure inside the callback.
  const scope = callableAround(first.first) ?? callback;
  const own = tokensIn(code, (token) => callableAround(token) === scope);
  const throws = own.some(
    (token) =>
      (token.text === "throw" || (isPlainTry(token) && !isInAssertion(token, draft))) && !isUnderCatch(token),
  );
  const awaits = own.some((token) => isAwait(token) || draft.unmarked.get(token)?.has("await"));
  if (own.some(isShorthand)) nameParameters(scope, "value", draft);
  draft.need(awaits ? ASYNC_IN_RUNNING_TEST : IN_RUNNING_TEST);
  draft.enclose(statements);
  const { file } = draft;
  const range = { start: first.start, end };
  const call = `${throws ? "try " : ""}${awaits ? "await " : ""}inRunningTest `;
  const discards = first === last && passesIssueOn(code, callback);
  const isShort =
    !isFirstOnLine(file.text, first.start) || discards || (isOneLine(file, code) && end === last.end);
  draft.editFirst(
    isShort
      ? replace(code, call, discards ? "{ _ = " : "{ ", { start: code.start, end: code.end }, " }")
      : replace(range, call, ...braced(file, range, indentationAt(file.text, first.start))),
  );
}

/** The runs of neighbouring statements that are checks. Nothing where a check is part of something else. */
function runsOf(checks: readonly CallbackCheck[]): Statement[][] | undefined {
  const all = new Set(checks.flatMap(({ token }) => token.statement ?? []));
  const outer = [...all].filter((one) => ![...all].some((other) => other !== one && contains(other, one)));
  const isPlain = (one: Statement): boolean => one.kind === "expression" && !isBranchValue(one);
  if (!outer.every(isPlain)) return undefined;
  const runs: Statement[][] = [];
  for (const statement of outer.sort((a, b) => a.start - b.start)) {
    const run = runs.at(-1);
    if (run && !between((run.at(-1) as Statement).last, statement.first)) run.push(statement);
    else runs.push([statement]);
  }
  return runs;
}

function needsSendableResult(callback: Block, { module }: Draft): boolean {
  return module.isStrictlyConcurrent && !!findToken(callback, isAwait);
}

function rewriteCallback(callback: Block, checks: readonly CallbackCheck[], draft: Draft): void {
  const { statements } = callback;
  const runs = runsOf(checks);
  const hasDirective = within(draft.file.directives, callback).some(
    ({ start }) => start < (statements[0]?.start ?? 0) || start > (statements.at(-1)?.end ?? 0),
  );
  if (runs && (runs.length === 1 || hasDirective || hasResult(callback, checks))) {
    for (const run of runs) wrap(run, (run.at(-1) as Statement).end, callback, draft);
  } else if (!hasDirective && !(hasResult(callback, checks) && needsSendableResult(callback, draft))) {
    wrap(statements, contentEnd(draft.file, callback), callback, draft);
  } else {
    const reason = "uses the result of a check in a callback, which another thread may run";
    draft.keep("other-thread", reason, (checks[0] as CallbackCheck).token);
  }
}

/** `withKnownIssue` sees only what is recorded in its own task. */
function recordWithinExpectedFailures(draft: Draft): void {
  const { file, unit } = draft;
  for (const name of wordsOf(unit, EXPECT_FAILURE)) {
    const block = closureOf(callAt(name)?.args.at(-1)?.value);
    const [first] = block ? block.statements : name.statement ? statementsAfter(name.statement) : [];
    if (first)
      draft.editFirst(insertBefore(first, `defer { TestTurn.recordIssues() }${separatorAt(file, first)}`));
  }
}

const EXAMPLE = inTest(
  "DispatchQueue.concurrentPerform(iterations: 2) { index in\n    XCTAssertLessThan(index, 2)\n}",
  "DispatchQueue.concurrentPerform(iterations: 2) { index in\n    inRunningTest { #expect(index < 2) }\n}",
);

export const callbackCheck: BodyRule = {
  id: "callback-check",
  summary:
    "Wraps the checks of a callback that another thread may run, so that a failure there belongs to its test.",
  swiftVersion: { major: 6, minor: 1 },
  example: {
    before: EXAMPLE.before,
    after: EXAMPLE.after.replace(
      "import Testing\n\n",
      "import Foundation\nimport Testing\n\n@Suite(.oneAtATime)\n",
    ),
  },
  rewrite(draft) {
    const { unit, analysis, module } = draft;
    const checks = analysis.callbackChecks.get(unit) ?? [];
    const lost = checks.find(({ library }) => library);
    if (lost) {
      const reason = `reaches ${lost.library} in a callback, where it would check nothing on another thread`;
      return draft.keep("other-thread", reason, lost.token);
    }
    if (analysis.options.serialized === "never" || !analysis.checkingInCallbacks.has(unit)) return;
    if (checks[0] && module.isSupport)
      return draft.keep(
        "other-thread",
        "checks in a callback, outside the module of the test",
        checks[0].token,
      );
    recordWithinExpectedFailures(draft);
    for (const [callback, own] of groupBy(checks, (check) => check.callback).entries())
      rewriteCallback(callback, own, draft);
  },
};
