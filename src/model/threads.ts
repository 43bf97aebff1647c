/** Tokens that tie code to a thread: the main queue, the main thread, or a run loop. */
import { chainStart } from "../syntax/calls.js";
import { words } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";

const RUN_LOOP_CALLS = words("CFRunLoopRun CFRunLoopRunInMode dispatchMain");

export function spinsRunLoop(token: Token): boolean {
  if (RUN_LOOP_CALLS.has(token.text)) return true;
  if (token.text !== "run" || token.next.text !== "(" || token.previous.text !== ".") return false;
  return (
    /RunLoop$|^runLoop$/.test(chainStart(token).text) || ["until", "mode"].includes(token.next.next.text)
  );
}

/** What a function's own code needs of its caller's thread. */
export type ThreadUse = "spins-run-loop" | "demands-main" | "checks-main";

function isDemand(check: Token): boolean {
  const first = chainStart(check);
  if (first.previous.text === "(") return /^(?:assert|precondition)$/.test(first.previous.previous.text);
  return (
    first.previous.text === "guard" &&
    check.next.text === "else" &&
    /^(?:fatalError|preconditionFailure|assertionFailure)$/.test(check.next.next.next.text)
  );
}

export function threadUseAt(token: Token): ThreadUse | undefined {
  if (spinsRunLoop(token)) return "spins-run-loop";
  if (!checksMainThread(token)) return undefined;
  return isDemand(token) ? "demands-main" : "checks-main";
}

export function checksMainThread({ text, previous, next }: Token): boolean {
  if (text === "isMainThread" || text === "pthread_main_np") return true;
  return text === "main" && previous.previous.text === "Thread" && next.text !== "(";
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
