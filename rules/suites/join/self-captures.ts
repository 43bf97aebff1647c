/** A struct's closures may leave out a `self.` that a class's need. */
import { closuresAround, runsAtOnce } from "../../../src/analysis/effects/closures.js";
import type { Unit } from "../../../src/analysis/units/units.js";
import { isMemberName } from "../../../src/syntax/tokens.js";
import type { Token } from "../../../src/syntax/tree.js";

function isInMacro({ group }: Token): boolean {
  return !!group && (group.previous.kind === "macro" || isInMacro(group));
}

/** The instance members that the closures of `unit` name without `self.`. */
function implicitMembersIn(unit: Unit): Token[] {
  return unit.references
    .filter(
      ({ token, targets }) =>
        !isMemberName(token) &&
        targets.length > 0 &&
        targets.every((target) => target.block && !target.isStatic && (target.function ?? target.variable)) &&
        closuresAround(token, unit).some(({ isClosure }) => isClosure),
    )
    .map(({ token }) => token);
}

/** Those whose closure may outlive the call. */
export function capturedMembersIn(unit: Unit): Token[] {
  return implicitMembersIn(unit).filter((token) => !runsAtOnce(token, unit));
}

/** Swift 6.0 expands a macro before it learns that the closure around it does not escape. */
export function membersNeedingSelf(unit: Unit): Token[] {
  const isInCheck = (token: Token): boolean =>
    isInMacro(token) ||
    closuresAround(token, unit).some(({ first }) => first.previous.partner.previous.kind === "macro");
  return implicitMembersIn(unit).filter((token) => !runsAtOnce(token, unit) || isInCheck(token));
}
