/** Code that counts lines from its own, as `#line - 5` does. */
import { positionIn } from "../syntax/lines.js";
import { nodeAt } from "../syntax/node-lookup.js";
import { literalKind, soleVariableIn } from "../syntax/node-queries.js";
import type { Node } from "../syntax/nodes.js";
import { bodyOf } from "../syntax/scopes.js";
import { contains, findToken, tokensIn, words } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";
import { wordsOf, type ModuleFile, type Unit } from "./units/units.js";

const LINE = words("#line");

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

export function distancesFrom(macro: Token, unit: Unit): number[] {
  const own = addedTo(nodeAt(macro));
  const later = usesOfValue(macro, unit).map((use) => own + addedTo(nodeAt(use)));
  return [...new Set([own, ...later])].filter((distance) => distance !== 0);
}

export function isDefaultValue(macro: Token, unit: Unit): boolean {
  return !!unit.function?.parameters.some((parameter) => contains(parameter, macro));
}

export function countsIn(unit: Unit): Token[] {
  return wordsOf(unit, LINE).filter((macro) => !isDefaultValue(macro, unit));
}

/** The first token of the line that is so far from the macro, if that is in the same function's body. */
export function tokenAtDistance(macro: Token, distance: number, unit: Unit): Token | undefined {
  const lineOf = ({ start }: Token): number => positionIn(unit.file.source, start).line;
  const line = lineOf(macro) + distance;
  const body = bodyOf(unit.statement) ?? unit.span;
  const meant = line > lineOf(body.first) ? findToken(body, (token) => lineOf(token) >= line) : undefined;
  return meant === body.last ? undefined : meant;
}

/** A `#line` from which code counts to another declaration. Edits for any test may come between the two. */
export function farCountIn({ source, units }: ModuleFile): Token | undefined {
  return (source.words.named(LINE).length > 0 ? units : []).flatMap((unit) =>
    countsIn(unit).filter((macro) =>
      distancesFrom(macro, unit).some((one) => !Number.isNaN(one) && !tokenAtDistance(macro, one, unit)),
    ),
  )[0];
}
