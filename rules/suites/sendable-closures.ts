/**
 * In the Swift 5 language mode, the compiler checks what a `@preconcurrency` function is given only in code that uses
 * concurrency itself. So `async` or `@MainActor` would bring warnings to closures that had none.
 */
import { closuresAround } from "../../src/analysis/effects/closures.js";
import { namesMainQueue } from "../../src/analysis/effects/threads.js";
import { TAKES_SENDABLE, takesOnlySendable } from "../../src/analysis/effects/trapping-closures.js";
import { isMarkedMainActor } from "../../src/analysis/main-actor.js";
import { wordsOf } from "../../src/analysis/units/units.js";
import { insertAfter, insertBefore } from "../../src/edit/edits.js";
import type { Draft } from "../../src/rule-api/draft.js";
import type { BodyRule } from "../../src/rule-api/rule.js";
import { callAround } from "../../src/syntax/calls.js";
import { variableAt, variablesIn } from "../../src/syntax/declarations.js";
import { argumentLabelled, callNamedBy, receiverIn } from "../../src/syntax/node-queries.js";
import { contains, words } from "../../src/syntax/tokens.js";
import type { Block, Statement, Token } from "../../src/syntax/tree.js";

const VAR = words("var");
const ENQUEUES = words("async asyncAfter");

function isOnMainQueue(name: Token): boolean {
  const queue = receiverIn(callNamedBy(name));
  return !!queue && namesMainQueue(queue.last);
}

/** A closure for the main queue belongs to the main actor, as the test then does. */
function isNewlyChecked(closure: Block, { model }: Draft): boolean {
  const name = closure.isClosure ? callAround(closure.first)?.name : undefined;
  if (!name || isOnMainQueue(name)) return false;
  const callees = model.calleesOf(name);
  return callees.length === 0
    ? TAKES_SENDABLE.has(name.text)
    : callees.some((callee) => callee.has("@preconcurrency") && takesOnlySendable(callee));
}

function isSharedVariable(statement: Statement, draft: Draft): boolean {
  const { unit, locals } = draft;
  const { attributes, modifiers, isComputed } = variableAt(statement.first);
  const isPlain = attributes.length === 0 && modifiers.every(({ text }) => text === "weak");
  const isShared = (use: Token): boolean =>
    closuresAround(use, unit).some(
      (closure) => !contains(closure, statement) && isNewlyChecked(closure, draft),
    );
  return (
    isPlain &&
    !isComputed &&
    !draft.dropped.includes(statement) &&
    variablesIn(statement).some(({ name }) => locals?.usesOf(name).some(isShared))
  );
}

const done = new WeakSet<Draft>();

/** For a function that gains `async` or `@MainActor`. */
export function quietSendableChecks(draft: Draft): void {
  const { unit } = draft;
  const wasChecked = draft.module.isStrictlyConcurrent || unit.function?.async || isMarkedMainActor(unit);
  if (wasChecked || unit.heads || done.has(draft)) return;
  done.add(draft);
  for (const { statement, start } of wordsOf(unit, VAR)) {
    const isLocal =
      statement?.kind === "variable" &&
      statement !== unit.statement &&
      statement.parent.owner?.kind !== "type";
    if (isLocal && variableAt(statement.first).keyword.start === start && isSharedVariable(statement, draft))
      draft.edit(insertBefore(statement, "nonisolated(unsafe) "));
  }
  for (const name of wordsOf(unit, ENQUEUES).filter(isOnMainQueue)) {
    const call = callNamedBy(name);
    const work = call && argumentLabelled(call, "execute");
    if (work?.kind === "name" && draft.model.typeOf(work).kind === "function")
      draft.edit(insertBefore(work, "{ "), insertAfter(work, "() }"));
  }
}

export const sendableClosures: BodyRule = {
  id: "sendable-closures",
  summary:
    "Keeps async and @MainActor from bringing new warnings in the Swift 5 language mode. A variable that another thread's closure uses becomes nonisolated(unsafe), and a function for the main queue gets a closure around it.",
  example: {
    before: `import XCTest

final class CounterTests: XCTestCase {
    func testCounts() {
        var count = 0
        let counted = expectation(description: "counted")
        DispatchQueue.global().async { count += 1; counted.fulfill() }
        wait(for: [counted], timeout: 1)
        XCTAssertEqual(count, 1)
    }
}
`,
    after: `import Foundation
import Testing

struct CounterTests {
    @Test func counts() async {
        nonisolated(unsafe) var count = 0
        await confirmation("counted", timeout: 1) { counted in
            DispatchQueue.global().async { count += 1; counted() }
        }
        #expect(count == 1)
    }
}
`,
  },
  rewrite(draft) {
    if (draft.addsAsync) quietSendableChecks(draft);
  },
};
