/** Says what the plan means for each test and suite. */
import { expectationsOf } from "../analysis/effects/expectations.js";
import type { Trace } from "../analysis/graph/graph.js";
import { KNOCK_ON_RULES, type Blocker } from "../analysis/reasons.js";
import { inheritedTests, ownTests } from "../analysis/units/suites.js";
import { declarationOf, describe, lineageOf, type NamedType, type Unit } from "../analysis/units/units.js";
import { groupBy } from "../base/multimap.js";
import type { Finding, TestingName, TestRecord } from "../base/outcome.js";
import { otherRunnersIn } from "../plan/other-runners.js";
import type { Planned } from "../rule-api/suite-draft.js";
import { positionIn } from "../syntax/lines.js";
import { citationOf, findingAt, placeOf } from "./lint/finding.js";
import { switchedOffNotes } from "./lint/switched-off.js";

const LONGEST_CHAIN = 6;

/** A keep comment on the class, or its being a UI test, says more than whatever else the test reaches. */
function causeForAll(suite: NamedType, { plan }: Planned): Trace<Blocker> | undefined {
  const headers = lineageOf(suite).flatMap(({ blocks }) => blocks.map(({ header }) => plan.kept.get(header)));
  return headers.find(
    (trace) => trace && !trace.through && ["keep-comment", "ui-test"].includes(trace.fact.rule),
  );
}

/** Where a test needs the cause only by way of other code, the names on that way. A long one is cut in the middle. */
function chainTo(test: Unit, { origin, through }: Trace<Blocker>, { plan }: Planned): Pick<Finding, "chain"> {
  const chain = [describe(test)];
  for (let next = through; next && next !== origin; next = plan.kept.get(next)?.through) {
    if (chain.length > LONGEST_CHAIN) return { chain: [...chain, "…", describe(origin)] };
    if (next.heads?.type.role !== "suite") chain.push(describe(next));
  }
  return chain.length > 1 ? { chain: [...chain, describe(origin)] } : {};
}

/** For a kept test, the other rules that keep something which it reaches. */
function otherRulesOf({
  plan,
  analysis,
}: Planned): (test: Unit, rule: string) => Pick<Finding, "alsoKeptBy"> {
  const causes = [...plan.kept.values()].filter(
    ({ through, fact }) => !through && !KNOCK_ON_RULES.includes(fact.rule),
  );
  const keptByRule = [...groupBy(causes, ({ fact }) => fact.rule).entries()].map(
    ([rule, traces]) => [rule, analysis.graph.reaching(traces.map(({ origin }) => origin))] as const,
  );
  return (test, own) => {
    const others = keptByRule.flatMap(([rule, units]) => (rule !== own && units.has(test) ? rule : []));
    return others.length > 0 ? { alsoKeptBy: others.sort() } : {};
  };
}

function keptFinding(test: Unit, trace: Trace<Blocker>, context: Planned): Finding {
  const { fact, origin, through } = trace;
  const common = { advice: fact.advice };
  if (origin === test)
    return {
      ...findingAt("kept", fact.rule, test, fact.at),
      message: `${test.name}() ${fact.reason}`,
      ...common,
    };
  const use = test.references.find(({ targets }) => through && targets.includes(through))?.token;
  const cause = origin.role === "test" ? `${origin.block?.type.path}.${describe(origin)}` : describe(origin);
  const place = placeOf(origin, fact.at);
  const link = origin.heads?.type.role === "suite" ? "is in" : "needs";
  return {
    ...findingAt("kept", fact.rule, test, use ?? test.head.keyword),
    message: `${test.name}() ${link} ${cause}, which ${fact.reason} ${citationOf(place)}`,
    cause,
    origin: { ...place, reason: fact.reason },
    ...chainTo(test, trace, context),
    ...common,
  };
}

