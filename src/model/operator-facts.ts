/** What the declaration of a comparison operator says about itself. */
import { baseName, type FunctionView } from "../syntax/declarations.js";
import { findToken, spelling, words } from "../syntax/tokens.js";

export interface OperatorFact {
  /** The name of its left operand's type. */
  readonly type: string;
  /** By its signature alone, no protocol can call it. */
  readonly isOutsideProtocols: boolean;
  readonly takesOptionals: boolean;
}

export const COMPARISON_OPERATORS = words("== != < <= > >=");

/** Whether it compares values of two different types. */
export function isMixed({ parameters: [left, right] }: FunctionView): boolean {
  return !!left && !!right && spelling(left.type) !== spelling(right.type);
}

export function operatorFact(view: FunctionView, owner: string | undefined): OperatorFact | undefined {
  const [left, right] = view.parameters.map(({ type }) => type);
  if (!left || !right || isMixed(view)) return undefined;
  const isSpecialized = !owner && !view.generics && !!findToken(left, ({ text }) => text === "<");
  return {
    type: owner ?? baseName(left),
    isOutsideProtocols: view.name.text === "!=" || isSpecialized || view.returns?.first.text !== "Bool",
    takesOptionals: left.last.text === "?",
  };
}
