/** The checks that may run outside their test's task, where Swift Testing does not know whose they are. */
import { compactMap } from "../../base/lists.js";
import { factsIn, type Graph } from "../graph/graph.js";
import { suiteAround } from "../units/focus.js";
import type { Index } from "../units/index.js";
import { ownerOf, type Unit } from "../units/units.js";
import { operandCount } from "../libraries/xctest.js";
import { librariesOf, matchesSymbol } from "../libraries/foreign-helpers.js";
import { bodyOf } from "../../syntax/scopes.js";
import type { Block, Token } from "../../syntax/tree.js";
import { closuresAround, timingOf } from "./closures.js";
import { isAdopted } from "../libraries/adopted.js";
import type { Footprints } from "../footprint/index.js";

export interface CallbackCheck {
  /** The name of the assertion, or of a helper that asserts. */
  readonly token: Token;
  /** The closure, or the body of a test double's method, that another thread may call. */
  readonly callback: Block;
  /** A library's check that it is or reaches. With no test in view, that reports to XCTest, and so to no one. */
  readonly library: string | undefined;
}

const LIBRARY_CHECK = /^(?:expect|assert|fail|require|unwrap|verify$|reportIssue|XCTAssert|XCTModify)/;

function libraryChecksIn(unit: Unit): Token[] {
  const rows = librariesOf(unit.file);
  const isCheck = (token: Token): boolean =>
    !isAdopted(token) &&
    LIBRARY_CHECK.test(token.text) &&
    rows.some(({ symbols }) => matchesSymbol(symbols, token.text));
  if (rows.length === 0) return [];
  // The library's source may be in the workspace.
  const named = unit.references.filter(({ targets }) => targets.some(({ file }) => file.module.isSupport));
  return [...unit.foreign, ...unit.symbols, ...named.map(({ token }) => token)].filter(isCheck);
}

function assertionsIn({ symbols }: Unit): Token[] {
  return symbols.filter(
    (token) =>
      operandCount(token.text) !== undefined ||
      token.text.startsWith("record") ||
      (isAdopted(token) && LIBRARY_CHECK.test(token.text)),
  );
}

function callbackAround(token: Token, unit: Unit): Block | undefined {
  const closure = closuresAround(token, unit).find((block) => timingOf(block, unit) === "elsewhere");
  const isCalledUnnamed =
    unit.role === "member" && unit.head.keyword.text === "func" && !!ownerOf(unit)?.implicit.includes(unit);
  return closure ?? (isCalledUnnamed ? bodyOf(unit.statement) : undefined);
}

/** A test that neither waits nor starts anything has ended before another thread could call it back. */
function meetsOtherThreads(test: Unit, footprints: Footprints): boolean {
  return (
    footprints.isTouchedIn(test, ["concurrent", "waits", "blocks"]) ||
    (!!test.function?.async && footprints.isTouchedIn(test, ["unknown"]))
  );
}

/** In a check of single files, another suite's callback concerns only that suite and its relatives. */
function isBeside(focus: Index["focus"], unit: Unit): boolean {
  const suite = focus?.has(unit) === false ? suiteAround(unit) : undefined;
  return !!suite && !suite.superclass && suite.subclasses.length === 0;
}

export function callbackChecksIn(
  graph: Graph,
  focus: Index["focus"],
  footprints: Footprints,
): Map<Unit, CallbackCheck[]> {
  const isHelper = ({ function: view, role }: Unit): boolean => !!view && role === "member";
  const asserting = graph.reaching(
    graph.units.filter((unit) => assertionsIn(unit).length > 0),
    (unit) => !unit.heads,
  );
  const usingLibrary = graph.spread(
    factsIn(graph.units, (unit) => libraryChecksIn(unit)[0]?.text),
    (unit) => !unit.heads,
  );
  const candidates = factsIn(new Set([...asserting, ...usingLibrary.keys()]), (unit) => {
    if (isBeside(focus, unit)) return undefined;
    const checks = [
      ...assertionsIn(unit).map((token) => ({ token, library: undefined })),
      ...libraryChecksIn(unit).map((token) => ({ token, library: token.text })),
      ...compactMap(unit.references, ({ token, targets, isLoose }) => {
        const helper = targets.find((one) => isHelper(one) && (asserting.has(one) || usingLibrary.has(one)));
        return helper && !isLoose ? { token, library: usingLibrary.get(helper)?.fact } : undefined;
      }),
    ];
    const found = compactMap(checks, (check) => {
      const callback = callbackAround(check.token, unit);
      return callback && { token: check.token, library: check.library, callback };
    });
    return found.length > 0 ? found : undefined;
  });
  const tests = [...graph.reaching(candidates.map(([unit]) => unit))].filter(
    (test) => test.role === "test" && meetsOtherThreads(test, footprints),
  );
  const exposed = graph.reach(tests.toSorted((a, b) => a.index - b.index));
  return new Map(candidates.filter(([unit]) => exposed.has(unit)));
}
