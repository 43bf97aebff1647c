/**
 * The project's Swift Testing tests ran apart from its XCTest tests. Where both reach the same shared state, they must
 * take turns with those that move, or else those stay.
 */
import type { Footprint } from "../../src/analysis/footprint/footprint.js";
import { sharedStateIn } from "../../src/analysis/footprint/index.js";
import { isMarkedMainActor } from "../../src/analysis/main-actor.js";
import { cached, cachedPerOwner } from "../../src/base/caches.js";
import { NONE } from "../../src/base/lists.js";
import { groupBy, type Multimap } from "../../src/base/multimap.js";
import { insertAfter, insertBefore, type Edit } from "../../src/edit/edits.js";
import { prependLine, separatorAt, unfold } from "../../src/edit/layout.js";
import {
  declarationOf,
  familyOf,
  isStored,
  membersOf,
  rootOf,
  type Module,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import { asyncHazardIn } from "../../src/analysis/effects/async-hazards.js";
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import { addMembers } from "../../src/rule-api/members.js";
import type { Drafted, Planned } from "../../src/rule-api/suite-draft.js";
import { callAt } from "../../src/syntax/calls.js";
import { attribute, baseName } from "../../src/syntax/declarations.js";
import { bodyOf } from "../../src/syntax/scopes.js";
import { startsString } from "../../src/syntax/tokens.js";
import type { SupportPart } from "../../src/rule-api/support/part.js";
import { supportBlocker } from "../../src/rule-api/support/taken-names.js";
import { oneAtATime, TEST_TURN } from "../../src/rule-api/support/turns.js";
import { hasScopingTraits, scopeBodyType, letsSelfEscape, turnNameUnder } from "./turn-taking.js";

type Edits = readonly (readonly [Unit, readonly Edit[]])[];

interface TestingSuite {
  readonly name: string;
  readonly footprint: Footprint;
  /** What makes it take turns. Absent where that cannot be written. */
  readonly edits: Edits | undefined;
}

function withTrait(unit: Unit, name: "@Suite" | "@Test"): Edit {
  const macro = attribute(unit.head, name);
  if (!macro)
    return insertBefore(
      unit.statement,
      `@Suite(.oneAtATime)${separatorAt(unit.file.source, unit.statement).replace(";", "")}`,
    );
  const [first] = callAt(macro.first)?.args ?? [];
  if (!first)
    return macro.first === macro.last
      ? insertAfter(macro, "(.oneAtATime)")
      : insertBefore(macro.last, ".oneAtATime");
  return startsString(first.first)
    ? insertAfter(first, ", .oneAtATime")
    : insertBefore(first, ".oneAtATime, ");
}

function heldTurnEdits(root: NamedType, context: Drafted): Edits | undefined {
  const declaration = declarationOf(root);
  const members = familyOf(root).flatMap(membersOf);
  const [init, ...others] = members.filter(({ head }) => head.keyword.text === "init");
  if (!declaration) return undefined;
  const { header, view } = declaration;
  const { source, module } = header.file;
  const inherits = view.inherits.map(baseName);
  const needsSendable =
    module.isStrictlyConcurrent && !isMarkedMainActor(header) && !inherits.includes("Sendable");
  const body = init && bodyOf(init.statement);
  const isPlain =
    ["struct", "class"].includes(view.keyword.text) &&
    inherits.every((name) => name === "Sendable" || module.symbols.types(name)[0]?.keyword === "protocol") &&
    !root.mentions.some(({ isCall }) => isCall) &&
    !(needsSendable && root.subclasses.length > 0) &&
    others.length === 0 &&
    members.every(({ file }) => file.isWritable) &&
    (!init ||
      (init.block === declaration &&
        init.function?.parameters.length === 0 &&
        (!!init.function.async || !asyncHazardIn(init))));
  if (!isPlain) return undefined;
  const name = turnNameUnder(root, context);
  const taking = `${name} = await TestTurn()`;
  const lastName = view.inherits.at(-1);
  const ending = members.some(letsSelfEscape) ? members.filter(({ role }) => role === "swift-test") : [];
  return [
    [
      header,
      [
        ...addMembers(
          declaration,
          [`let ${name}: TestTurn`, ...(init ? [] : [`init() async {\n\t${taking}\n}`])],
          declaration.members.filter(isStored),
        ),
        ...(needsSendable
          ? [insertAfter(lastName ?? view.name, `${lastName ? "," : ":"} @unchecked Sendable`)]
          : []),
        ...(body ? [prependLine(source, body, taking), ...unfold(source, body)] : []),
        ...(init?.function?.open && !init.function.async
          ? [insertAfter(init.function.open.partner, " async")]
          : []),
      ],
    ],
    ...ending.map((test): [Unit, Edit[]] => {
      const block = bodyOf(test.statement);
      const { source } = test.file;
      return [
        test,
        block?.statements.length
          ? [prependLine(source, block, `defer { ${name}.end() }`), ...unfold(source, block)]
          : [],
      ];
    }),
  ];
}

function turnPartIn(module: Module, { analysis }: Drafted): SupportPart {
  return hasScopingTraits(module, analysis) ? oneAtATime(scopeBodyType(module)) : TEST_TURN;
}

const testsOf = new WeakMap<Module, Multimap<string, Unit>>();

/** Its Swift Testing tests, where one stands for all that a header covers. One in no suite goes by its own name. */
function testsBySuite(module: Module): Multimap<string, Unit> {
  return cached(testsOf, module, ({ units }) => {
    const tests = units.filter(({ role }) => role === "swift-test");
    const isFirst = ({ block }: Unit, at: number): boolean =>
      !block || block.type !== tests[at - 1]?.block?.type || !declarationOf(block.type);
    return groupBy(tests.filter(isFirst), ({ block, name }) => block?.type.name ?? name);
  });
}

function editsFor(name: string, module: Module, context: Drafted): Edits | undefined {
  const edits = new Map<Unit, readonly Edit[]>();
  for (const test of testsBySuite(module).get(name)) {
    const type = test.block?.type;
    const header = type && declarationOf(type)?.header;
    const own = hasScopingTraits(module, context.analysis)
      ? [[header ?? test, [withTrait(header ?? test, header ? "@Suite" : "@Test")]] as const]
      : type && heldTurnEdits(rootOf(type), context);
    const isFixed = (unit: Unit): boolean =>
      !unit.file.isWritable || !!supportBlocker([turnPartIn(module, context)], unit);
    if (!own || own.some(([unit]) => isFixed(unit))) return undefined;
    for (const [unit, list] of own) edits.set(unit, list);
  }
  return [...edits];
}

const testingSuitesBeside = cachedPerOwner((module: Module, context: Drafted): TestingSuite[] => {
  const { footprints, scheduling, index } = context.analysis;
  return scheduling.neighboursOf(module).flatMap((target) => {
    // Another target can be changed only where it is planned together with this one.
    const home = index.modules.find(({ targets }) => targets.includes(target));
    return [...footprints.ofTestingSuitesIn(target)].map(([name, footprint]) => ({
      name,
      footprint,
      edits: home && editsFor(name, home, context),
    }));
  });
});

function testingSuitesAround(suite: NamedType, context: Drafted): readonly TestingSuite[] {
  const takesTurns = context.analysis.scheduling.of(suite).kind === "turns";
  return takesTurns ? testingSuitesBeside(suite.module, context) : NONE;
}

/** One piece of state that both reach, where the other takes no turns. That makes them rivals. */
function stateShared(
  suite: NamedType,
  { footprint }: TestingSuite,
  { analysis }: Drafted,
): string | undefined {
  const own = sharedStateIn(analysis.footprints.ofSuite(suite));
  if (own.size === 0 || footprint.find("takes-turns")) return undefined;
  const others = sharedStateIn(footprint);
  for (const state of others.size > 0 ? own : NONE) if (others.has(state)) return state;
  return undefined;
}

export function* parallelSuiteBlockers(suite: NamedType, context: Drafted): Generator<[Unit, Blocker]> {
  const rival = testingSuitesAround(suite, context).find(
    (other) => !other.edits && stateShared(suite, other, context),
  );
  const state = rival && stateShared(suite, rival, context);
  if (!rival) return;
  for (const test of membersOf(suite).filter(({ role }) => role === "test"))
    yield [
      test,
      blocker(
        "shared-state",
        `would run beside ${rival.name}, which uses ${state} too and takes no turns`,
        test.head.keyword,
      ),
    ];
}

const editsByUnit = new WeakMap<Planned, ReadonlyMap<Unit, readonly Edit[]>>();

/** What makes `unit` take turns, where it is part of a moving suite's rival. */
export function parallelSuiteEdits(unit: Unit, context: Planned): readonly Edit[] {
  const all = cached(editsByUnit, context, ({ plan }) => {
    const moving = [...plan.movingSuites].filter((suite) =>
      membersOf(suite).some((one) => plan.moved.has(one)),
    );
    const rivals = new Set<TestingSuite>();
    for (const suite of moving)
      for (const other of testingSuitesAround(suite, context))
        if (other.edits && !rivals.has(other) && stateShared(suite, other, context)) rivals.add(other);
    return new Map([...rivals].flatMap(({ edits }) => edits ?? []));
  });
  return all.get(unit) ?? NONE;
}

/** What those edits need. The rival's target may have no moving suite that brings it. */
export function parallelSuiteSupport(unit: Unit, context: Planned): readonly SupportPart[] {
  return parallelSuiteEdits(unit, context).length > 0 ? [turnPartIn(unit.file.module, context)] : NONE;
}
