/** Calls that stop compiling, warn, or change their meaning once their function is `async`. */
import { cachedPerOwner } from "../../base/caches.js";
import { compactMap } from "../../base/lists.js";
import { isSymbolOf, type Unit } from "../units/units.js";
import type { SymbolTable } from "../../semantic/symbol-table.js";
import { typeText } from "../../semantic/types.js";
import { nodeAt } from "../../syntax/node-lookup.js";
import { callNamedBy, namedPart, receiverIn } from "../../syntax/node-queries.js";
import type { CallNode } from "../../syntax/nodes.js";
import { bodyOf, callableAround } from "../../syntax/scopes.js";
import type { Signature } from "../../syntax/signatures.js";
import { isCapitalized, tokensIn, words } from "../../syntax/tokens.js";
import type { Token } from "../../syntax/tree.js";
import { blocker, type Blocker } from "../reasons.js";

export interface AsyncHazard {
  readonly token: Token;
  /** As in "calls wait". */
  readonly does: string;
  /**
   * A synchronous closure around it restores an `overload`, and a call that is `blocking`. It restores a `per-thread`
   * one as long as the thread stays the same, and never one that is `unusable`.
   */
  readonly kind: "overload" | "blocking" | "per-thread" | "unusable";
}

type Use = Omit<AsyncHazard, "token">;

const STATIC_MEMBERS = new Map<string, AsyncHazard["kind"]>([
  ["Thread.sleep", "blocking"],
  ["Thread.isMainThread", "blocking"],
  ["Timer.scheduledTimer", "blocking"],
  ["Thread.current", "per-thread"],
  ["Progress.current", "per-thread"],
  ["Thread.exit", "unusable"],
  ["RunLoop.current", "unusable"],
]);
const STATIC_NAMES = words("sleep scheduledTimer isMainThread current exit");
const PER_THREAD_FUNCTIONS = words(`
  becomeCurrent resignCurrent pthread_mutex_lock pthread_mutex_unlock pthread_cond_wait os_unfair_lock_lock
  os_unfair_lock_unlock objc_sync_enter objc_sync_exit`);
/** The system's methods whose completion handler can be left out, with their labels. Each has an async form too. */
const HAVE_OPTIONAL_HANDLER = words(
  "present:_:animated dismiss:animated apply:_:animatingDifferences evaluateJavaScript:_",
);
const THEIR_NAMES = words("present dismiss apply evaluateJavaScript");
const BLOCKING_METHODS = words("wait lock unlock");
const BLOCKING_TYPES = /^(?:Dispatch(?:Semaphore|Group|WorkItem)|NS\w*(?:Lock|Condition))[?!]?$/;

/** The call at `token`, unless it is XCTest's or that of a closure in a local. */
function foreignCallAt(token: Token, unit: Unit): CallNode | undefined {
  const call = isSymbolOf(unit, token) ? undefined : callNamedBy(token);
  return call && unit.file.module.model.resolve(call).kind !== "local" ? call : undefined;
}

const MARKS = ["isAsync", "isSyncOnly"] as const;
type Mark = (typeof MARKS)[number];

const marksOf = cachedPerOwner((name: string, symbols: SymbolTable): Mark[] =>
  MARKS.filter((mark) => symbols.named(name).some((one) => one.isFunction && one.signature[mark])),
);

/** Whether a function of this name, or an initializer of this type, has the mark. It spares most names a lookup. */
function mayCall({ text }: Token, { file, locals }: Unit, mark: Mark): boolean {
  return (
    isCapitalized(text) || !!locals?.declarations.length || marksOf(text, file.module.symbols).includes(mark)
  );
}

function isBlockingCall(token: Token, unit: Unit): boolean {
  const { model } = unit.file.module;
  const isMethod = BLOCKING_METHODS.has(token.text);
  const call = (isMethod || mayCall(token, unit, "isSyncOnly")) && foreignCallAt(token, unit);
  if (!call) return false;
  const callees = model.calleesOf(call);
  if (callees.some(({ signature }) => signature.isSyncOnly)) return true;
  const receiver = isMethod ? receiverIn(call) : undefined;
  if (!receiver || receiver.first.text === "XCTWaiter") return false;
  return (
    callees.length === 0 ||
    model.possibleTypesOf(receiver).some((type) => BLOCKING_TYPES.test(typeText(type)))
  );
}

