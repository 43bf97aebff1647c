/** Reads the assignments to `continueAfterFailure`. */
import { compactMap } from "../../base/lists.js";
import { isSymbolOf, wordsOf, type Unit } from "../units/units.js";
import { chainStart } from "../../syntax/calls.js";
import { withoutParentheses } from "../../syntax/expressions.js";
import { bodyOf } from "../../syntax/scopes.js";
import { span, spelling, words } from "../../syntax/tokens.js";
import type { Range, Statement, Token } from "../../syntax/tree.js";

/** Its range is the rest of its block. */
export interface HaltSwitch extends Range {
  readonly setting: Token;
  readonly statement: Statement;
  /** The value that is assigned. */
  readonly goesOn: boolean;
  /** It stands in the function's own block, and so always runs. */
  readonly isPlain: boolean;
}

const SETTING = words("continueAfterFailure");

function switchAt(setting: Token, unit: Unit): HaltSwitch | undefined {
  if (!isSymbolOf(unit, setting)) return undefined;
  const { statement, next } = setting;
  if (statement?.first !== chainStart(setting) || next.text !== "=") return undefined;
  const value = spelling(withoutParentheses(span(next.next, statement.last)));
  if (value !== "true" && value !== "false") return undefined;
  const { parent, start } = statement;
  const isPlain = parent === bodyOf(unit.statement);
  return { setting, statement, goesOn: value === "true", isPlain, start, end: parent.end };
}

/** The statements of `unit` that assign it `true` or `false`. */
export function haltSwitchesIn(unit: Unit): readonly HaltSwitch[] {
  return compactMap(wordsOf(unit, SETTING), (setting) => switchAt(setting, unit));
}
