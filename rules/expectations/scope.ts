/** The stretch of a test from one expectation to its wait, where that can become a closure. */
import { within } from "../../src/base/ranges.js";
import { remove, replace, type Piece } from "../../src/edit/edits.js";
import { indentUnit, statementsAfter } from "../../src/edit/layout.js";
import { referencesIn, wordsOf } from "../../src/analysis/units/units.js";
import { isInOwnBody } from "../../src/analysis/effects/effects.js";
import { listOf, usesOfLocal, type Creation, type Wait } from "../../src/analysis/effects/expectations.js";
import { haltSwitchesIn } from "../../src/analysis/effects/halting.js";
import { typedCatchIn } from "../../src/analysis/effects/typed-catch.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { headAt, modifier } from "../../src/syntax/declarations.js";
import { isAwait, isPlainTry } from "../../src/syntax/expressions.js";
import {
  commentsAbove,
  commentsIn,
  indentationAt,
  isFirstOnLine,
  isOneLine,
} from "../../src/syntax/lines.js";
import { nodeOf } from "../../src/syntax/node-lookup.js";
import {
  allNodesIn,
  argumentLabelled,
  calledName,
  literalKind,
  outsideEffects,
  soleVariableIn,
  statementOf,
  valueAssignedTo,
} from "../../src/syntax/node-queries.js";
import { callTo, type MemberNode, type Node } from "../../src/syntax/nodes.js";
import { blocksAround, callableAround, isUnderCatch } from "../../src/syntax/scopes.js";
import { contains, findToken, isKeyword, isMemberName, span, words } from "../../src/syntax/tokens.js";
import type { Span, Statement, Token } from "../../src/syntax/tree.js";
import { argumentList } from "../assertions/arguments.js";
import { isAssertionTry, isInAssertion } from "../assertions/closure-effects.js";
import { settingsOf, type Settings } from "./settings.js";
import { unshadowed } from "./shadowing.js";

const JUMPS = words("return break continue throw");
const CONFIRM = words("confirm");
const FITTING = words("expression for if while switch do");
const STARTS_TASK = words("Task detached addTask addTaskUnlessCancelled");
/** Such a name says what the value is and not what happened, so it would read badly as a call. */
const NOUN = /^(?:e|ex|exp|expect|promise)\d*$|[eE]xpectation|Exp(?:ect)?\d*$/;

export interface ConfirmationScope {
  readonly creation: Creation;
  readonly wait: Wait;
  readonly local: Token;
  readonly settings: Settings;
  readonly start: Statement;
  readonly end: Statement;
  readonly statements: readonly Statement[];
  readonly body: Span;
  /** Each use of the expectation in the body. */
  readonly uses: readonly Node[];
  readonly awaits: boolean;
  readonly throws: boolean;
}

/** The `paid.fulfill` of a use that is `paid.fulfill()`. */
export function fulfilmentBy({ parent }: Node): MemberNode | undefined {
  return parent?.kind === "member" && parent.name === "fulfill" && callTo(parent) ? parent : undefined;
}

function isOnlyFor(wait: Wait): boolean {
  const list = listOf(wait);
  const namesOne = list?.kind === "array" && list.elements.length === 1 && list.elements[0]?.kind === "name";
  const hasNoHandler = wait.node.args.every(
    ({ label = "", value }) =>
      ["for", "of", "timeout", "enforceOrder"].includes(label) || literalKind(value) === "nil",
  );
  // A call in the timeout would be made before the body, not after it.
  const timeout = argumentLabelled(wait.node, "timeout");
  const isTimeless = !timeout || allNodesIn(timeout).every(({ kind }) => kind !== "call");
  return (
    wait.creations.length === 1 &&
    hasNoHandler &&
    isTimeless &&
    (wait.kind === "all" || (wait.kind === "listed" && namesOne))
  );
}

