/** Tests that must stay in XCTest, because the entry that skips or selects them cannot follow. */
import { basename } from "node:path";
import type { RewriteOptions } from "../options.js";
import type { KeepRequest } from "../outcome.js";
import { isWithin } from "../project/paths.js";
import type { Workspace } from "../workspace.js";
import { XCODE_RULES } from "./advice.js";
import { schemeEntries, splitIdentifier, type SchemeEntry } from "./schemes.js";
import { Surroundings } from "./surroundings.js";
import { planEntries } from "./test-plans.js";
import { xcodeGenSchemeEntries } from "./xcodegen.js";

const ADVICE = {
  outside: `That plan is outside this package or project. ${XCODE_RULES["test-plan"]}`,
  merged: "A test plan cannot name one case of a merged test. Migrate it without --merge-tests.",
};

export function keepRequestsFor(
  workspace: Workspace,
  options: Pick<RewriteOptions, "mergeTests"> = { mergeTests: false },
): KeepRequest[] {
  const surroundings = Surroundings.of(workspace);
  const requests = (entry: SchemeEntry, rule: "scheme" | "test-plan", advice: string): KeepRequest[] => {
    const { suite, ...test } = splitIdentifier(entry.test);
    const reason = `is ${entry.effect} by the ${rule.replace("-", " ")} ${basename(entry.file)}`;
    return surroundings
      .modulesNamed(entry.target)
      .map((target) => ({ target, suite: suite.replace(/^.*\./, ""), ...test, rule, reason, advice }));
  };

  const inSchemes = [
    ...surroundings.schemes().flatMap(({ path, text }) => schemeEntries(path, text)),
    ...surroundings.xcodeGenSpecs().flatMap(xcodeGenSchemeEntries),
  ];
  const inPlans = surroundings.testPlans().flatMap(({ path, text }) => planEntries(path, text));
  return [
    ...inSchemes.flatMap((entry) => requests(entry, "scheme", XCODE_RULES.scheme)),
    ...inPlans.flatMap((entry) => {
      if (!isWithin(workspace.root, entry.file)) return requests(entry, "test-plan", ADVICE.outside);
      return options.mergeTests && entry.test.includes("/")
        ? requests(entry, "test-plan", ADVICE.merged)
        : [];
    }),
  ];
}
