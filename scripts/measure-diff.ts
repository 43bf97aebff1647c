/**
 * Measures what a reviewer would meet in a migration, and writes nothing: `npm run measure -- VERSION FOLDER…`.
 * Support files are left out of every share. `SHOW=1` also lists the lines that were indented outside a closure.
 */
import { basename } from "node:path";
import { SUPPORT_HEADER } from "../src/analysis/units/support-code.js";
import { groupBy } from "../src/base/multimap.js";
import { diffLines } from "../src/edit/diff-lines.js";
import { lineChanges } from "../src/edit/line-changes.js";
import { migrate, type FileChange } from "../src/index.js";
import { callAt, labelled } from "../src/syntax/calls.js";
import { positionIn } from "../src/syntax/lines.js";
import { parse } from "../src/syntax/parse.js";
import { blocksAround } from "../src/syntax/scopes.js";
import { spelling, span, tokensIn } from "../src/syntax/tokens.js";
import type { SourceFile, Token } from "../src/syntax/tree.js";

interface Versions {
  readonly before: SourceFile;
  readonly after: SourceFile;
}

function isOldEquality(token: Token): boolean {
  const call = /^XCTAssert(?:Not)?Equal$/.test(token.text) ? callAt(token) : undefined;
  return !!call && !labelled(call, "accuracy");
}

function isOtherForm({ text, next, kind }: Token): boolean {
  if (/^(?:expect|require)(?:Not)?Equal\d*$/.test(text)) return true;
  const code = kind === "macro" && next.text === "(" ? spelling(span(next, next.partner)) : "";
  return /^\((?:Bool\(.* [!=]= |.* as Array\) == |\[.*\] [!=]= \[|matches\d*[,)])/.test(code);
}

function isDeferredEnd({ text, next }: Token): boolean {
  return text === "defer" && ["tearDown", "finishTest"].includes(next.next.text);
}

/** How many more such tokens the new texts have. */
function gain(files: readonly Versions[], test: (token: Token) => boolean): number {
  const count = ({ root }: SourceFile): number => tokensIn(root, test).length;
  return files.reduce((sum, { before, after }) => sum + count(after) - count(before), 0);
}

/** The numbers of the added lines, and of those among them that a removed line differs from only in white space. */
function linesOf({ before, after }: Versions): { added: number[]; respaced: number[] } {
  const [oldLines, newLines] = [before.text.split("\n"), after.text.split("\n")];
  const changes = lineChanges(diffLines(before.text, after.text));
  const squeezed = (line: string): string => line.replace(/\s/g, "");
  const removed = groupBy(
    changes.flatMap(({ oldStart, oldEnd }) => oldLines.slice(oldStart, oldEnd)),
    squeezed,
  );
  const added = changes.flatMap(({ newStart, newEnd }) =>
    Array.from({ length: newEnd - newStart }, (_, at) => newStart + at + 1),
  );
  const isRespaced = (line: string): boolean =>
    squeezed(line) !== "" && removed.has(squeezed(line)) && !removed.get(squeezed(line)).includes(line);
  return { added, respaced: added.filter((number) => isRespaced(newLines[number - 1] ?? "")) };
}

/** The first tokens of those lines that start a statement outside any closure. An attribute has only changed its owner. */
function outsideClosures({ after }: Versions, lines: readonly number[]): Token[] {
  const numbers = new Set(lines);
  return tokensIn(
    after.root,
    (token) =>
      token.startsLine &&
      token.kind !== "attribute" &&
      token.statement?.first === token &&
      numbers.has(positionIn(after, token.start).line) &&
      !blocksAround(token).some(({ isClosure }) => isClosure),
  );
}

function share(part: number, whole: number): string {
  return `${part} of ${whole} (${whole > 0 ? ((100 * part) / whole).toFixed(1) : "0.0"}%)`;
}

function isSupport({ after }: FileChange): boolean {
  return !!after?.includes(SUPPORT_HEADER);
}

async function measure(folder: string, swiftVersion: string): Promise<void> {
  const { changes } = await migrate({ cwd: folder, mode: "dry-run", swiftVersion, threads: 1 });
  const files = changes
    .filter((change) => change.path.endsWith(".swift") && !isSupport(change))
    .map(({ path, before = "", after = "" }) => ({ before: parse(path, before), after: parse(path, after) }));
  const lines = files.map((file) => ({ file, ...linesOf(file) }));
  const stray = lines.flatMap(({ file, respaced }) =>
    outsideClosures(file, respaced).map(
      ({ start }) => `${file.after.path}:${positionIn(file.after, start).line}`,
    ),
  );
  const support = changes.filter(isSupport).map(({ after = "" }) => after.split("\n").length - 1);
  console.log(`${basename(folder)}
  equality checks in another form: ${share(gain(files, isOtherForm), -gain(files, isOldEquality))}
  added lines that differ only in white space: ${share(lines.flatMap((one) => one.respaced).length, lines.flatMap((one) => one.added).length)}
  statements indented again outside a closure: ${stray.length}
  deferred tear-downs: ${gain(files, isDeferredEnd)}
  lines in the longest support file: ${Math.max(0, ...support)}`);
  if (process.env.SHOW) console.log(stray.join("\n"));
}

const [version, ...folders] = process.argv.slice(2);
if (!version || folders.length === 0) {
  console.error("Usage: npm run measure -- SWIFT_VERSION FOLDER…");
  process.exitCode = 2;
}
for (const folder of folders) await measure(folder, version ?? "");
