/** The rules for a suite as a whole, in the order that they run. */
import { sharedHelpers } from "./helpers/shared-helpers.js";
import { classSetUp } from "./lifecycle/class-set-up.js";
import { invokeTest } from "./lifecycle/invoke-test.js";
import { neverFreed } from "./lifecycle/never-freed.js";
import { setUp } from "./lifecycle/set-up.js";
import { tearDown } from "./lifecycle/tear-down.js";
import type { SuiteRule } from "../src/rule-api/rule.js";
import { availability } from "./suites/availability.js";
import { inheritedTestsRule } from "./suites/inherited-tests.js";
import { mainActor } from "./suites/main-actor.js";
import { suite } from "./suites/suite.js";
import { test } from "./suites/test.js";
import { turns } from "./suites/turns.js";
import { tags } from "./traits/tags.js";
import { setUpTraits } from "./traits/set-up-traits.js";
import { knownIssueScope } from "./traits/known-issue-scope.js";

export const SUITE_RULES: readonly SuiteRule[] = [
  availability,
  mainActor,
  turns,
  sharedHelpers,
  classSetUp,
  neverFreed,
  // What tear-down no longer assigns can become a constant in set-up.
  tearDown,
  // These two enclose what the tear-down has added to a test.
  invokeTest,
  knownIssueScope,
  setUp,
  setUpTraits,
  tags,
  test,
  inheritedTestsRule,
  // Last, because any of the others may need the suite to be a class.
  suite,
];
