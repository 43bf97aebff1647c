import { replace, type Piece } from "../../src/edit/edits.js";
import { contentEnd, indentUnit, statementsAfter } from "../../src/edit/layout.js";
import { isSymbolOf, referencesIn, type Unit } from "../../src/analysis/units/units.js";
import { isInOwnBody } from "../../src/analysis/effects/effects.js";
import { typedCatchIn } from "../../src/analysis/effects/typed-catch.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { labelled, positional, type Call } from "../../src/syntax/calls.js";
import { isAwait, isPlainTry } from "../../src/syntax/expressions.js";
import { directiveAfter, directiveBefore, terminatedEnd } from "../../src/syntax/gaps.js";
import { indentationAt, isFirstOnLine } from "../../src/syntax/lines.js";
import { callNamedBy, literalKind, outsideEffects, statementOf } from "../../src/syntax/node-queries.js";
import type { CallNode, ClosureNode } from "../../src/syntax/nodes.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { contains, findToken, span, spelling } from "../../src/syntax/tokens.js";
import type { Span, Statement, Token } from "../../src/syntax/tree.js";
import { argumentList } from "../assertions/arguments.js";
import { closureSignature } from "../assertions/closure-effects.js";
import { commentFor } from "../assertions/comment.js";
import { shorthandsOf } from "../assertions/performing.js";
import { inTest } from "../example.js";
import { callRule } from "../../src/rule-api/rule.js";
import { runsAtOnce } from "../../src/analysis/effects/closures.js";
import { operandCount } from "../../src/analysis/libraries/xctest.js";
import { COMPACT_DESCRIPTION, EXPECT_KNOWN_ISSUE } from "../../src/rule-api/support/known-issues.js";
import { useFunction } from "../../src/rule-api/support/naming.js";
import { capturesOnlyLiterals, matcherProblem } from "./issue-matcher.js";

const BY_HAND = "Remove the matcher, or move the test by hand with withKnownIssue(_:_:matching:).";

/** The value of an argument, unless it is left out or `nil`. */
function given(call: Call, label: string): Span | undefined {
  const value = labelled(call, label)?.value;
  return value && spelling(value) !== "nil" ? value : undefined;
}

/** Nothing where the options say more than whether the failure must happen. */
function intermittence(call: Call, draft: Draft): Piece[] | undefined {
  const [strict, options] = [given(call, "strict"), given(call, "options")];
  if (options && !/^(?:XCTExpectedFailure\.Options)?\.nonStrict\(\)$/.test(spelling(options)))
    return undefined;
  if (options) draft.claimAllIn(options);
  if (options || (strict && spelling(strict) === "false")) return ["isIntermittent: true"];
  return !strict || spelling(strict) === "true" ? [] : ["isIntermittent: !(", strict, ")"];
}

interface Closures {
  readonly block: ClosureNode | undefined;
  readonly matcher: ClosureNode | undefined;
}

/** A closure with a parameter is the matcher. Nothing where one of the two is not written out. */
function closuresOf({ args }: CallNode): Closures | undefined {
  const values = args
    .filter(({ isTrailing, label }) => isTrailing || label === "failingBlock" || label === "issueMatcher")
    .map(({ value }) => value)
    .filter((value) => literalKind(value) !== "nil");
  if (!values.every((value) => value.kind === "closure")) return undefined;
  const isMatcher = ({ parameters, body }: ClosureNode): boolean =>
    !!parameters?.length || shorthandsOf(body).length > 0;
  return { block: values.find((one) => !isMatcher(one)), matcher: values.find(isMatcher) };
}

/** Without a block, that is all that the tests which come here run. */
function codeSeenBy({ block }: Closures, { unit, analysis: { graph } }: Draft): Unit[] {
  if (!block) return [...graph.reach([...graph.reaching([unit])].filter(({ role }) => role === "test"))];
  return [...graph.reach(referencesIn(unit, block).flatMap(({ targets }) => targets)).add(unit)];
}

/** Whether a failure can come after the last statement: in a tear-down, a `defer` or the `deinit` of an earlier local. */
function failsAtEnd(statement: Statement, { unit, analysis }: Draft): boolean {
  const isLate = (one: Unit): boolean =>
    (one.role === "tear-down" || one.name === "deinit") &&
    [...analysis.graph.reach([one])].some(({ symbols }) =>
      symbols.some(({ text }) => operandCount(text) !== undefined),
    );
  const isLeftOver = (token: Token): boolean =>
    token.start < statement.start &&
    (token.text === "defer" || token.text === "addTeardownBlock" || /TestStore$/.test(token.text));
  return !!findToken(unit.span, isLeftOver) || [...analysis.graph.reach([unit])].some(isLate);
}

/** The statements that are all that the expectation covers, where a closure can hold them. */
function restAfter(statement: Statement, draft: Draft): Span | undefined {
  const { unit } = draft;
  const [next, ...others] = statementsAfter(statement);
  const rest = next && span(next.first, (others.at(-1) ?? next).last);
  const isForTest = unit.role === "test" && statement.parent === bodyOf(unit.statement);
  if (!isForTest || !rest || directiveBefore(statement) || directiveAfter(rest)) return undefined;
  const isAlone = !unit.symbols.some(
    (token) => token.text === "XCTExpectFailure" && !contains(statement, token),
  );
  return isAlone && !failsAtEnd(statement, draft) ? rest : undefined;
}

