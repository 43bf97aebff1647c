/** Code to which it matters when, and on which thread, an object is freed. */
import type { NameUse } from "../../syntax/name-uses.js";
import type { Token } from "../../syntax/tree.js";
import type { Entry } from "./outline.js";
import type { TouchKind } from "./touch.js";

/** These stop the process on the wrong thread. */
const THREAD_CHECK = /(?:assume|assert|precondition)Isolated|dispatchPrecondition|isMainThread/;
const STATE_CHECK = /\b(?:assert|assertionFailure|precondition|preconditionFailure|fatalError|XCT\w+)`?\s*\(/;
export const RECURSIVE_LOCK = /RecursiveLock/;

export function deinitTouch({ name, symbol: { file, start, extent } }: Entry): TouchKind | undefined {
  const text = name === "deinit" ? file.text.slice(start, extent) : "";
  return THREAD_CHECK.test(text) ? "ends-on-main" : STATE_CHECK.test(text) ? "ends-with-check" : undefined;
}

/** Whether a branch leaves the code between `lock()` and `unlock()`. With a recursive lock, one thread never notices. */
export function leavesLockHeld(uses: readonly NameUse[]): boolean {
  let lock: Token | undefined;
  let unlocked: Token | undefined;
  for (const { name, token, isMember, firstLabel } of uses) {
    const isCall = isMember && firstLabel === "";
    if (isCall && name === "lock") lock = token;
    else if (isCall && name === "unlock") unlocked = token;
    if (!lock) continue;
    if (name === "defer" || (token === unlocked && token.group === lock.group)) lock = undefined;
    else if ((name === "return" || name === "throw") && token.group !== lock.group)
      if (token.group !== unlocked?.group) return true;
  }
  return false;
}
