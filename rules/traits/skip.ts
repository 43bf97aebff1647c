import { render, replace, type Piece } from "../../src/edit/edits.js";
import { removeStatements } from "../../src/edit/layout.js";
import {
  hostOf,
  isStored,
  isSymbolOf,
  ownerOf,
  referencesIn,
  type Reference,
  type Unit,
} from "../../src/analysis/units/units.js";
import { overridesOf } from "../../src/analysis/effects/effects.js";
import type { Draft } from "../../src/rule-api/draft.js";
import { chainStart } from "../../src/syntax/calls.js";
import { modifier } from "../../src/syntax/declarations.js";
import { branchesAt, combinedCondition } from "../../src/syntax/directives.js";
import { Precedence, precedenceOf } from "../../src/syntax/expressions.js";
import { commentsIn } from "../../src/syntax/lines.js";
import { nodeAt, nodeOf } from "../../src/syntax/node-lookup.js";
import { isName, isPlainString, receiverIn } from "../../src/syntax/node-queries.js";
import type { Condition } from "../../src/syntax/nodes.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { contains, findToken, span, spelling } from "../../src/syntax/tokens.js";
import type { Span, Statement, Token } from "../../src/syntax/tree.js";
import { inTest } from "../example.js";
import type { BodyRule } from "../../src/rule-api/rule.js";
import { loneConditional, skipsIn, type Skip } from "./skips.js";
import { conditionArguments, traitComment } from "./trait-values.js";
import { UNSUPPORTED_PLATFORM } from "../../src/rule-api/support/lifecycle.js";
import { commentFor } from "../assertions/comment.js";

/** A skip with the `if` or `guard` that holds nothing else. */
interface Gate {
  readonly skip: Skip;
  readonly clauses: readonly Condition[];
  readonly skipsWhen: boolean;
  /** The skip is the `else` of an `if` that has the test's code. */
  readonly holdsCode?: boolean;
}

function gateAt(statement: Statement, skips: readonly Skip[]): Gate | undefined {
  const direct = skips.find((skip) => skip.statement === statement);
  if (direct)
    return { skip: direct, clauses: direct.condition ? [direct.condition] : [], skipsWhen: direct.skipsWhen };
  const node = nodeOf(statement);
  if (node.kind !== "guard" && node.kind !== "if") return undefined;
  const otherwise = node.kind === "if" ? node.otherwise : undefined;
  if (otherwise && "kind" in otherwise) return undefined;
  const [only, other] = (otherwise ?? node.body).statements;
  const skip = skips.find((one) => one.statement === only && !one.condition);
  return skip && !other
    ? { skip, clauses: node.conditions, skipsWhen: node.kind === "if" && !otherwise, holdsCode: !!otherwise }
    : undefined;
}

/** An instance property whose value is the same for every instance, of any subclass. */
function isInstanceConstant(unit: Unit): boolean {
  const isReadOnly =
    unit.head.keyword.text === "let" ||
    (!!unit.variable?.isComputed && !findToken(unit.span, ({ text }) => text === "set"));
  const usesInstance = unit.references.some(
    ({ targets, isLoose }) =>
      !isLoose && targets.some((target) => hostOf(target) && !target.isStatic && !target.heads),
  );
  const isOwn = unit.block?.type.role === "suite" && !unit.isStatic && overridesOf(unit).length === 0;
  return (
    isOwn &&
    isReadOnly &&
    !usesInstance &&
    !findToken(unit.span, ({ text }) => text === "self" || text === "Self" || text === "(")
  );
}

function copiedBy({ targets: [target, ...others] }: Reference): Unit | undefined {
  return target && others.length === 0 && isInstanceConstant(target) ? target : undefined;
}

/** A trait is evaluated before any test runs, and with no instance. */
export function isStatic(value: Span, draft: Draft): boolean {
  const { unit, analysis, model } = draft;
  const references = referencesIn(unit, value);
  const isFixed = (target: Unit): boolean =>
    !analysis.bound.has(target) &&
    !(isStored(target) && target.head.keyword.text === "var") &&
    (!hostOf(target) || target.isStatic || !!target.heads);
  const isSetting = ({ text }: Token): boolean =>
    model.symbols
      .named(text)
      .some((one) => one.keyword === "var" && (one.isStatic || !one.owner) && !one.signature.isComputed);
  const isLocal = (token: Token): boolean =>
    (draft.locals?.bindingOf(token)?.token.start ?? Infinity) < value.start;
  const needsInstance = (token: Token): boolean =>
    (token.text === "self" &&
      !references.some((one) => receiverIn(nodeAt(one.token))?.first === token && copiedBy(one))) ||
    (token.text === "Self" && !!ownerOf(unit)?.subclasses.length);
  return (
    !findToken(
      value,
      (token) =>
        ["let", "var", "case", "#function"].includes(token.text) ||
        isSymbolOf(unit, token) ||
        isSetting(token) ||
        isLocal(token) ||
        needsInstance(token),
    ) && references.every((reference) => copiedBy(reference) ?? reference.targets.every(isFixed))
  );
}

/** The text of `pieces`, reading each instance constant from its static copy. */
function written(pieces: readonly Piece[] | undefined, draft: Draft): string | undefined {
  const ranges = pieces?.filter((piece) => typeof piece !== "string" && "start" in piece) ?? [];
  const edits = draft.unit.references.flatMap((reference) => {
    const copied = ranges.some((range) => contains(range, reference.token)) ? copiedBy(reference) : undefined;
    if (copied) draft.staticCopies = [...draft.staticCopies, copied];
    return copied ? replace(span(chainStart(reference.token), reference.token), `Self.${copied.name}`) : [];
  });
  return pieces
    ?.map((piece) =>
      typeof piece === "string"
        ? piece
        : "start" in piece
          ? render(draft.file.text, edits, piece)
          : piece.rendered,
    )
    .join("");
}