function wrapRest(statement: Statement, head: readonly Piece[], signature: string, draft: Draft): void {
  const { file } = draft;
  draft.enclose(statementsAfter(statement));
  const rest = { start: statement.end, end: contentEnd(file, statement.parent) };
  const closing = isFirstOnLine(file.text, statement.start)
    ? `\n${indentationAt(file.text, statement.start)}}`
    : " }";
  const start = terminatedEnd(statement);
  draft.edit(
    replace(
      { start: statement.start, end: rest.end },
      ...head,
      ` {${signature}`,
      { start, end: Math.max(start, rest.end), shift: { add: indentUnit(file) } },
      closing,
    ),
  );
}

export const knownIssue = callRule({
  id: "known-issue",
  summary:
    "Turns XCTExpectFailure into withKnownIssue, around its block or the rest of the test. One that reaches further becomes expectKnownIssue.",
  example: inTest(
    'XCTExpectFailure("off by one")\nXCTAssertEqual(cart.total, 2)',
    'withKnownIssue("off by one") {\n    #expect(cart.total == 2)\n}',
  ),
  calls: { XCTExpectFailure: true },
  rewrite(call, _, draft) {
    const { unit, analysis, module } = draft;
    const node = callNamedBy(call.name);
    const statement = node && statementOf(outsideEffects(node));
    const keep = (reason: string, advice: string): void =>
      draft.keep("unknown-api", reason, call.name, advice);
    if (!statement)
      return keep("uses the result of XCTExpectFailure", "Have its block assign the result to a variable.");
    const [closures, intermittent] = [closuresOf(node), intermittence(call, draft)];
    if (!closures || !intermittent)
      return keep(
        "gives XCTExpectFailure options or a closure that are made elsewhere",
        "Write its arguments and closures in the call.",
      );
    const { block, matcher } = closures;
    const problem = matcher && matcherProblem(matcher, codeSeenBy(closures, draft), draft);
    if (problem) return keep(problem, BY_HAND);
    if (matcher && findToken(matcher, ({ text }) => text === "compactDescription"))
      draft.need(COMPACT_DESCRIPTION);

    const enabled = given(call, "enabled");
    const listOf = (...more: (Piece[] | undefined)[]): Piece[] => {
      const args = [
        commentFor(positional(call)[0], draft),
        intermittent.length > 0 ? intermittent : undefined,
        ...more,
      ];
      const lone = { ...call, open: undefined };
      return args.some(Boolean)
        ? [
            ...argumentList(
              draft.file,
              lone,
              args.map((pieces) => ({ pieces })),
            ),
          ]
        : [];
    };
    if (block) {
      const throws = isPlainTry(statement.first);
      if (matcher && (throws || !capturesOnlyLiterals(matcher, draft)))
        return keep("matches an expected failure with its own state, or around code that throws", BY_HAND);
      const when: Piece[] = enabled ? [" when: { ", enabled, " }"] : [];
      // The plain form takes a thrown error for the known issue. XCTest let it out of the block.
      const matching = matcher ? [" matching: ", matcher] : throws ? [" matching: { $0.error == nil }"] : [];
      return draft.edit(replace(call, "withKnownIssue", ...listOf(), " ", block, ...when, ...matching));
    }

    const rest = matcher || enabled ? undefined : restAfter(statement, draft);
    if (!rest) {
      const isOwnLine = unit.role === "test" && statement.parent === bodyOf(unit.statement);
      const meetsCallback = (): boolean =>
        codeSeenBy(closures, draft).some((one) => analysis.callbackChecks.has(one));
      if (module.isSupport || !runsAtOnce(call.name, unit) || (!isOwnLine && meetsCallback()))
        return keep(
          "expects a failure beyond the code that it is in",
          "Give XCTExpectFailure the failing code as its block.",
        );
      draft.useState("knownIssues");
      const list = listOf(enabled && ["when: ", enabled]);
      const name = useFunction(EXPECT_KNOWN_ISSUE, "expectKnownIssue", draft);
      return draft.edit(
        replace(call, name, ...list, ...(matcher ? [" ", matcher] : list.length > 0 ? [] : ["()"])),
      );
    }
    const typedCatch = typedCatchIn(rest, unit);
    if (typedCatch)
      return draft.keep(
        "typed-error",
        "catches a typed error, whose type withKnownIssue would hide",
        typedCatch,
      );
    const waits = (token: Token): boolean =>
      isAwait(token) || draft.unmarked.has(token) || (isSymbolOf(unit, token) && /^wait/.test(token.text));
    const awaits = !!findToken(rest, (token) => waits(token) && isInOwnBody(token, unit));
    wrapRest(
      statement,
      [awaits ? "await withKnownIssue" : "withKnownIssue", ...listOf()],
      closureSignature(rest, awaits, draft),
      draft,
    );
  },
});
