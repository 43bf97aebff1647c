/**
 * In the Swift 6 language mode, a closure that is written on the main actor checks that it runs there, if it is handed
 * to a module in an older mode. So with `@MainActor`, a callback from another thread would stop the whole run.
 */
import type { Unit } from "../units/units.js";
import { callAround } from "../../syntax/calls.js";
import { bodyOf, statementsIn } from "../../syntax/scopes.js";
import { words } from "../../syntax/tokens.js";
import type { Block } from "../../syntax/tree.js";
import { timingOf } from "./closures.js";
import type { Footprints } from "../footprint/index.js";
import type { SwiftSymbol } from "../../semantic/symbols.js";

/** The system's functions whose closures are `@Sendable`, and so belong to no actor. */
export const TAKES_SENDABLE = words(`
  async asyncAfter detached concurrentPerform addOperation detachNewThread Thread dataTask downloadTask uploadTask
  scheduledTimer addObserver withObservationTracking withPerceptionTracking`);

export function takesOnlySendable({ signature }: SwiftSymbol): boolean {
  const closures = signature.parameters.filter(({ mayEscape, mayBeClosure }) => mayEscape && mayBeClosure);
  return closures.length > 0 && closures.every(({ spelling }) => /^(?:@\w+ ?)*@Sendable/.test(spelling));
}

export function trappingClosureIn(unit: Unit, footprints: Footprints): Block | undefined {
  const { module } = unit.file;
  const body = module.targets.some(({ checksIsolation }) => checksIsolation)
    ? bodyOf(unit.statement)
    : undefined;
  const mayTrap = (block: Block): boolean => {
    const call =
      block.isClosure && timingOf(block, unit) === "elsewhere" ? callAround(block.first) : undefined;
    const isMarked = block.first.next.kind === "attribute";
    if (!call || isMarked || TAKES_SENDABLE.has(call.name.text)) return false;
    const callees = module.model.calleesOf(call.name);
    return (
      callees.length === 0 ||
      !(callees.every(takesOnlySendable) || footprints.scopeOf(module).isStrictlyConcurrent)
    );
  };
  const closure =
    body &&
    statementsIn(body)
      .flatMap(({ blocks }) => blocks)
      .find(mayTrap);
  return closure && footprints.inCode(unit, ["concurrent", "waits", "blocks"]) ? closure : undefined;
}
