/** The rules for what is inside a function, in the order that they run. */
import type { BodyRule } from "../src/rule-api/rule.js";
import { accuracy } from "./assertions/accuracy.js";
import { boolean } from "./assertions/boolean.js";
import { comparison } from "./assertions/comparison.js";
import { exitTest } from "./assertions/exit-test.js";
import { fail } from "./assertions/fail.js";
import { nil } from "./assertions/nil.js";
import { noThrow } from "./assertions/no-throw.js";
import { record } from "./assertions/record.js";
import { throwsError } from "./assertions/throws-error.js";
import { unwrap } from "./assertions/unwrap.js";
import { asyncClosure } from "./expectations/async-closure.js";
import { callbackCheck } from "./expectations/callback-check.js";
import { expectationEquality } from "./expectations/equality.js";
import { fulfill } from "./expectations/fulfill.js";
import { pendingConfirmation } from "./expectations/pending-confirmation.js";
import { spin } from "./expectations/spin.js";
import { stockConfirmation } from "./expectations/stock-confirmation.js";
import { synchronousCall } from "./expectations/synchronous-call.js";
import { wait } from "./expectations/wait.js";
import { waitingConfirmation } from "./expectations/waiting-confirmation.js";
import { helperEffects } from "./helpers/helper-effects.js";
import { relaunch } from "./helpers/relaunch.js";
import { sourceLocation } from "./helpers/source-location.js";
import { testCaseConstraint } from "./helpers/test-case-constraint.js";
import { promiseHang } from "./libraries/promise-hang.js";
import { recordedElements } from "./libraries/recorded-elements.js";
import { singleEvents } from "./libraries/single-events.js";
import { vapor } from "./libraries/vapor.js";
import { teardownBlock } from "./lifecycle/teardown-block.js";
import { nimbleMatcher } from "./nimble/matcher.js";
import { nimbleWait } from "./nimble/wait.js";
import { ownName } from "./suites/own-name.js";
import { attachment } from "./traits/attachment.js";
import { cancel } from "./traits/cancel.js";
import { halt } from "./traits/halt.js";
import { knownIssue } from "./traits/known-issue.js";
import { platformSkip } from "./traits/platform-skip.js";
import { skip } from "./traits/skip.js";
import { timeLimit } from "./traits/time-limit.js";
import { sendableClosures } from "./suites/sendable-closures.js";

export const BODY_RULES: readonly BodyRule[] = [
  // These three mark the calls that must be awaited, which the others need to know.
  asyncClosure,
  spin,
  promiseHang,
  // Of two rules for one symbol, the one with the simpler output comes first.
  skip,
  platformSkip,
  cancel,
  halt,
  timeLimit,
  attachment,
  teardownBlock,
  stockConfirmation,
  waitingConfirmation,
  pendingConfirmation,
  expectationEquality,
  wait,
  fulfill,
  synchronousCall,
  exitTest,
  nimbleWait,
  nimbleMatcher,
  vapor,
  recordedElements,
  singleEvents,
  // These two may turn an inner assertion into a statement, which that assertion must know.
  noThrow,
  throwsError,
  comparison,
  accuracy,
  boolean,
  nil,
  fail,
  record,
  ownName,
  relaunch,
  unwrap,
  // These need to know what the others made throwing, and which calls are still to be awaited.
  knownIssue,
  sourceLocation,
  testCaseConstraint,
  helperEffects,
  sendableClosures,
  // Last, because it wraps what the others wrote.
  callbackCheck,
];
