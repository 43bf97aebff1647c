/** Matches what a run printed to the tests of a draft, across renames. */
import { groupBy, type Multimap } from "../base/multimap.js";
import type { JoinedSuite, TestRecord } from "../base/outcome.js";
import type { Labels } from "./labels.js";
import type { TestResult, StrayIssue, TestName } from "./output/test-results.js";
import type { Run } from "./run/driver.js";
import { currentNameOf, currentSuiteOf, type Tracer } from "./trace.js";
import { keyOf, type Expected, type TestVerdict, type TestKey, type Verdict } from "./verdicts.js";

/** A test that is seen twice, as under two configurations, gets the later of these. */
const SEVERITY: readonly Verdict[] = ["skipped", "passed", "failed", "hung", "crashed"];

/** The key of a test that the plan does not know, such as one that was in Swift Testing already. */
function spelt({ target, suitePath = [], name }: TestName): TestKey {
  return `${target ? `${target}.` : ""}${[...suitePath, name].join("/")}`;
}

/** The test's name in the suite `to`, if it is in the suite `from`. */
function inSuite(name: TestName, target: string, from: readonly string[], to: readonly string[]): TestName[] {
  const { suitePath = [] } = name;
  const isInside = (name.target ?? target) === target && from.every((part, at) => suitePath[at] === part);
  return isInside ? [{ ...name, suitePath: [...to, ...suitePath.slice(from.length)] }] : [];
}

function fits(test: TestRecord, { library, target, suitePath }: TestName): boolean {
  const isSameLibrary = !library || (library === "testing") === (test.movedTo !== undefined);
  const suite = `/${currentSuiteOf(test).join("/")}`;
  // With a target the path is whole. Without, it may lack its outer suites.
  const isSameSuite =
    !suitePath ||
    // On Linux, XCTest reports every example of Quick's under the base class.
    (!!test.isExample && suitePath.join() === "QuickSpec") ||
    (target ? suite === `/${suitePath.join("/")}` : suite.endsWith(`/${suitePath.join("/")}`));
  return isSameLibrary && isSameSuite && (!target || target === test.target);
}

/** For a test that is one case of a merged test, that case's own result. Absent if the case did not run. */
function verdictOfCase(
  caseName: string | undefined,
  result: TestResult,
  whole: TestVerdict,
): TestVerdict | undefined {
  if (caseName === undefined) return whole;
  const isNamed = (description: string): boolean => [caseName, `"${caseName}"`].includes(description);
  if (result.status !== "unfinished" && result.cases.length > 0 && !result.cases.some(isNamed))
    return undefined;
  const isSpared =
    result.status === "failed" && result.failedCases.length > 0 && !result.failedCases.some(isNamed);
  return isSpared ? { verdict: "passed" } : whole;
}

/** The tests behind one function. There are several where tests were merged. */
type Candidate = readonly { readonly key: TestKey; readonly test?: TestRecord }[];

export class TestMatcher {
  private readonly byKey: ReadonlyMap<TestKey, TestRecord>;
  private readonly byName: Multimap<string, TestRecord>;
  private readonly byDisplayName: Multimap<string, TestRecord>;

  /** `unplanned` collects the names of the tests that the plan does not know. */
  constructor(
    tests: readonly TestRecord[],
    private readonly tracer: Tracer,
    private readonly expected: Expected,
    private readonly unplanned: Map<TestKey, TestName>,
    private readonly labels: Labels,
    private readonly joined: readonly JoinedSuite[] = [],
  ) {
    this.byKey = new Map(tests.map((test) => [keyOf(test), test]));
    this.byName = groupBy(this.byKey.values(), currentNameOf);
    this.byDisplayName = groupBy(this.byKey.values(), ({ movedTo }) => movedTo?.displayName ?? "");
  }

  recordOf(key: TestKey): TestRecord | undefined {
    return this.byKey.get(key);
  }

  /** What the test is called now. */
  nameOf(key: TestKey): TestName {
    const test = this.byKey.get(key);
    if (!test) {
      const name = this.unplanned.get(key) ?? { name: key };
      return this.joined.flatMap(({ target, from, to }) => inSuite(name, target, from, to))[0] ?? name;
    }
    const library = test.movedTo ? "testing" : "xctest";
    return { library, target: test.target, suitePath: currentSuiteOf(test), name: currentNameOf(test) };
  }