function staticUseAt(token: Token): Use | undefined {
  const node = nodeAt(token);
  const name = `${namedPart(receiverIn(node))?.name}.${token.text}`;
  const kind = STATIC_MEMBERS.get(name);
  // A spin becomes a wait, or keeps its test for a reason of its own.
  return kind && namedPart(node?.parent)?.name !== "run" ? { kind, does: `uses ${name}` } : undefined;
}

/** What this word does that async code may not. */
export function forbiddenUseAt(token: Token, unit: Unit): Use | undefined {
  const { text } = token;
  const use = STATIC_NAMES.has(text) ? staticUseAt(token) : undefined;
  if (use) return use;
  if (text === "enumerator" && token.statement?.kind === "for")
    return { kind: "unusable", does: "loops over an NSEnumerator" };
  const does = `calls ${text}`;
  if (text === "CFRunLoopGetCurrent") return { kind: "unusable", does };
  if (PER_THREAD_FUNCTIONS.has(text)) return { kind: "per-thread", does };
  if (text !== "assumeIsolated" && !isBlockingCall(token, unit)) return undefined;
  return { kind: /lock/i.test(text) ? "per-thread" : "blocking", does };
}

function hasAsyncOverload(token: Token, unit: Unit): boolean {
  const call = mayCall(token, unit, "isAsync") ? foreignCallAt(token, unit) : undefined;
  if (!call) return false;
  const { model } = unit.file.module;
  const callees = model.calleesOf(call);
  // A completion handler is what sets the synchronous overload apart.
  const takesHandler = ({ parameters }: Signature): boolean =>
    /^completion/.test(parameters.at(-1)?.label ?? "");
  if (
    call.args.at(-1)?.isTrailing &&
    callees.every(({ signature }) => signature.isAsync !== takesHandler(signature))
  )
    return false;
  const isProved = model.resolve(call).kind !== "unknown";
  return callees.some(
    (one) =>
      one.signature.isAsync &&
      callees.some(
        (other) => !other.signature.isAsync && (isProved || other.owner?.name === one.owner?.name),
      ),
  );
}

function hasAsyncImport(token: Token, unit: Unit): boolean {
  const call = THEIR_NAMES.has(token.text) ? foreignCallAt(token, unit) : undefined;
  const labels = call?.args.map(({ label }) => label ?? "_") ?? [];
  return (
    HAVE_OPTIONAL_HANDLER.has([token.text, ...labels].join(":")) &&
    unit.file.module.model.resolve(token).kind === "unknown"
  );
}

function hazardAt(token: Token, unit: Unit): AsyncHazard | undefined {
  const use = forbiddenUseAt(token, unit);
  if (use) return { token, ...use };
  return hasAsyncOverload(token, unit) || hasAsyncImport(token, unit)
    ? { token, kind: "overload", does: `calls ${token.text}` }
    : undefined;
}

/** Those of the code that runs directly in `scope`, a body or a closure that becomes async. */
export function asyncHazardsIn(unit: Unit, scope = bodyOf(unit.statement)): AsyncHazard[] {
  const own = scope
    ? tokensIn(scope, (token) => token.kind === "word" && callableAround(token) === scope)
    : [];
  return compactMap(own, (token) => hazardAt(token, unit));
}

export function blockerFor({ token, kind, does }: AsyncHazard, advice?: string): Blocker {
  const why =
    kind === "overload"
      ? "whose async overload an async function would pick"
      : "which is not allowed in an async function";
  return blocker("blocking-call", `${does}, ${why}`, token, advice);
}

export function asyncHazardIn(unit: Unit): Blocker | undefined {
  const [hazard] = asyncHazardsIn(unit);
  return hazard && blockerFor(hazard);
}
