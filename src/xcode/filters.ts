/** Filters in scripts and CI files that no longer name the tests that they named. */
import type { Finding, TestRecord } from "../outcome.js";
import { LineIndex } from "../syntax/lines.js";
import { pathOf, selectorsFor } from "./selectors.js";
import type { TextFile } from "./surroundings.js";

interface StaleFilter {
  readonly offset: number;
  readonly written: string;
  readonly spellings: readonly string[];
}

/** The Xcode targets by name, each with its tests. It is asked only where a script has such a filter. */
export type TestsByXcodeTarget = () => ReadonlyMap<string, readonly TestRecord[]>;

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** `-only-testing` and `-skip-testing`, and fastlane's lists, which spell tests the same way. */
function xcodebuildFilters(text: string, targets: TestsByXcodeTarget): StaleFilter[] {
  if (!/(?:only|skip)[-_]testing/i.test(text)) return [];
  return [...targets()].flatMap(([target, tests]) => {
    const spelt = escaped(target).replaceAll(" ", "\\\\? ");
    const pattern = new RegExp(`(?<![\\w/.-])${spelt}/(\\w+)(?:/(\\w+)(?:\\(\\))?)?(?![\\w/.])`, "g");
    return [...text.matchAll(pattern)].flatMap(({ 0: written, 1: suite = "", 2: name, index: offset }) => {
      const { selectors, stays } = selectorsFor({ suite, name }, tests);
      const spellings = [...(stays ? [written] : []), ...selectors.map((it) => `${target}/${pathOf(it)}`)];
      return spellings.every((spelling) => spelling === written) ? [] : [{ offset, written, spellings }];
    });
  });
}

function regexOf(filter: string): RegExp | undefined {
  try {
    return new RegExp(filter.replace(/^\(\?i\)/, ""), filter.startsWith("(?i)") ? "i" : "");
  } catch {
    return undefined;
  }
}

function idBefore({ target, suite, name }: TestRecord): string {
  return `${target}.${suite}/${name}`;
}

function suiteAfter({ target, suite, movedTo }: TestRecord): string {
  return `${target}.${movedTo?.suitePath.join("/") ?? suite}/`;
}

/** Swift Testing's identifiers go on after the name, with the file and line. */
function idAfter(test: TestRecord): string {
  return suiteAfter(test) + (test.movedTo ? `${test.movedTo.name}/` : test.name);
}

/** One pattern for `selected`, by whole suites where it has all their tests. */
function patternFor(selected: readonly TestRecord[], tests: readonly TestRecord[]): string {
  const chosen = new Set(selected);
  const partial = new Set(tests.filter((test) => !chosen.has(test)).map(suiteAfter));
  const parts = selected.map((test) => {
    if (!partial.has(suiteAfter(test))) return escaped(suiteAfter(test));
    return escaped(suiteAfter(test) + (test.movedTo?.name ?? test.name)) + (test.movedTo ? "" : "$");
  });
  return [...new Set(parts)].join("|");
}

/** `--filter` and `--skip` of `swift test`, which take regular expressions. */
function swiftTestFilters(text: string, tests: readonly TestRecord[]): StaleFilter[] {
  if (!/\bswift\b.*\btest\b/.test(text)) return [];
  const flags = text.matchAll(
    /--(?:filter|skip)(?:=|\s+(?:\\\s+)?)(?:"([^"\n]*)"|'([^'\n]*)'|([^\s"';&]+))/g,
  );
  return [...flags].flatMap((match) => {
    const written = match[1] ?? match[2] ?? match[3] ?? "";
    const regex = regexOf(written);
    if (!regex) return [];
    const selected = tests.filter((test) => regex.test(idBefore(test)));
    const isStale = tests.some((test) => regex.test(idBefore(test)) !== regex.test(idAfter(test)));
    if (!isStale || selected.length === 0) return [];
    return [{ offset: match.index, written, spellings: [patternFor(selected, tests)] }];
  });
}

export function staleFilters(
  { path, text }: TextFile,
  tests: readonly TestRecord[],
  targets: TestsByXcodeTarget,
): Finding[] {
  const filters = [...xcodebuildFilters(text, targets), ...swiftTestFilters(text, tests)];
  const lines = new LineIndex(text);
  return filters
    .sort((a, b) => a.offset - b.offset)
    .map(({ offset, written, spellings }) => ({
      kind: "note",
      rule: "test-filter",
      file: path,
      ...lines.positionOf(offset),
      message: `the filter ${written} no longer names the same tests`,
      advice: `Write ${spellings.map((spelling) => `'${spelling}'`).join(" and ")} in its place.`,
    }));
}
