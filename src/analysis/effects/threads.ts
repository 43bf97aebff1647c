/** Tokens that tie code to a thread: the main queue, the main thread, a run loop, or its signals. */
import { callAround, callAt, chainStart, positional } from "../../syntax/calls.js";
import { firstLabelOf, receiverWordOf } from "../../syntax/name-uses.js";
import { isLabel, isMemberName, words } from "../../syntax/tokens.js";
import type { Token } from "../../syntax/tree.js";

const BLOCKABLE_SIGNALS = words("SIGINT SIGTERM SIGHUP SIGQUIT SIGALRM SIGUSR1 SIGUSR2");
const RUN_LOOP_CALLS = words("CFRunLoopRun CFRunLoopRunInMode dispatchMain");

/** Every token that a question in this file says yes to is one of these. */
export const THREAD_WORDS: ReadonlySet<string> = new Set([
  ...BLOCKABLE_SIGNALS,
  ...RUN_LOOP_CALLS,
  ...words(
    "run kill terminate interrupt scheduledTimer afterDelay isMainThread pthread_main_np main current",
  ),
]);

/** Where the project declares a `run` of its own, the labels alone do not tell. */
export function spinsRunLoop(token: Token, isDeclared = false): boolean {
  if (RUN_LOOP_CALLS.has(token.text)) return true;
  const label = token.text === "run" && isMemberName(token) ? firstLabelOf(token) : undefined;
  if (label === undefined) return false;
  return (
    /RunLoop$|^runLoop$/.test(chainStart(token).text) || (!isDeclared && ["until", "mode"].includes(label))
  );
}

/** What a function's own code needs of its caller's thread. */
export type ThreadUse =
  "spins-run-loop" | "checks-main-thread" | "sends-signal" | "starts-timer" | "uses-main-run-loop";

/** A file without a match has no such use. */
export const THREAD_SPELLINGS: Readonly<Record<ThreadUse, RegExp>> = {
  "spins-run-loop": /[rR]unLoop|dispatchMain/,
  "uses-main-run-loop": /[rR]unLoop|\.publish\(/,
  "checks-main-thread": /isMainThread|pthread_main_np|Thread\.main|OperationQueue\.current/,
  "sends-signal": /\bkill\(|\bSIG[A-Z]|\.(?:terminate|interrupt)\(/,
  "starts-timer": /scheduledTimer|afterDelay/,
};

/** `kill(pid, signal)`, where the code does not show which signal it is. */
function sendsSomeSignal(name: Token): boolean {
  const call = callAt(name);
  const signal = call?.args.length === 2 ? positional(call)[1] : undefined;
  return !!signal && name.previous.text !== "func" && !/^(?:SIG[A-Z\d]+|0|9)$/.test(signal.last.text);
}

/** A signal that a thread can block, given to a function such as `kill`, or a `Process` that is told to stop. */
export function sendsSignal(token: Token): boolean {
  const { text } = token;
  if (text === "kill") return sendsSomeSignal(token);
  if (BLOCKABLE_SIGNALS.has(text)) return /^(?:kill|raise|send)/.test(callAround(token)?.name.text ?? "");
  const stops = (text === "terminate" || text === "interrupt") && firstLabelOf(token) === "";
  return stops && /process$/i.test(receiverWordOf(token));
}

/** A timer fires only while its thread's run loop spins, as it did during one of XCTest's waits. */
export function startsTimer(token: Token): boolean {
  return token.text === "scheduledTimer" || (token.text === "afterDelay" && isLabel(token));
}

/** The `.main` of `Timer.publish(every: 1, on: .main, in: .common)` and of `runLoop: .main`. */
function impliesRunLoop({ previous: dot }: Token): boolean {
  const label = dot.text === "." && dot.previous.text === ":" ? dot.previous.previous.text : "";
  return label === "runLoop" || (label === "on" && callAround(dot)?.name.text === "publish");
}

/** Other than to spin it. */
function usesMainRunLoop(token: Token): boolean {
  return (
    token.text === "main" &&
    (impliesRunLoop(token) || (receiverWordOf(token) === "RunLoop" && token.next.next.text !== "run"))
  );
}

export function threadUseAt(token: Token, isDeclared = false): ThreadUse | undefined {
  if (spinsRunLoop(token, isDeclared)) return "spins-run-loop";
  if (startsTimer(token)) return "starts-timer";
  if (usesMainRunLoop(token)) return "uses-main-run-loop";
  if (sendsSignal(token)) return "sends-signal";
  return checksMainThread(token) ? "checks-main-thread" : undefined;
}

/** Outside an operation, only the main thread has a current queue. With `?? .main`, any thread gives that answer. */
function takesCurrentQueue(token: Token): boolean {
  return token.text === "current" && receiverWordOf(token) === "OperationQueue" && token.next.text !== "??";
}

function checksMainThread(token: Token): boolean {
  if (takesCurrentQueue(token)) return true;
  if (token.text === "isMainThread" || token.text === "pthread_main_np") return true;
  return token.text === "main" && receiverWordOf(token) === "Thread" && firstLabelOf(token) === undefined;
}

/** `DispatchQueue.main`, `OperationQueue.main`, `RunLoop.main`, or `.main` where a queue is expected. */
export function namesMainQueue({ text, previous, next }: Token): boolean {
  if (text !== "main" || previous.text !== "." || next.text === "(") return false;
  const before = previous.previous;
  if (before.kind === "word") return /Queue$|^RunLoop$/.test(before.text);
  if (before.text === "(") return before.previous.text !== "Bundle";
  return (
    (before.text === ":" || before.text === "=" || before.text === "??") &&
    !/bundle|screen|^in$/i.test(before.previous.text)
  );
}
