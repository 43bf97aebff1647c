/** Where a closure in a test runs: at once and in the test's own task, or perhaps later and on another thread. */
import { importsUnreadModule } from "../libraries/unread-modules.js";
import { isSymbolOf, type Unit } from "../units/units.js";
import { callAround, qualifierOf, type Call } from "../../syntax/calls.js";
import { functionAt, variableAt } from "../../syntax/declarations.js";
import { nodeAt } from "../../syntax/node-lookup.js";
import { calledName, callTaking } from "../../syntax/node-queries.js";
import { blocksAround, callableAround, isCallable } from "../../syntax/scopes.js";
import { contains, isCapitalized, words } from "../../syntax/tokens.js";
import type { Block, Token } from "../../syntax/tree.js";
import { mayHopThreads } from "./thread-hopping.js";

/** The system's functions that call their closure before they return. */
const CALLS_AT_ONCE = words(`
  map flatMap compactMap mapValues compactMapValues mapError filter reduce forEach sorted sort contains allSatisfy
  first last firstIndex lastIndex count min max removeAll drop prefix split partition elementsEqual merge merging
  sync withLock withLockedValue withValue withCString autoreleasepool performAndWait assumeIsolated run Result Array
  Dictionary withExtendedLifetime withoutActuallyEscaping withTaskGroup withThrowingTaskGroup withDiscardingTaskGroup
  withCheckedContinuation withCheckedThrowingContinuation withUnsafeContinuation withUnsafeThrowingContinuation
  withContiguousStorageIfAvailable withContiguousMutableStorageIfAvailable withMemoryRebound withUTF8 AsyncStream
  AsyncThrowingStream enumerateObjects enumerateMatches enumerateSubstrings enumerateLines runActivity
  withDependencies withMainSerialExecutor withSnapshotTesting withKnownIssue confirmation`);
const TEST_STORE_STEPS = words("send receive assert withState");
/** The system's that may call it later, or on another thread. */
const DEFERS = words(`
  async asyncAfter concurrentPerform notify addOperation perform schedule sink handleEvents observe addObserver
  dataTask setEventHandler detached`);
/** A task that these start knows which test it belongs to. */
const STARTS_TASK = words("Task addTask addTaskUnlessCancelled");

export type Timing = "at-once" | "in-task" | "elsewhere";

function timingIn(call: Call, unit: Unit): Timing {
  const name = call.name.text;
  if (STARTS_TASK.has(name) || name === "addTeardownBlock") return "in-task";
  if (isSymbolOf(unit, call.name)) return name === "expectation" ? "elsewhere" : "at-once";
  if (TEST_STORE_STEPS.has(name) && unit.file.imports.has("ComposableArchitecture")) return "at-once";
  const { model } = unit.file.module;
  const callees = model.calleesOf(call.name);
  if (callees.some(({ signature }) => signature.parameters.some(({ mayEscape }) => mayEscape)))
    return "elsewhere";
  if (callees.some((callee) => mayHopThreads(callee, model.symbols))) return "elsewhere";
  if (name === "sync" && qualifierOf(call.name)?.text === "main") return "elsewhere";
  // A namesake proves nothing where the call may be to a module out of reach.
  const mayBeUnseen =
    model.resolve(call.name).kind === "unknown" && (DEFERS.has(name) || importsUnreadModule(unit.file));
  return (callees.length > 0 && !mayBeUnseen) || CALLS_AT_ONCE.has(name) || name.startsWith("withUnsafe")
    ? "at-once"
    : "elsewhere";
}

function isCallee(token: Token): boolean {
  const node = nodeAt(token);
  return node?.parent?.kind === "call" && node.parent.callee === node;
}

function isHandedOnToRun(token: Token, unit: Unit): boolean {
  const call = nodeAt(token)?.parent?.kind === "call" ? callAround(token) : undefined;
  return !!call && call.name.text !== "withoutActuallyEscaping" && timingIn(call, unit) === "at-once";
}

/** The name of a local function, or of the local that holds a closure. */
function localNameOf(block: Block, unit: Unit): Token | undefined {
  const { owner } = block;
  if (!owner || owner === unit.statement || owner.parent.owner?.kind === "type") return undefined;
  if (owner.kind === "function") return block.isClosure ? undefined : functionAt(owner.first).name;
  const isWholeValue = owner.kind === "variable" && owner.last === block.last;
  return isWholeValue && !callAround(block.first) ? variableAt(owner.first).name : undefined;
}

/** The closures and local functions around `token`, innermost first. */
export function closuresAround(token: Token, unit: Unit): Block[] {
  return blocksAround(token, unit.statement).filter(
    (block) =>
      block.isClosure ||
      (isCallable(block) && block.owner !== unit.statement && block.owner?.kind !== "type"),
  );
}

/** A helper that returns its wait, alone or in a new value, leaves it to the test to await. */
function isReturnedWait(closure: Block, unit: Unit): boolean {
  const node = nodeAt(closure.first);
  const call = node && callTaking(node);
  const value = call && isCapitalized(calledName(call)) && calledName(call) !== "Task" ? call : node;
  return (
    value?.parent?.kind === "return" &&
    unit.symbols.some(
      (token) =>
        /^(?:fulfillment|wait|waitForExpectations)$/.test(token.text) && callableAround(token) === closure,
    )
  );
}

/** When a closure or a local function runs, as seen from the code around it. */
export function timingOf(block: Block, unit: Unit): Timing {
  const local = localNameOf(block, unit);
  if (local) {
    const runsAtOnce = (use: Token): boolean =>
      contains(block, use) ||
      ((isCallee(use) || isHandedOnToRun(use, unit)) &&
        closuresAround(use, unit).every(
          (outer) =>
            contains(outer, block) || (outer.start > block.end && timingOf(outer, unit) === "at-once"),
        ));
    return unit.locals?.usesOf(local).every(runsAtOnce) ? "at-once" : "elsewhere";
  }
  if (!block.isClosure) return "elsewhere";
  if (isCallee(block.first)) return "at-once";
  if (isReturnedWait(block, unit)) return "in-task";
  const call = callAround(block.first);
  return call ? timingIn(call, unit) : "elsewhere";
}

/** Whether `token` runs while its function does, and on its thread. */
export function runsAtOnce(token: Token, unit: Unit): boolean {
  return closuresAround(token, unit).every((block) => timingOf(block, unit) === "at-once");
}
