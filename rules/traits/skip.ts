import { render, type Piece } from "../../src/edit/edits.js";
import { declarationOf, isStored, ownerOf, type Reference } from "../../src/model/units.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { modifier } from "../../src/syntax/declarations.js";
import { isAwait, Precedence, precedenceOf } from "../../src/syntax/expressions.js";
import { commentsIn, textOf } from "../../src/syntax/lines.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { between, contains, findToken, itemsIn, spelling, splitAtCommas } from "../../src/syntax/tokens.js";
import type { Span, Statement } from "../../src/syntax/tree.js";
import { commentFor } from "../assertions/comment.js";
import { inTest } from "../example.js";
import type { BodyRule } from "../rule.js";
import { skipsIn, type Skip } from "./skips.js";

/** A skip with the `if` or `guard` that holds nothing else. */
interface Gate {
  readonly skip: Skip;
  readonly clauses: readonly Span[];
  readonly skipsWhen: boolean;
}

function gateAt(statement: Statement, skips: readonly Skip[]): Gate | undefined {
  const direct = skips.find((skip) => skip.statement === statement);
  if (direct)
    return { skip: direct, clauses: direct.condition ? [direct.condition] : [], skipsWhen: direct.skipsWhen };
  const [body, ...others] = statement.blocks.filter(({ isClosure }) => !isClosure);
  const skip =
    body?.statements.length === 1
      ? skips.find((one) => one.statement === body.statements[0] && !one.condition)
      : undefined;
  if (!body || !skip || others.length > 0 || (statement.kind !== "if" && statement.kind !== "guard"))
    return undefined;
  const clauses = splitAtCommas(
    between(statement.first, statement.kind === "if" ? body.first : body.first.previous),
  );
  return { skip, clauses, skipsWhen: statement.kind === "if" };
}

/** A trait is evaluated before any test runs, and with no instance. */
function isStatic(value: Span, draft: Draft): boolean {
  const { unit, analysis } = draft;
  const isFixed = ({ token, targets }: Reference): boolean =>
    targets.every((target) => {
      const isOwn = ownerOf(target)?.role === "suite" || ownerOf(target)?.role === "test-case";
      const isVariable = isStored(target) && target.head.keyword.text === "var";
      // A suite's attribute cannot name the suite's own members.
      return (
        !analysis.bound.has(target) &&
        !isVariable &&
        (!isOwn || (target.isStatic && unit.role === "test" && token.previous.text === "."))
      );
    });
  const owner = ownerOf(unit);
  const readsSetting = (text: string): boolean =>
    draft.known
      .properties(text)
      .some((fact) => (fact.isStatic || !fact.owner) && !fact.isConstant && !fact.isComputed);
  return (
    !findToken(
      value,
      (token) =>
        ["self", "let", "var", "case", "#function"].includes(token.text) ||
        unit.symbols.includes(token) ||
        readsSetting(token.text) ||
        (token.text === "Self" && !!owner && !!declarationOf(owner) && owner.subclasses.length > 0),
    ) &&
    !findToken(value, (token) => (draft.locals?.bindingOf(token)?.token.start ?? Infinity) < value.start) &&
    unit.references.every((reference) => !contains(value, reference.token) || isFixed(reference))
  );
}

function written(pieces: readonly Piece[] | undefined, draft: Draft): string | undefined {
  return pieces
    ?.map((piece) =>
      typeof piece === "string"
        ? piece
        : "start" in piece
          ? render(draft.file.text, [], piece)
          : piece.rendered,
    )
    .join("");
}

function traitFor({ skip, clauses, skipsWhen }: Gate, draft: Draft): string {
  const comment = written(commentFor(skip.message, draft), draft);
  const name = skipsWhen ? ".disabled" : ".enabled";
  const grouped = clauses.map((clause) =>
    clauses.length > 1 && precedenceOf(clause) < Precedence.and
      ? `(${textOf(draft.file, clause)})`
      : textOf(draft.file, clause),
  );
  const condition = grouped.join(" && ");
  if (clauses.some((clause) => findToken(clause, isAwait)))
    return `${name}${comment ? `(${comment})` : ""} { ${condition} }`;
  return `${name}(${[condition && `if: ${condition}`, comment].filter(Boolean).join(", ")})`;
}

/** Swift Testing skips a test that is not available. */
function availabilityFor({ clauses: [clause, ...others], skipsWhen }: Gate): string | undefined {
  if (!clause || others.length > 0 || clause.first.text !== (skipsWhen ? "#unavailable" : "#available"))
    return undefined;
  return `@available(${[
    ...itemsIn(clause.first.next)
      .map(spelling)
      .filter((item) => item !== "*"),
    "*",
  ].join(", ")})`;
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
    for (const statement of bodyOf(unit.statement)?.statements ?? []) {
      if (statement.first.previous.kind === "directive") break;
      if (
        findToken(statement, ({ text }) => text === "super" || text === "continueAfterFailure") &&
        statement.blocks.length === 0 &&
        modifier(unit.head, "override")
      )
        continue;
      const gate = gateAt(statement, skips);
      if (!gate || commentsIn(draft.file, statement).length > 0) break;
      const availability = unit.role === "test" ? availabilityFor(gate) : undefined;
      const values = [...gate.clauses, ...(gate.skip.message ? [gate.skip.message] : [])];
      if (
        !availability &&
        values.some(
          (value) =>
            !isStatic(value, draft) || findToken(value, ({ text }) => /^#(?:un)?available$/.test(text)),
        )
      )
        break;
      if (availability) draft.attributes.push(availability);
      else draft.traits.push(traitFor(gate, draft));
      draft.claim(gate.skip.call.name);
      removed.push(statement);
    }
    draft.dropped.push(...removed);
  },
};
