/** A test that expects `#line - 5` counts on the lines between, which a rewrite may add to or join. */
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import { wordsOf, type Unit } from "../../src/analysis/units/units.js";
import { EditConflict, insertBefore, render, type Edit } from "../../src/edit/edits.js";
import { finishedEdits } from "../../src/rule-api/finish.js";
import type { Drafted } from "../../src/rule-api/suite-draft.js";
import { positionIn } from "../../src/syntax/lines.js";
import { nodeAt } from "../../src/syntax/node-lookup.js";
import { literalKind, soleVariableIn } from "../../src/syntax/node-queries.js";
import type { Node } from "../../src/syntax/nodes.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { contains, findToken, tokensIn, words } from "../../src/syntax/tokens.js";
import type { Token } from "../../src/syntax/tree.js";

const LINE = words("#line");
const MARK = "\0";

/** What is added to this value, also past a conversion such as `Int(…)`. `NaN` where that is no literal. */
function addedTo(node: Node | undefined): number {
  const parent = node?.parent;
  const isConversion =
    parent?.kind === "call" && parent.args.length === 1 && /^U?Int/.test(parent.first.text);
  if (isConversion || parent?.kind === "parentheses") return addedTo(parent);
  if (parent?.kind !== "binary" || !["+", "-"].includes(parent.operator.text)) return 0;
  const isAdded = parent.operator.text === "+";
  const other = parent.left === node ? parent.right : isAdded ? parent.left : undefined;
  const count = other && literalKind(other) === "integer" ? Number(other.first.text) : NaN;
  return (isAdded ? count : -count) + addedTo(parent);
}

/** The other places that name the variable which this `#line` goes into. */
function usesOfValue({ statement }: Token, unit: Unit): Token[] {
  const isAssignment = statement?.first.next.text === "=";
  const name = soleVariableIn(statement)?.name ?? (isAssignment ? statement.first : undefined);
  return name ? tokensIn(unit.span, (token) => token.text === name.text && token !== name) : [];
}

function distancesFrom(macro: Token, unit: Unit): number[] {
  const own = addedTo(nodeAt(macro));
  const later = usesOfValue(macro, unit).map((use) => own + addedTo(nodeAt(use)));
  return [...new Set([own, ...later])].filter((distance) => distance !== 0);
}

function linesBetween(one: Token, other: Token, unit: Unit, edits: readonly Edit[]): number | undefined {
  const marks = [insertBefore(one, MARK), insertBefore(other, MARK)];
  try {
    const parts = render(unit.file.source.text, [...edits, ...marks], unit.span).split(MARK);
    return parts.length === 3 ? parts[1]?.split("\n").length : undefined;
  } catch (error) {
    if (error instanceof EditConflict) return undefined;
    throw error;
  }
}

/** Of the lines outside the function's body, nothing is known until the whole file is written. */
function holds(macro: Token, distance: number, unit: Unit, context: Drafted): boolean {
  const lineOf = ({ start }: Token): number => positionIn(unit.file.source, start).line;
  const line = lineOf(macro) + distance;
  const body = bodyOf(unit.statement) ?? unit.span;
  const meant = line > lineOf(body.first) ? findToken(body, (token) => lineOf(token) >= line) : undefined;
  return (
    !!meant &&
    meant !== body.last &&
    linesBetween(macro, meant, unit, finishedEdits(unit, context)) === linesBetween(macro, meant, unit, [])
  );
}

export function lineDistanceBlocker(unit: Unit, context: Drafted): Blocker | undefined {
  const changes = unit.role === "test" || context.analysis.bound.has(unit);
  const macro = (changes ? wordsOf(unit, LINE) : []).find(
    (token) =>
      !unit.function?.parameters.some((parameter) => contains(parameter, token)) &&
      distancesFrom(token, unit).some((distance) => !holds(token, distance, unit, context)),
  );
  return (
    macro && blocker("line-distance", "counts lines from #line, and the lines between may change", macro)
  );
}