function traitFor({ skip, clauses, skipsWhen }: Gate, platform: string | undefined, draft: Draft): string {
  const { message } = skip;
  const comment = message && traitComment(message, written([message], draft) ?? "", draft);
  const name = skipsWhen ? ".disabled" : ".enabled";
  const grouped = clauses.map((clause) =>
    clauses.length > 1 && precedenceOf(clause) < Precedence.and
      ? written(["(", clause, ")"], draft)
      : written([clause], draft),
  );
  const text = clauses.some(asksAvailability)
    ? `if ${clauses.map((clause) => written([clause], draft)).join(", ")} { true } else { false }`
    : grouped.join(" && ");
  return `${name}(${conditionArguments(clauses, text, comment, { skipsWhen, platform }, draft)})`;
}

/** Swift Testing skips a test that is not available. */
function availabilityFor({ clauses: [clause, other], skipsWhen }: Gate): string | undefined {
  if (clause?.kind !== "call" || other || !isName(clause.callee, skipsWhen ? "#unavailable" : "#available"))
    return undefined;
  const systems = clause.args.map(({ value }) => spelling(value)).filter((system) => system !== "*");
  return `@available(${[...systems, "*"].join(", ")})`;
}

/** `type(of: self) == Base.self` in the set-up of `Base`, which leaves its tests to the subclasses. */
function skipsOwnClass({ clauses: [clause, other], skipsWhen, holdsCode, skip }: Gate, unit: Unit): boolean {
  if (unit.role !== "set-up" || clause?.kind !== "binary" || other || holdsCode) return false;
  const sides = [clause.left, clause.right].map((side) => spelling(side).replaceAll(" ", ""));
  return (
    (skipsWhen ? ["==", "==="] : ["!=", "!=="]).includes(clause.operator.text) &&
    sides.includes(`${ownerOf(unit)?.name}.self`) &&
    (sides.includes("type(of:self)") || sides.includes("Self.self")) &&
    (!skip.message || isPlainString(skip.message))
  );
}

function asksAvailability(value: Span): boolean {
  return !!findToken(value, ({ text }) => /^#(?:un)?available$/.test(text));
}

export const skip: BodyRule = {
  id: "skip",
  summary: "Turns a skip at the start of a test, or of its set-up, into a trait.",
  example: inTest('try XCTSkipIf(Shop.isClosed, "closed")\ncart.pay()', "cart.pay()", {
    before: " throws",
    attribute: '@Test(.disabled(if: Shop.isClosed, "closed"))\n   ',
  }),
  rewrite(draft) {
    const { unit } = draft;
    const skips = skipsIn(unit);
    const isShared = draft.analysis.graph.referencesTo(unit).length > 0 && unit.role === "test";
    if (skips.length === 0 || isShared || unit.isStatic || (unit.role !== "test" && unit.role !== "set-up"))
      return;
    const removed: Statement[] = [];
    let isPastKeptGate = false;
    for (const statement of bodyOf(unit.statement)?.statements ?? []) {
      const branches = branchesAt(draft.file, statement.start, unit.statement.start);
      if (
        findToken(statement, ({ text }) => text === "super" || text === "continueAfterFailure") &&
        statement.blocks.length === 0 &&
        modifier(unit.head, "override")
      )
        continue;
      const gate = gateAt(statement, skips);
      if (!gate || (!gate.holdsCode && commentsIn(draft.file, statement).length > 0)) break;
      const platform = branches.length > 0 ? combinedCondition(branches) : undefined;
      if (!platform && skipsOwnClass(gate, unit)) {
        draft.ownClassTrait = `.disabled(${written(commentFor(gate.skip.message, draft), draft) ?? ""})`;
        draft.claim(gate.skip.call.name);
        removed.push(statement);
        continue;
      }
      // The message is compiled for every platform. A skip with no condition is left to `platform-skip`.
      const { message, isCertain } = gate.skip;
      if (
        platform &&
        ((isCertain && gate.skip.statement === statement) || (message && message.first.kind !== "string"))
      )
        break;
      const isPlain = unit.role === "test" && !platform && !gate.holdsCode && !isPastKeptGate;
      const availability = isPlain ? availabilityFor(gate) : undefined;
      const values = [...gate.clauses, ...(gate.skip.message ? [gate.skip.message] : [])];
      // What follows a check of the system's version may use what a trait cannot.
      const isTooLate = isPastKeptGate && !availabilityFor(gate);
      if (!availability && (isTooLate || values.some((value) => !isStatic(value, draft)))) break;
      if (availability) draft.addAttributes(availability);
      else draft.addTraits(traitFor(gate, platform, draft));
      draft.claim(gate.skip.call.name);
      if (availability || !(gate.holdsCode || gate.clauses.some(asksAvailability))) {
        removed.push(statement);
        continue;
      }
      // The compiler still needs the gate, though the trait lets no test come to its error.
      draft.need(UNSUPPORTED_PLATFORM);
      draft.edit(replace(gate.skip.call, "UnsupportedPlatform()"));
      if (gate.holdsCode) break;
      isPastKeptGate = true;
    }
    const lone = removed.flatMap((statement) => loneConditional(statement, draft.file) ?? []);
    draft.edit(...removeStatements(draft.file, lone));
    draft.drop(...removed.filter((statement) => !lone.some((one) => contains(one, statement))));
  },
};
