/** Calls that stop compiling, warn, or change their meaning once their function is `async`. */
import type { FunctionFact } from "../model/digest.js";
import { typeOf } from "../model/inference.js";
import { isSymbolOf, type Unit } from "../model/units.js";
import { callAt, receiverOf } from "../syntax/calls.js";
import { bodyOf, callableAround } from "../syntax/scopes.js";
import { contains, findToken, isCapitalized, isMemberName, words } from "../syntax/tokens.js";
import type { Range, Token } from "../syntax/tree.js";
import { blocker, type Blocker } from "./reasons.js";

const THREAD_MEMBERS = words("sleep current isMainThread exit");
const CURRENT_SETTERS = words("becomeCurrent resignCurrent");
const PER_THREAD_TYPES = words("Progress RunLoop");
const BLOCKING_METHODS = words("wait lock unlock");
const BLOCKING_FUNCTIONS = words(`
  pthread_mutex_lock pthread_mutex_unlock pthread_cond_wait os_unfair_lock_lock os_unfair_lock_unlock
  CFRunLoopGetCurrent objc_sync_enter objc_sync_exit`);
const BLOCKING_TYPES = /^(?:Dispatch(?:Semaphore|Group|WorkItem)|NS\w*(?:Lock|Condition))[?!]?$/;

function hazardAt(token: Token, unit: Unit): string | undefined {
  const { known } = unit.file.module;
  const blocks = "which is not allowed in an async function";
  const receiverName = token.previous.previous.text;
  if (receiverName === "Thread" && THREAD_MEMBERS.has(token.text))
    return `uses Thread.${token.text}, ${blocks}`;
  if (CURRENT_SETTERS.has(token.text) || (token.text === "current" && PER_THREAD_TYPES.has(receiverName)))
    return `uses ${token.text}, ${blocks}`;
  if (token.text === "assumeIsolated") return `calls ${token.text}, ${blocks}`;
  if (token.text === "enumerator" && token.statement?.kind === "for")
    return `loops over an NSEnumerator, ${blocks}`;
  const mayMatter =
    token.next.kind === "open" &&
    (BLOCKING_FUNCTIONS.has(token.text) ||
      BLOCKING_METHODS.has(token.text) ||
      known.functions(token.text).some(({ isAsync, isSyncOnly }) => isAsync || isSyncOnly));
  const call = mayMatter ? callAt(token) : undefined;
  if (!call || isSymbolOf(unit, token) || unit.locals?.bindingOf(token)) return undefined;
  if (BLOCKING_FUNCTIONS.has(token.text)) return `calls ${token.text}, ${blocks}`;
  const callees = known.callees(call);
  if (callees.some(({ isSyncOnly }) => isSyncOnly)) return `calls ${token.text}, ${blocks}`;
  const receiver = BLOCKING_METHODS.has(token.text) ? receiverOf(token) : undefined;
  if (receiver && receiver.first.text !== "XCTWaiter") {
    const type = typeOf(receiver, { known, locals: unit.locals });
    if (callees.length === 0 || BLOCKING_TYPES.test(type ?? "")) return `calls ${token.text}, ${blocks}`;
  }
  const reachable = callees.filter(({ owner }) =>
    isMemberName(token) || isCapitalized(token.text) ? owner : true,
  );
  const hasBoth = reachable.some(
    (one) => one.isAsync && reachable.some((other) => !other.isAsync && other.owner === one.owner),
  );
  // A completion handler is what sets the synchronous overload apart.
  const takesHandler = ({ parameters }: FunctionFact): boolean =>
    /^completion/.test(parameters.at(-1)?.label ?? "");
  if (call.args.at(-1)?.isTrailing && reachable.every((one) => one.isAsync !== takesHandler(one)))
    return undefined;
  return hasBoth ? `calls ${token.text}, whose async overload an async function would pick` : undefined;
}

/** `scope` is what becomes async. `synchronous` is the code in it that will stand in a synchronous closure. */
export function asyncHazardIn(
  unit: Unit,
  scope = bodyOf(unit.statement),
  synchronous: readonly Range[] = [],
): Blocker | undefined {
  const at = findToken(
    unit.span,
    (token) =>
      token.kind === "word" &&
      token !== unit.function?.name &&
      !!hazardAt(token, unit) &&
      callableAround(token) === scope &&
      !synchronous.some((range) => contains(range, token)),
  );
  return at && blocker("blocking-call", hazardAt(at, unit) ?? "", at);
}
