/** Calls that stop compiling, warn, or change their meaning once their function is `async`. */
import type { FunctionFact } from "../model/digest.js";
import { typeOf } from "../model/inference.js";
import { knownIn } from "../model/local-declarations.js";
import { isSymbolOf, type Unit } from "../model/units.js";
import { callAt, receiverOf, type Call } from "../syntax/calls.js";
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

/** The call at `token`, unless it is XCTest's or that of a closure in a local. */
function foreignCallAt(token: Token, unit: Unit): Call | undefined {
  const declared = unit.locals?.bindingOf(token)?.token;
  const isOther = declared && (declared === token || declared.previous.text !== "func");
  return isOther || isSymbolOf(unit, token) ? undefined : callAt(token);
}

function isBlockingCall(token: Token, unit: Unit): boolean {
  const known = knownIn(unit);
  const isMethod = BLOCKING_METHODS.has(token.text);
  const isFunction = BLOCKING_FUNCTIONS.has(token.text);
  const mayBlock = isMethod || isFunction || known.functions(token.text).some(({ isSyncOnly }) => isSyncOnly);
  const call = mayBlock ? foreignCallAt(token, unit) : undefined;
  if (!call) return false;
  const callees = known.callees(call);
  if (isFunction || callees.some(({ isSyncOnly }) => isSyncOnly)) return true;
  const receiver = isMethod ? receiverOf(token) : undefined;
  if (!receiver || receiver.first.text === "XCTWaiter") return false;
  return callees.length === 0 || BLOCKING_TYPES.test(typeOf(receiver, { known, locals: unit.locals }) ?? "");
}

/** What this word does that async code may not, as in "calls wait". */
export function forbiddenUseAt(token: Token, unit: Unit): string | undefined {
  const { text, next } = token;
  const receiverName = token.previous.previous.text;
  if (receiverName === "Thread" && THREAD_MEMBERS.has(text)) return `uses Thread.${text}`;
  if (CURRENT_SETTERS.has(text) || (text === "current" && PER_THREAD_TYPES.has(receiverName)))
    return `uses ${text}`;
  if (text === "enumerator" && token.statement?.kind === "for") return "loops over an NSEnumerator";
  const isForbidden = text === "assumeIsolated" || (next.kind === "open" && isBlockingCall(token, unit));
  return isForbidden ? `calls ${text}` : undefined;
}

function hasAsyncOverload(token: Token, unit: Unit): boolean {
  const known = knownIn(unit);
  const mayHave = token.next.kind === "open" && known.functions(token.text).some(({ isAsync }) => isAsync);
  const call = mayHave ? foreignCallAt(token, unit) : undefined;
  if (!call) return false;
  const reachable = known
    .callees(call)
    .filter(({ owner }) => (isMemberName(token) || isCapitalized(token.text) ? owner : true));
  // A completion handler is what sets the synchronous overload apart.
  const takesHandler = ({ parameters }: FunctionFact): boolean =>
    /^completion/.test(parameters.at(-1)?.label ?? "");
  if (call.args.at(-1)?.isTrailing && reachable.every((one) => one.isAsync !== takesHandler(one)))
    return false;
  return reachable.some(
    (one) => one.isAsync && reachable.some((other) => !other.isAsync && other.owner === one.owner),
  );
}

function hazardAt(token: Token, unit: Unit): string | undefined {
  const use = forbiddenUseAt(token, unit);
  if (use) return `${use}, which is not allowed in an async function`;
  return hasAsyncOverload(token, unit)
    ? `calls ${token.text}, whose async overload an async function would pick`
    : undefined;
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
