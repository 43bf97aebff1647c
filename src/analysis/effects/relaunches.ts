/**
 * Tests that start their own program again, to see a copy of themselves crash. The copy is told which test to run in
 * XCTest's words. Under Swift Testing it would run them all, and any crash among those would pass the test.
 */
import { cached } from "../../base/caches.js";
import { memberAfter, qualifierOf } from "../../syntax/calls.js";
import { words } from "../../syntax/tokens.js";
import type { Token } from "../../syntax/tree.js";
import type { Graph } from "../graph/graph.js";
import { wordsOf, type Reference, type Unit } from "../units/units.js";
import { isRuledOut } from "./ruled-out.js";

const LAUNCHERS = words("Process NSTask posix_spawn posix_spawnp execv execve execvp");
const PROGRAM_NAMES = words("arguments unsafeArgv executableURL executablePath");
/** With one of these, the path leads to another program in the same folder. */
const FOLDER_NAMES = words("deletingLastPathComponent removingLastComponent parentDirectory dirname");

function namesOwnProgram(token: Token): boolean {
  const owner = qualifierOf(token)?.text ?? "";
  if (token.text.startsWith("executable")) return owner === "main";
  return ["CommandLine", "processInfo"].includes(owner) && (memberAfter(token) ?? "first") === "first";
}

function readsOwnProgram(unit: Unit): boolean {
  return wordsOf(unit, PROGRAM_NAMES).some(namesOwnProgram) && wordsOf(unit, FOLDER_NAMES).length === 0;
}

function launches(unit: Unit): boolean {
  return wordsOf(unit, LAUNCHERS).some(({ next }) => next.text === "(" || next.text === ".");
}

const relaunchers = new WeakMap<Graph, ReadonlySet<Unit>>();

/** The units that do one of the two things, and reach the other. */
export function relaunchersIn(graph: Graph): ReadonlySet<Unit> {
  return cached(relaunchers, graph, () => {
    const readers = graph.units.filter(readsOwnProgram);
    const starters = readers.length > 0 ? graph.units.filter(launches) : [];
    const [reading, starting] = [graph.reaching(readers), graph.reaching(starters)];
    return new Set([...readers, ...starters].filter((unit) => reading.has(unit) && starting.has(unit)));
  });
}

/** Each unit that may run one of those, with the one that it runs. A call such as `check(crashes: false)` does not. */
export function relaunchingIn(graph: Graph): ReadonlyMap<Unit, Unit> {
  const origins = relaunchersIn(graph);
  const running = new Map([...origins].map((unit) => [unit, unit]));
  const targetRunBy = (call: Reference): Unit | undefined =>
    call.targets.find(
      (helper) =>
        running.has(helper) &&
        (origins.has(helper) ||
          helper.implied.flat().some((one) => running.has(one)) ||
          helper.references.some(
            ({ token, targets }) =>
              targets.some((one) => running.has(one)) && !isRuledOut(token, helper, call),
          )),
    );
  const candidates = graph.reaching(origins);
  for (let size = 0; size < running.size;) {
    size = running.size;
    for (const unit of candidates) {
      if (running.has(unit)) continue;
      const through =
        unit.references.map(targetRunBy).find(Boolean) ?? unit.implied.flat().find((one) => running.has(one));
      if (through) running.set(unit, running.get(through) as Unit);
    }
  }
  return running;
}
