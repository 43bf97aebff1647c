/** XCTest's lines on Linux and macOS, and those that `xcodebuild` prints for both libraries in parallel runs. */
import { bareName, started, type Sighting, type TestName, type Transcript } from "./sightings.js";

// A test's own output need not end in a line break, so none of these is anchored at the start.
const CASE = /Test ([Cc])ase '(.+?)' (started|passed|failed|skipped)\b/;
const BUNDLE = /Test Suite '(?:All tests|Selected tests)' (started|passed|failed)/;
const DETAIL = /(\/.+?):(\d+): (?:error: )?(?:-\[\S+ \S+\]|\S+\.\S+) : (.*)/;

function nameIn(spelling: string, isParallel: boolean): TestName {
  const objectiveC = /^-\[(?:([^. ]+)\.)?(\S+) (\S+)\]$/.exec(spelling);
  if (objectiveC) {
    const [, target, suite = "", name = ""] = objectiveC;
    return { library: "xctest", target, suitePath: [suite], name };
  }
  const parts = spelling.match(/(?:`[^`]*`|[^/.])+/g) ?? [];
  const [suitePath, name] = [parts.slice(0, -1).map(bareName), bareName(parts.at(-1) ?? "")];
  return isParallel ? { suitePath, name } : { library: "xctest", suitePath: suitePath.slice(-1), name };
}

export function readXCTest(lines: readonly string[]): Transcript {
  const sightings: Sighting[] = [];
  const running = new Map<string, Sighting>();
  let isInBundle = false;
  for (const line of lines) {
    const [, letter, spelling = "", event] = CASE.exec(line) ?? [];
    if (event) {
      const known = event === "started" ? undefined : running.get(spelling);
      const sighting = known ?? started(nameIn(spelling, letter === "c"));
      if (!known) sightings.push(sighting);
      running.delete(spelling);
      if (event === "started") running.set(spelling, sighting);
      else sighting.status = event as Sighting["status"];
      continue;
    }
    // After a crash `xcodebuild` starts another bundle with the rest, so only the last one counts.
    const bundle = BUNDLE.exec(line);
    if (bundle) isInBundle = bundle[1] === "started";
    const [, file, row, message] = DETAIL.exec(line) ?? [];
    const current = sightings.at(-1);
    if (file && current?.status === "unfinished") {
      current.places.push({ file, line: Number(row) });
      current.message ??= message;
    }
  }
  return { sightings, strays: [], isCutShort: isInBundle };
}
