/** Code that leans on XCTest's main thread in a way that `@MainActor` cannot replace. */
import { trappingClosureIn } from "../analysis/effects/trapping-closures.js";
import { blocksOnSequence, schedulingIn } from "../analysis/footprint/rx-blocking.js";
import type { TouchKind } from "../analysis/footprint/touch.js";
import { cachedPerOwner } from "../base/caches.js";
import { THREAD_WORDS, threadUseAt, type ThreadUse } from "../analysis/effects/threads.js";
import { lineageOf, ownerOf, wordsOf, type Unit } from "../analysis/units/units.js";
import type { Analysis } from "../analysis/analysis.js";
import { expectationsOf } from "../analysis/effects/expectations.js";
import { blocker, type Blocker, type ReasonId } from "../analysis/reasons.js";
import { memberAfter, qualifierOf } from "../syntax/calls.js";
import { words } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";

const APPLE_MODULES = ["UIKit", "AppKit", "SwiftUI"];

interface Hazard {
  readonly kind: ThreadUse;
  readonly rule: ReasonId;
  readonly does: string;
  /** On Apple's platforms the main actor is the main thread, which runs timers and takes signals. */
  readonly isOnApple: boolean;
}

const HAZARDS: readonly Hazard[] = [
  { kind: "spins-run-loop", rule: "run-loop", does: "spins a run loop", isOnApple: true },
  {
    kind: "starts-timer",
    rule: "run-loop",
    does: "starts a timer that would not fire on Linux",
    isOnApple: false,
  },
  {
    kind: "uses-main-run-loop",
    rule: "run-loop",
    does: "uses RunLoop.main, where nothing would run on Linux",
    isOnApple: false,
  },
  { kind: "checks-main-thread", rule: "main-thread", does: "checks for the main thread", isOnApple: false },
  { kind: "sends-signal", rule: "signal", does: "sends a signal", isOnApple: false },
];

/** All that the synchronous tests run which wait for an expectation, and all that those run which wait in any way. */
const runWhileWaiting = cachedPerOwner((isAny: boolean, { graph, effects }: Analysis): ReadonlySet<Unit> => {
  const waiting = graph.reaching(
    isAny ? effects.becomesAsync : graph.units.filter((unit) => expectationsOf(unit).waits.length > 0),
  );
  return graph.reach([...waiting].filter(({ role, function: view }) => role === "test" && !view?.async));
});

/** Whether what `unit` puts on a run loop would no longer be run while its test waits. */
function stallsRunLoop(unit: Unit, kind: TouchKind, analysis: Analysis): boolean {
  if (runWhileWaiting(false, analysis).has(unit)) return true;
  if (!runWhileWaiting(true, analysis).has(unit)) return false;
  // A spin still fires the timers of its own thread, but set-up and tear-down may have another.
  const owner = ownerOf(unit);
  const hooks = owner ? lineageOf(owner).flatMap(({ implicit }) => implicit) : [];
  const { effects, footprints } = analysis;
  return (
    kind === "uses-main-run-loop" ||
    hooks.some((hook) => effects.becomesAsync.has(hook) || footprints.inCode(hook, [kind]))
  );
}

function blockingHazardIn(test: Unit, { footprints }: Analysis): Blocker | undefined {
  const name = schedulingIn(test, footprints);
  const advice =
    "On the main actor, toBlocking() does not let the main queue run. Make the test async and await the sequence's values, or use a TestScheduler.";
  return name
    ? blocker("run-loop", `waits with toBlocking(), and reaches ${name}`, test.head.keyword, advice)
    : undefined;
}

function hazardIn(unit: Unit, { kind, rule, does }: Hazard, analysis: Analysis): Blocker | undefined {
  const { footprints, effects } = analysis;
  const own = wordsOf(unit, THREAD_WORDS).find(
    (token) =>
      threadUseAt(token) === kind && !effects.waiting.spins.get(unit).some(({ name }) => name === token),
  );
  // An async test never had the main thread.
  const isOnMain = unit.role === "test" && !unit.function?.async;
  if (!own && isOnMain && kind === "spins-run-loop" && blocksOnSequence(unit, analysis.graph))
    return blockingHazardIn(unit, analysis);
  if (!own && !(isOnMain && footprints.hasThreadUse(unit.file.module, kind))) return undefined;
  const needsWait = kind === "starts-timer" || kind === "uses-main-run-loop";
  if (needsWait && !stallsRunLoop(unit, kind, analysis)) return undefined;
  if (own) return blocker(rule, does, own);
  const touch = footprints.inTest(unit, [kind]);
  return touch && blocker(rule, `reaches ${touch.name}, which ${does}`, unit.head.keyword);
}

function trapIn(unit: Unit, { mainActor, footprints }: Analysis): Blocker | undefined {
  const closure =
    unit.file.module.isStrictlyConcurrent && mainActor.of(unit) && trappingClosureIn(unit, footprints);
  const reason =
    "needs the main actor, where Swift 6 would stop the run if another thread called this closure";
  return closure
    ? blocker("main-thread", reason, closure.first, "Mark the closure @Sendable, or the test @MainActor.")
    : undefined;
}

const CURRENT = words("current");

/** On Linux the main actor borrows a thread, which may do other work while the test awaits. */
function heldThreadIn(unit: Unit, analysis: Analysis): Blocker | undefined {
  const isThread = (token: Token): boolean => qualifierOf(token)?.text === "Thread" && !memberAfter(token);
  const token = wordsOf(unit, CURRENT).find(isThread);
  const advice =
    "On Linux, an async test has no thread of its own. Check the queue with dispatchPrecondition or a DispatchSpecificKey.";
  return token && runWhileWaiting(true, analysis).has(unit)
    ? blocker("main-thread", "takes Thread.current, and would become async", token, advice)
    : undefined;
}

export function threadHazardIn(unit: Unit, analysis: Analysis): Blocker | undefined {
  const { source, module } = unit.file;
  const held = heldThreadIn(unit, analysis);
  if (unit.role !== "test" && !held && source.words.named(THREAD_WORDS).length === 0)
    return trapIn(unit, analysis);
  const isAppleOnly =
    analysis.workspace.kind === "xcode" ||
    [unit.file, ...module.symbols.libraries].some(({ imports }) =>
      APPLE_MODULES.some((name) => imports.has(name)),
    );
  for (const hazard of HAZARDS) {
    const found = hazard.isOnApple || !isAppleOnly ? hazardIn(unit, hazard, analysis) : undefined;
    if (found) return found;
  }
  return (isAppleOnly ? undefined : held) ?? trapIn(unit, analysis);
}