/** A closure cannot give a local its first value. */
function initializes(node: Node, body: Span, { locals }: Draft): boolean {
  const declared =
    node.kind === "name" && valueAssignedTo(node) ? locals?.bindingOf(node.token)?.token : undefined;
  const declaration =
    declared?.statement && !contains(body, declared) ? nodeOf(declared.statement) : undefined;
  if (declaration?.kind !== "variable") return false;
  return declaration.variables.some(
    ({ value, type }) => !value && (declaration.isConstant || type?.kind !== "optional"),
  );
}

/** In the Swift 6 mode, a task may take a local only from the function that owns it, and not from a closure. */
function sendsLocals(node: Node, { module, model }: Draft): boolean {
  if (!module.isStrictlyConcurrent || node.kind !== "call") return false;
  return (
    STARTS_TASK.has(calledName(node)) ||
    model
      .calleesOf(node)
      .some(({ signature }) => signature.parameters.some(({ spelling }) => /\bsending\b/.test(spelling)))
  );
}

/** Nothing in the closure may be declared, since it would die before the wait, or jump out of it. */
function fitsClosure(statements: readonly Statement[], body: Span, draft: Draft): boolean {
  const { unit, analysis } = draft;
  const callable = callableAround(body.first);
  const escapes = (token: Token): boolean =>
    JUMPS.has(token.text) && isKeyword(token, token.text) && callableAround(token) === callable;
  const nodes = statements.flatMap((statement) => allNodesIn(nodeOf(statement)));
  return (
    statements.every(({ kind }) => FITTING.has(kind)) &&
    !nodes.some((node) => initializes(node, body, draft) || sendsLocals(node, draft)) &&
    !draft.locals?.hiddenLaterIn(body) &&
    !typedCatchIn(body, unit) &&
    !findToken(body, (token) => escapes(token) || draft.unmarked.has(token)) &&
    within(unit.symbols, body).every(({ text }) => /^XCT(?:Assert|Fail|Unwrap)/.test(text)) &&
    !referencesIn(unit, body).some(({ targets }) => analysis.effects.becomingAsync(targets).length > 0)
  );
}

/** A closure's parameter is a constant. */
function isChanged(use: Node): boolean {
  return !!valueAssignedTo(use) || (use.parent?.kind === "prefix" && use.parent.operator.text === "&");
}

/** A local function may capture a variable that is declared after it. */
function isCapturedEarlier(local: Token, { locals }: Draft): boolean {
  const isUse = (token: Token): boolean =>
    token.text === local.text && !isMemberName(token) && !locals?.bindingOf(token);
  return !!locals?.declarations.some((one) => one.end <= local.start && findToken(one, isUse));
}

/** A failed assertion must leave the test, not the closure. */
function haltsIn(stretch: Span, { unit, analysis }: Draft): boolean {
  return (
    analysis.effects.haltsAt(stretch.last, unit) ||
    haltSwitchesIn(unit).some((one) => !one.goesOn && contains(stretch, one))
  );
}

function isCaughtIn(body: Span, token: Token): boolean {
  return blocksAround(token).some((block) => {
    const node = block.owner && contains(body, block) ? nodeOf(block.owner) : undefined;
    const catchesAll = ({ patterns, guards }: Node & { kind: "clause" }): boolean =>
      guards.length === 0 && patterns.every(({ kind }) => kind === "binding" || kind === "wildcard");
    return node?.kind === "do" && node.body === block && node.catches.some(catchesAll);
  });
}

