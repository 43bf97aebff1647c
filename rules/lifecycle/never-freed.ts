/**
 * XCTest freed a property's value where the tear-down let go of it, on the main thread, and otherwise not during the run.
 * Swift Testing frees it after each test, on another thread.
 */
import type { Touch } from "../../src/analysis/footprint/touch.js";
import { blocker } from "../../src/analysis/reasons.js";
import { isExample } from "../../src/analysis/units/suites.js";
import {
  familyAtHome,
  familyOf,
  isStored,
  membersOf,
  rootOf,
  wordsOf,
  type NamedType,
  type Reference,
  type Unit,
} from "../../src/analysis/units/units.js";
import { cachedPerOwner } from "../../src/base/caches.js";
import type { SuiteRule } from "../../src/rule-api/rule.js";
import type { Drafted } from "../../src/rule-api/suite-draft.js";
import { earlierHalfOf } from "../../src/plan/counterparts.js";
import { isExpression, nodeAt } from "../../src/syntax/node-lookup.js";
import { calledName, wholeChain } from "../../src/syntax/node-queries.js";
import { words } from "../../src/syntax/tokens.js";
import { clearsProperty } from "./hooks.js";

const RESUME = words("resume");

/** Dispatch stops the process when a queue or a source is freed while it is suspended. */
function leavesSuspended({ from, token }: Reference): boolean {
  const node = nodeAt(token);
  const isSuspended = !!node && isExpression(node) && calledName(wholeChain(node)) === "suspend";
  return isSuspended && wordsOf(from, RESUME).length === 0;
}

function describe({ kind, name }: Touch): string {
  if (kind === "leaves-lock-held") return `${name} can leave a lock with the test's thread`;
  return `${name} checks its ${kind === "ends-on-main" ? "thread" : "state"}`;
}

function harmOfFreeing(property: Unit, suite: NamedType, { analysis }: Drafted): string | undefined {
  const { footprints, graph } = analysis;
  // On Linux the main actor changes threads, so not even a tear-down that runs on it could free the value.
  const lock = footprints.heldLockAround(property);
  if (lock) return describe(lock);
  const uses = graph.referencesTo(property);
  const inTearDown = uses.filter(({ from }) => from.role === "tear-down");
  if (inTearDown.some(({ from, token }) => token.statement && clearsProperty(token.statement, from)))
    return undefined;
  const onMain = footprints.mainDeinitBehind(property);
  // A tear-down brings a value into the state in which it can be freed.
  if (onMain || inTearDown.length > 0) return onMain && describe(onMain);
  if (uses.some(leavesSuspended)) return `${property.name} may still be suspended`;
  const check = footprints.checkingDeinitBehind(property);
  // Quick freed a value when its variable was assigned again.
  return check && !familyOf(suite).flatMap(membersOf).some(isExample) ? describe(check) : undefined;
}

const harmIn = cachedPerOwner((suite: NamedType, context: Drafted): [Unit, string][] =>
  membersOf(suite).flatMap((unit): [Unit, string][] => {
    const harm = isStored(unit) && !unit.isStatic && harmOfFreeing(unit, suite, context);
    return harm ? [[unit, harm]] : [];
  }),
);

const harmUnder = cachedPerOwner((root: NamedType, context: Drafted): string[] =>
  familyAtHome(root).flatMap((suite) => harmIn(suite, context).map(([, harm]) => harm)),
);

export function isNeverFreed(suite: NamedType, context: Drafted): boolean {
  return harmUnder(rootOf(suite), context).length > 0;
}

export const neverFreed: SuiteRule = {
  id: "never-freed",
  summary:
    "Keeps a suite in memory, as XCTest did, where freeing one of its properties could stop the run: a deinit checks its thread or its state, a queue may be suspended, or a recursive lock may be held.",
  example: {
    before: `import XCTest

final class Till {
    var isOpen = true

    deinit { precondition(!isOpen) }
}

final class TillTests: XCTestCase {
    let till = Till()

    func testIsOpen() { XCTAssertTrue(till.isOpen) }
}
`,
    after: `import Testing

final class Till {
    var isOpen = true

    deinit { precondition(!isOpen) }
}

final class TillTests {
    let till = Till()

    init() {
        _ = Unmanaged.passRetained(self) // Never freed: Till.deinit checks its state.
    }

    @Test func isOpen() { #expect(till.isOpen) }
}
`,
  },
  *check(suite, context) {
    const isBaseOutOfReach = rootOf(suite).module !== suite.module || !!earlierHalfOf(rootOf(suite));
    for (const [property, harm] of isBaseOutOfReach ? harmIn(suite, context) : []) {
      const reason = `would be freed off the main thread when its suite ends, and ${harm}`;
      const advice = context.analysis.footprints.heldLockAround(property)
        ? "Unlock on every way out of that code, as a defer does."
        : "Make it optional, and set it to nil in tearDown().";
      yield [property, blocker("main-thread", reason, property.head.keyword, advice)];
    }
  },
  rewrite(draft) {
    const { suite, context } = draft;
    const [harm] = suite.superclass ? [] : harmUnder(suite, context);
    if (!harm) return;
    draft.preamble.push(`_ = Unmanaged.passRetained(self) // Never freed: ${harm}.`);
    draft.needsClass = draft.keepsVariables = true;
  },
};