  verdictsOf(run: Run): Map<TestKey, TestVerdict> {
    const verdicts = new Map<TestKey, TestVerdict>();
    const keysByResult = new Map<TestResult, TestKey[]>();
    const unfinished = run.results.filter(
      ({ status, library }) => status === "unfinished" && library === "testing",
    );
    const verdictOf = ({ status, message, library }: TestResult): TestVerdict => {
      if (status !== "unfinished") return { verdict: status, message };
      // XCTest runs one test at a time, so there the unfinished one is the culprit.
      const isInDoubt = library === "testing" && unfinished.length > 1;
      return run.hasTimedOut
        ? { verdict: "hung", isInDoubt }
        : { verdict: "crashed", message: run.crashMessage, isInDoubt };
    };
    const record = (key: TestKey, result: TestVerdict): void => {
      const known = verdicts.get(key);
      if (!known || SEVERITY.indexOf(result.verdict) > SEVERITY.indexOf(known.verdict))
        verdicts.set(key, result);
    };

    for (const namesakes of groupBy(run.results, (it) => `${it.library} ${spelt(it)}`).values()) {
      for (const [result, candidates] of this.match(namesakes, (it) => verdictOf(it).verdict)) {
        const whole = { ...verdictOf(result), ...(candidates.length > 1 && { isInDoubt: true }) };
        keysByResult.set(
          result,
          candidates.flat().map(({ key }) => key),
        );
        for (const { key, test } of candidates.flat()) {
          const verdict = verdictOfCase(test?.movedTo?.caseName, result, whole);
          if (verdict) record(key, verdict);
        }
      }
    }
    for (const stray of run.strays) {
      const running = stray.running.flatMap((result) => keysByResult.get(result) ?? []);
      const owners = this.ownersOf(stray, running, verdicts);
      for (const key of owners)
        record(key, { verdict: "failed", message: stray.message, isInDoubt: owners.length > 1 });
    }
    return verdicts;
  }

  private testsNamedBy(result: TestResult): TestRecord[] {
    const named = new Set([this.byName, this.byDisplayName].flatMap((index) => index.get(result.name)));
    const tests = [...named].filter((test) => fits(test, result));
    if (tests.length > 0 || result.library !== "xctest") return tests;
    const labelled = new Set(this.labels.get(result.name).flatMap((name) => this.byName.get(name)));
    return [...labelled].filter((test) => fits(test, result));
  }

  /** What a test that was in Swift Testing already was called, where its suite has since been joined to another. */
  private beforeJoining(result: TestName): TestName {
    const earlier = this.joined.flatMap(({ target, from, to }) => inSuite(result, target, to, from));
    return earlier.find((name) => this.unplanned.has(spelt(name))) ?? result;
  }

  private candidatesFor(result: TestResult): Candidate[] {
    const tests = this.testsNamedBy(result);
    // A test in an inactive `#if` branch may have the name of one that runs.
    const ran = tests.filter((test) => this.expected.has(keyOf(test)));
    const name = this.beforeJoining(result);
    const key = spelt(name);
    const isUnplanned = tests.length === 0 || this.unplanned.has(key);
    if (tests.length === 0) this.unplanned.set(key, name);
    const functions = groupBy(ran.length > 0 || isUnplanned ? ran : tests, (test) =>
      spelt(this.nameOf(keyOf(test))),
    );
    const candidates = [...functions.values()].map((merged) =>
      merged.map((test) => ({ key: keyOf(test), test })),
    );
    return isUnplanned ? [...candidates, [{ key }]] : candidates;
  }

  /**
   * Shares out results that are spelt alike: by where they failed, then by the verdict expected.
   * One that neither settles goes to every test that it may be.
   */
  private match(
    results: readonly TestResult[],
    verdictOf: (result: TestResult) => Verdict,
  ): Map<TestResult, Candidate[]> {
    const candidates = results.slice(0, 1).flatMap((result) => this.candidatesFor(result));
    if (candidates.length === 1) return new Map(results.map((result) => [result, candidates]));

    const matches = new Map<TestResult, Candidate[]>();
    const free = new Set(candidates);
    const share = (accepts: (result: TestResult, candidate: Candidate) => boolean): void => {
      for (const result of results.filter((it) => !matches.has(it))) {
        const candidate = [...free].find((it) => accepts(result, it));
        if (candidate && free.delete(candidate)) matches.set(result, [candidate]);
      }
    };
    share(({ places }, candidate) =>
      places
        .flatMap((place) => this.tracer.testsAt(place))
        .some((test) => candidate.some(({ key }) => key === keyOf(test))),
    );
    const unplaced = [...free];
    share((result, candidate) =>
      candidate.some(({ key }) => this.expected.get(key)?.has(verdictOf(result)) ?? true),
    );
    const wasLike = (candidate: Candidate): string =>
      [...(this.expected.get(candidate[0]?.key ?? "") ?? [])].join();
    const lost = new Set([...free].map(wasLike));
    for (const result of results.filter((it) => !matches.has(it))) {
      const seen = candidates.filter((it) =>
        it.some(({ key }) => this.expected.get(key)?.has(verdictOf(result))),
      );
      const spare = seen.length > 0 ? seen.slice(-1) : candidates;
      matches.set(result, free.size > 0 ? unplaced.filter((it) => lost.has(wasLike(it))) : spare);
    }
    return matches;
  }

  /** XCTest charged a callback's failure to the running test, so the verdicts compare only if we do too. */
  private ownersOf(
    { place }: StrayIssue,
    running: readonly TestKey[],
    verdicts: ReadonlyMap<TestKey, TestVerdict>,
  ): TestKey[] {
    const traced = (place ? this.tracer.testsAt(place) : [])
      .filter((test) => test.movedTo && verdicts.has(keyOf(test)))
      .map(keyOf);
    const suspects =
      [traced.filter((key) => running.includes(key)), traced, running].find((it) => it.length > 0) ?? [];
    const failedBefore = suspects.filter((key) => this.expected.get(key)?.has("failed"));
    return failedBefore.length > 0 ? failedBefore : [...suspects];
  }
}