/** Gives the new names of a suite's tests. */
function namerOf(suite: NamedType, context: Planned): (test: Unit) => TestingName | undefined {
  const draft = context.suiteDraftOf(suite);
  if (!draft) return () => undefined;
  const outer = suite.outer?.path.split(".") ?? [];
  const suitePath = outer.concat(draft.name);
  const { mainActor, scheduling } = context.analysis;
  return (test) => {
    const name = draft.testNames.get(test);
    const isolation = [
      ...(mainActor.of(test) ? (["main-actor"] as const) : []),
      ...(scheduling.of(suite).kind === "turns" ? (["serialized"] as const) : []),
    ];
    return name && { suitePath, ...name, name: `${name.name}()`, ...(isolation.length > 0 && { isolation }) };
  };
}

function isolationNotes(suite: NamedType, context: Planned): Finding[] {
  const draft = context.suiteDraftOf(suite);
  const header = declarationOf(suite)?.header;
  if (!draft || !header || draft.testNames.size === 0) return [];
  const note = (rule: string, message: string): Finding => ({
    ...findingAt("note", rule, header, header.head.keyword),
    message,
  });
  const { scheduling, mainActor } = context.analysis;
  const schedule = scheduling.of(suite);
  const main = draft.tests.map((test) => mainActor.of(test)).find(Boolean);
  return [
    ...(schedule.kind === "turns" || schedule.kind === "test-plan"
      ? [note("serialized", `${suite.name} runs one test at a time: it ${schedule.reason}.`)]
      : []),
    ...(main ? [note("main-actor", `${suite.name} gets @MainActor: it ${main}.`)] : []),
  ];
}

export function resultsOf(context: Planned): {
  tests: TestRecord[];
  findings: Finding[];
  serialTargets: string[];
} {
  const { graph, index } = context.analysis;
  const expecting = graph.reaching(graph.units.filter((unit) => expectationsOf(unit).creations.length > 0));
  const heirs = groupBy(index.suites.flatMap(inheritedTests), (test) => test);
  const otherRules = otherRulesOf(context);
  const tests: TestRecord[] = [];
  const findings = switchedOffNotes(context.plan.moved);
  const inRunners = new Set(otherRunnersIn(context.analysis).flatMap(({ files }) => files));
  // A runner's tests, and the subclasses that it lists them in, are those of a test target over again.
  const isCounted = ({ module, blocks }: NamedType): boolean =>
    !module.isSupport || !blocks.every(({ header }) => inRunners.has(header.file.source.path));
  for (const suite of index.suites.filter(isCounted)) {
    const whole = causeForAll(suite, context);
    const newName = namerOf(suite, context);
    const home = declarationOf(suite)?.header.file;
    for (const test of [...ownTests(suite), ...inheritedTests(suite)]) {
      const isOwn = test.block?.type === suite;
      const { source, isWritable } = isOwn ? test.file : (home ?? test.file);
      if (!isWritable) continue;
      const cause = context.plan.kept.has(test) ? (whole ?? context.plan.kept.get(test)) : undefined;
      const { targets } = suite.module;
      for (const { name, files } of targets) {
        if (targets.length > 1 && !files.includes(source.path)) continue;
        tests.push({
          target: name,
          suite: suite.name,
          name: test.name,
          file: test.file.source.path,
          line: positionIn(test.file.source, test.statement.start).line,
          movedTo: cause ? undefined : newName(test),
          keptBy: cause?.fact.rule,
          usesExpectations: expecting.has(test),
        });
      }
      if (!isOwn && test.file.isWritable) continue;
      const inheritedBy = isOwn ? heirs.get(test).length : 0;
      findings.push(
        cause
          ? {
              ...keptFinding(test, cause, context),
              ...otherRules(test, cause.fact.rule),
              ...(inheritedBy > 0 && { inheritedBy }),
            }
          : Object.assign(findingAt("movable", "test", test, test.head.keyword), {
              message: `${test.name}() can move to Swift Testing`,
            }),
      );
    }
    findings.push(...isolationNotes(suite, context));
  }
  const isSerial = (suite: NamedType): boolean =>
    !!context.suiteDraftOf(suite)?.testNames.size &&
    context.analysis.scheduling.of(suite).kind === "test-plan";
  const serialTargets = index.suites
    .filter(isSerial)
    .flatMap(({ module }) => module.targets.map(({ name }) => name));
  return { tests, findings, serialTargets: [...new Set(serialTargets)] };
}