export function scopeOf(creation: Creation, draft: Draft): ConfirmationScope | undefined {
  const { wait, local, call, node } = creation;
  const { unit, file, analysis } = draft;
  const [start, end] = [call.name.statement, wait && statementOf(outsideEffects(wait.node))];
  if (!wait || !local || !start || start.parent !== end?.parent || !isOnlyFor(wait)) return undefined;
  if (!argumentLabelled(node, "description") || soleVariableIn(start)?.type) return undefined;
  if (modifier(headAt(start.first), "weak")) return undefined;
  if (unit.role === "set-up" || analysis.registering.all.has(unit)) return undefined;
  if (
    !isInOwnBody(call.name, unit) ||
    !analysis.effects.isAsync(unit) ||
    haltsIn(span(start.first, end.first), draft)
  )
    return undefined;

  const settings = settingsOf(creation, file);
  const head = settings.statements.at(-1) ?? start;
  const statements = statementsAfter(head, end.start);
  const [first, last] = [statements[0], statements.at(-1)];
  const isPlainlyLaidOut =
    isFirstOnLine(file.text, start.start) &&
    isFirstOnLine(file.text, end.start) &&
    isOneLine(file, start) &&
    within(file.directives, span(start.first, end.last)).length === 0 &&
    commentsIn(file, { start: start.start, end: head.end }).length + commentsIn(file, end).length === 0;
  if (!first || !last || !isPlainlyLaidOut) return undefined;

  const body = span(first.first, last.last);
  const uses = usesOfLocal(local, unit).filter(
    (use) => ![end, ...settings.statements].some((one) => contains(one, use)),
  );
  const own = (test: (token: Token) => boolean): boolean =>
    !!findToken(body, (token) => test(token) && isInOwnBody(token, unit));
  if (
    !fitsClosure(statements, body, draft) ||
    isCapturedEarlier(local, draft) ||
    !uses.every((use) => contains(body, use) && !isChanged(use)) ||
    own((token) => isAssertionTry(token, draft))
  )
    return undefined;
  const throwsOut = (token: Token): boolean =>
    isPlainTry(token) && !isInAssertion(token, draft) && !(isUnderCatch(token) && isCaughtIn(body, token));
  return {
    creation,
    wait,
    local,
    settings,
    start,
    end,
    statements,
    body,
    uses,
    awaits: own(isAwait),
    throws: own(throwsOut),
  };
}

/** Turns each `fulfill()` into a call of the closure's parameter, and gives that parameter's name. */
function callParameter({ local, uses }: ConfirmationScope, draft: Draft): string {
  const members = uses.flatMap((use) => fulfilmentBy(use) ?? []);
  const isRenamed = NOUN.test(local.text) && members.length === uses.length;
  const isFree = wordsOf(draft.unit, CONFIRM).length === 0;
  const name = !isRenamed ? unshadowed(local.text) : isFree ? "confirm" : draft.freshName("confirm");
  if (isRenamed) for (const use of uses) draft.edit(replace(use, name));
  if (isRenamed || !NOUN.test(name))
    for (const { base, end } of members) draft.edit(remove({ start: base?.end ?? end, end }));
  return name;
}

/** Replaces the stretch with `await confirmation(args) { name in … }`. */
export function wrapScope(
  scope: ConfirmationScope,
  args: readonly (Piece[] | undefined)[],
  draft: Draft,
): void {
  const { start, end, body, uses, settings, creation, wait } = scope;
  const { file } = draft;
  const [outer, add] = [`\n${indentationAt(file.text, start.start)}`, indentUnit(file)];
  const closing = commentsAbove(file, end.start);
  const comments = commentsIn(file, {
    start: (settings.statements.at(-1) ?? start).end,
    end: closing[0]?.start ?? end.start,
  });
  const range = {
    start: Math.min(body.start, comments[0]?.start ?? Infinity),
    end: Math.max(body.end, comments.at(-1)?.end ?? 0),
  };
  const list = argumentList(
    file,
    { ...creation.call, open: undefined },
    args.map((pieces) => ({ pieces })),
  );
  const opening = isFirstOnLine(file.text, range.start) ? outer + add : " ";
  draft.enclose(scope.statements);
  draft.edit(
    replace(
      { start: start.start, end: end.end },
      `${scope.throws ? "try " : ""}await confirmation`,
      ...list,
      ` { ${uses.length > 0 ? callParameter(scope, draft) : "_"} in${opening}`,
      { ...range, shift: { add } },
      ...closing.flatMap((comment) => [outer + add, comment]),
      `${outer}}`,
    ),
  );
  draft.claim(creation.call.name);
  draft.claim(wait.call.name);
}
