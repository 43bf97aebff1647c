/** Tests that must stay in XCTest, because the entry that skips or selects them cannot follow. */
import { basename } from "node:path";
import type { RewriteOptions } from "../../base/options.js";
import {
  isSameTest,
  type Finding,
  type JoinedSuite,
  type KeepRequest,
  type TestRecord,
} from "../../base/outcome.js";
import { isWithin } from "../../base/paths.js";
import { FILE_RULES, fileFinding } from "../../base/problems.js";
import type { Workspace } from "../../base/workspace.js";
import { XCODE_RULES } from "./advice.js";
import { schemeEntries, schemeProblem, splitIdentifier, type SchemeEntry } from "./schemes.js";
import { Surroundings } from "./surroundings.js";
import { planEntries, planProblem } from "./test-plans.js";
import { tuistSchemeEntries } from "./tuist.js";
import { xcodeGenSchemeEntries } from "./xcodegen.js";

const ADVICE = {
  fixed: `That plan is read-only, or outside this package or project. ${XCODE_RULES["test-plan"]}`,
  merged: "A test plan cannot name one case of a merged test. Migrate it without --merge-tests.",
};

/** The plans and schemes that cannot be read, each with the targets that it may run. */
function unreadableIn(workspace: Workspace): { path: string; problem: string; targets: string[] }[] {
  const surroundings = Surroundings.of(workspace);
  return [...surroundings.testPlans(), ...surroundings.schemes()].flatMap(({ path, text, ...file }) => {
    const problem = file.problem ?? (path.endsWith(".xctestplan") ? planProblem : schemeProblem)(text);
    if (!problem) return [];
    const named = [...text.matchAll(/name"?\s*[:=]\s*"([^"]+)"/gi)].flatMap(([, name = ""]) =>
      surroundings.modulesNamed(name),
    );
    const isOurs = named.length === 0 && isWithin(workspace.root, path);
    const targets = isOurs ? workspace.targets.map(({ name }) => name) : named;
    return targets.length > 0 ? { path, problem, targets } : [];
  });
}

export function unreadablePlanErrors(workspace: Workspace): Finding[] {
  return unreadableIn(workspace).map(({ path, problem }) =>
    fileFinding("error", "unreadable-file", path, problem),
  );
}

function schemeEntriesIn(surroundings: Surroundings): SchemeEntry[] {
  return [
    ...surroundings.schemes().flatMap(({ path, text }) => schemeEntries(path, text)),
    ...surroundings.xcodeGenSpecs().flatMap(xcodeGenSchemeEntries),
    ...surroundings.tuistManifests().flatMap(({ path, text }) => tuistSchemeEntries(path, text)),
  ];
}

export function keepRequestsFor(
  workspace: Workspace,
  options: Pick<RewriteOptions, "mergeTests"> = { mergeTests: false },
): KeepRequest[] {
  const surroundings = Surroundings.of(workspace);
  const requests = (entry: SchemeEntry, rule: "scheme" | "test-plan", advice: string): KeepRequest[] => {
    const { suite, ...test } = splitIdentifier(entry.test);
    const where = `the ${rule.replace("-", " ")} ${basename(entry.file)}`;
    // A selection that cannot change would also let every other test run, once that has moved.
    const isWhole = entry.effect === "selected" && advice !== ADVICE.merged;
    const request = isWhole
      ? { reason: `is in a target whose tests are selected by ${where}` }
      : { suite: suite.replace(/^.*\./, ""), ...test, reason: `is ${entry.effect} by ${where}` };
    const targets = entry.target
      ? surroundings.modulesNamed(entry.target)
      : workspace.targets.map(({ name }) => name);
    return targets.map((target) => ({ target, ...request, rule, advice }));
  };

  const inPlans = surroundings.testPlans().flatMap((plan) =>
    planEntries(plan.path, plan.text).flatMap((entry) => {
      if (!surroundings.isEditable(plan)) return requests(entry, "test-plan", ADVICE.fixed);
      return options.mergeTests && entry.test.includes("/")
        ? requests(entry, "test-plan", ADVICE.merged)
        : [];
    }),
  );
  const unknown = unreadableIn(workspace).flatMap(({ path, targets }) =>
    targets.map((target) => ({
      target,
      rule: "unreadable-file",
      reason: `may be named by ${basename(path)}, which cannot be read`,
      advice: FILE_RULES["unreadable-file"],
    })),
  );
  return [
    ...schemeEntriesIn(surroundings).flatMap((entry) => requests(entry, "scheme", XCODE_RULES.scheme)),
    ...inPlans,
    ...unknown,
  ];
}

/** Where a plan or a script names either half, joining them would change what it selects. */
export function joinRequests(workspace: Workspace, joined: readonly JoinedSuite[]): KeepRequest[] {
  if (joined.length === 0) return [];
  const surroundings = Surroundings.of(workspace);
  const naming = [...surroundings.testPlans(), ...surroundings.scripts()].map(({ path, text }) => ({
    path,
    words: new Set(text.match(/[\p{L}\p{N}_]+/gu)),
  }));
  return joined.flatMap(({ target, from, to }) => {
    const [suite = "", name = ""] = [from.at(-1), to.at(-1)];
    const file = naming.find(({ words }) => words.has(suite) || words.has(name));
    const reason = `would change what ${basename(file?.path ?? "")} selects or skips`;
    return file ? { target, suite, rule: "test-filter", reason, advice: XCODE_RULES["test-filter"] } : [];
  });
}

/** A spec computes some of its examples' names, so an entry that matches none of them may still mean one. */
export function unmatchedEntryRequests(workspace: Workspace, tests: readonly TestRecord[]): KeepRequest[] {
  const surroundings = Surroundings.of(workspace);
  const examples = tests.filter(({ isExample }) => isExample);
  const entries =
    examples.length > 0
      ? [
          ...schemeEntriesIn(surroundings),
          ...surroundings.testPlans().flatMap(({ path, text }) => planEntries(path, text)),
        ]
      : [];
  return entries.flatMap(({ file, test }) => {
    const { suite, name } = splitIdentifier(test);
    const own = examples.filter((example) => example.suite === suite.replace(/^.*\./, ""));
    if (!name || own.some((example) => isSameTest(example.name, name))) return [];
    const rule = file.endsWith(".xctestplan") ? "test-plan" : "scheme";
    const reason = `may be the example that ${basename(file)} calls ${JSON.stringify(name)}`;
    return own
      .slice(0, 1)
      .map(({ target, suite: spec }) => ({ target, suite: spec, rule, reason, advice: XCODE_RULES[rule] }));
  });
}
