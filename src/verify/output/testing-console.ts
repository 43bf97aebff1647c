/** Swift Testing's console output. It names no suites, so tests of one name are told apart later. */
import { bareName, started, type Sighting, type StrayIssue, type Transcript } from "./sightings.js";

const RUN = /Test run (started\.|with \d+ tests? .*(?:passed|failed) after)/;
const EVENT =
  /Test (?!case passing )(".*?"|`[^`]*`\(\S*\)|\S+\)|«unknown»)(?: \(aka '.*?'\))?(?: with \d+ test cases?)? (started\.|passed after|failed after|was cancelled|skipped|recorded an issue)(.*)/;
const ISSUE = /^(?: with \d+ arguments? (.*?))?(?: at ([^:]+):(\d+):\d+)?: (.*)/;

const STATUSES: Readonly<Record<string, Sighting["status"]>> = {
  "passed after": "passed",
  "failed after": "failed",
  "was cancelled": "skipped",
  skipped: "skipped",
};

export function readTestingConsole(lines: readonly string[]): Transcript {
  const sightings: Sighting[] = [];
  const strays: StrayIssue[] = [];
  const running = new Map<string, Sighting[]>();
  let isInRun = false;
  for (const line of lines) {
    const run = RUN.exec(line);
    if (run) isInRun = run[1] === "started.";
    const [, spelling, event = "", rest = ""] = (isInRun && EVENT.exec(line)) || [];
    if (!spelling) continue;
    const name = spelling.startsWith('"') ? spelling.slice(1, -1) : bareName(spelling);
    const namesakes = running.get(name) ?? [];
    running.set(name, namesakes);

    if (event === "recorded an issue") {
      const [, testCase, file, row, message = ""] = ISSUE.exec(rest) ?? [];
      const place = file ? { file, line: Number(row) } : undefined;
      if (spelling === "«unknown»") strays.push({ place, message, running: [...running.values()].flat() });
      for (const sighting of namesakes) {
        if (place) sighting.places.push(place);
        if (testCase) sighting.failedCases.push(testCase.replace(/^\S+ → /, ""));
        sighting.message ??= message;
      }
      continue;
    }
    const known = event === "started." || event === "skipped" ? undefined : namesakes.shift();
    const sighting = known ?? started({ library: "testing", name });
    if (!known) sightings.push(sighting);
    if (event === "started.") namesakes.push(sighting);
    sighting.status = STATUSES[event] ?? "unfinished";
    // Each issue went to all the tests of this name, and this one had none.
    if (sighting.status === "passed") sighting.places.length = 0;
  }
  return { sightings, strays, isCutShort: isInRun };
}
