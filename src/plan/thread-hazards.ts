/** Code that leans on XCTest's main thread in a way that `@MainActor` cannot replace. */
import { calleesOf } from "../model/inference.js";
import {
  checksMainThread,
  sendsSignal,
  spinsRunLoop,
  startsTimer,
  THREAD_WORDS,
  type ThreadUse,
} from "../model/threads.js";
import { isSymbolOf, referencesIn, wordsOf, type Unit } from "../model/units.js";
import { callAt } from "../syntax/calls.js";
import type { Token } from "../syntax/tree.js";
import type { Workspace } from "../workspace.js";
import { expectationsOf } from "./expectations.js";
import { blocker, type Blocker } from "./reasons.js";

const APPLE_MODULES = ["UIKit", "AppKit", "SwiftUI"];

/** The first call in `unit` to a function of the code under test that does this. */
function libraryCallThat(use: ThreadUse, unit: Unit): Token | undefined {
  const { known } = unit.file.module;
  return wordsOf(unit, known.threadBound).find((token) => {
    const call = unit.locals?.bindingOf(token) ? undefined : callAt(token);
    if (!call || token === unit.function?.name || isSymbolOf(unit, token)) return false;
    const references = referencesIn(unit, token);
    if (references.some(({ isLoose }) => !isLoose)) return false;
    const { facts: all, isCertain } = calleesOf(call, { known, locals: unit.locals });
    // The tests' own namesakes, such as the support file's, leave a doubt only where the call may be to them.
    const ruledOut = references.length > 0 ? [] : known.own.functions.get(token.text);
    const facts = all.filter((fact) => !ruledOut.includes(fact));
    const matches = facts.filter(({ threadUses }) => threadUses.includes(use));
    return matches.length > 0 && (isCertain || matches.length === facts.length);
  });
}

/** A function that only branches on the thread matters to the tests that say they are about it. */
export function callNeedingMainThread(unit: Unit): Token | undefined {
  return (
    libraryCallThat("demands-main", unit) ??
    (/MainThread/i.test(unit.name) ? libraryCallThat("checks-main", unit) : undefined)
  );
}

function runLoopHazardIn(unit: Unit): Blocker | undefined {
  const own = wordsOf(unit, THREAD_WORDS).find(spinsRunLoop);
  if (own) return blocker("run-loop", "spins a run loop", own);
  const call = libraryCallThat("spins-run-loop", unit);
  return call && blocker("run-loop", `calls ${call.text}, which spins a run loop`, call);
}

function mainThreadHazardIn(unit: Unit): Blocker | undefined {
  const own = wordsOf(unit, THREAD_WORDS).find(checksMainThread);
  if (own) return blocker("main-thread", "checks for the main thread", own);
  const { libraries } = unit.file.module.known;
  if (libraries.some(({ imports }) => APPLE_MODULES.some((name) => imports.has(name)))) return undefined;
  const call = callNeedingMainThread(unit);
  return call && blocker("main-thread", `calls ${call.text}, which checks for the main thread`, call);
}

function timerHazardIn(unit: Unit, isAppleOnly: boolean): Blocker | undefined {
  if (expectationsOf(unit).waits.length === 0) return undefined;
  const at =
    wordsOf(unit, THREAD_WORDS).find(startsTimer) ??
    (isAppleOnly ? undefined : libraryCallThat("starts-timer", unit));
  return at && blocker("run-loop", "waits for a timer, which needs a spinning run loop", at);
}

function signalHazardIn(unit: Unit): Blocker | undefined {
  const at = wordsOf(unit, THREAD_WORDS).find(sendsSignal) ?? libraryCallThat("sends-signal", unit);
  return at && blocker("signal", "sends a signal", at);
}

export function threadHazardIn(unit: Unit, workspace: Workspace): Blocker | undefined {
  const { source, module } = unit.file;
  if (source.words.named(THREAD_WORDS).length + source.words.named(module.known.threadBound).length === 0)
    return undefined;
  // On Apple's platforms the main actor is the main thread, and the check is evidence for `@MainActor`.
  const isAppleOnly = workspace.kind === "xcode" || APPLE_MODULES.some((name) => unit.file.imports.has(name));
  return (
    runLoopHazardIn(unit) ??
    timerHazardIn(unit, isAppleOnly) ??
    (isAppleOnly ? undefined : (mainThreadHazardIn(unit) ?? signalHazardIn(unit)))
  );
}
