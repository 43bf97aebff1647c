/** A second pass over a group's new texts, in which what earlier runs wrote takes the names that this one has freed. */
import { basename } from "node:path";
import { joinHalf, joinHalves, type Joining } from "../../rules/suites/join/index.js";
import type { Libraries } from "../analysis/libraries/library-facts.js";
import { typeNamed } from "../analysis/units/collect.js";
import type { TargetGroup } from "../analysis/units/groups.js";
import { buildIndex, type Index } from "../analysis/units/index.js";
import { membersOf, ownerOf, type ModuleFile, type NamedType } from "../analysis/units/units.js";
import { Multimap } from "../base/multimap.js";
import type { FileChange, Finding, JoinedSuite, KeepRequest, TestRecord } from "../base/outcome.js";
import type { Sources, Workspace } from "../base/workspace.js";
import { asSaved } from "../edit/carriage-returns.js";
import { EditConflict, render, replace, type Edit } from "../edit/edits.js";
import type { Succession } from "../plan/successions.js";
import { textOf } from "../syntax/lines.js";
import { findToken } from "../syntax/tokens.js";
import type { SourceFile } from "../syntax/tree.js";
import { syntaxFailureOf } from "./failures.js";
import { ChangedWorkspace } from "./modernize/modules.js";

interface Inputs {
  readonly workspace: Workspace;
  readonly sources: Sources;
  readonly libraries: Libraries;
  readonly keepRequests: readonly KeepRequest[];
}

export interface Joined {
  readonly changes: readonly FileChange[];
  readonly notes: readonly Finding[];
  readonly joined: readonly JoinedSuite[];
}

const RENAMING: Joining = { kind: "joined", edits: [] };

function lastName(path: string): string {
  return path.slice(path.lastIndexOf(".") + 1);
}

/** Why a name cannot change everywhere. */
function obstacleTo(name: string, { modules, broken }: Index): string | undefined {
  const naming = modules.flatMap(({ files }) => files).filter(({ source }) => source.text.includes(name));
  const isInString = ({ source }: ModuleFile): boolean =>
    !!findToken(
      source.root,
      ({ kind, text }) => kind !== "word" && kind !== "attribute" && text.includes(name),
    );
  const fixed =
    broken.find(({ text }) => text.includes(name))?.path ??
    naming.find((file) => !file.isWritable || isInString(file))?.source.path;
  if (fixed) return `its name cannot change in ${basename(fixed)}`;
  const isInLibrary = modules.some(({ symbols }) =>
    symbols.libraries.some((one) => one.byName.has(name) && !modules.some((own) => own.symbols.own === one)),
  );
  const declaring = modules.filter(({ symbols }) => symbols.own.byName.has(name));
  return isInLibrary || declaring.length > 1 ? "another module has the same name" : undefined;
}

/** Absent while the XCTest original is still needed. */
function joiningOf(
  succession: Succession,
  home: ModuleFile,
  index: Index,
  requests: readonly KeepRequest[],
): Joining | undefined {
  const { kind, original, successor } = succession;
  const [name, oldName] = [lastName(original), lastName(successor)];
  const { units } = home.module;
  const [own, half] = [typeNamed(original, home), typeNamed(successor, home)];
  const twins = kind === "twin" ? units.filter((unit) => unit.name === successor) : [];
  const isNeeded =
    kind === "twin"
      ? twins.length === 0 ||
        units.some((unit) => unit.name === name && twins.some((twin) => ownerOf(twin) === ownerOf(unit)))
      : !half || (!!own && (kind === "copy" || own.role === "suite"));
  if (isNeeded) return undefined;
  const request = requests.find(({ suite }) => suite === oldName);
  const reason = request ? `it ${request.reason}` : obstacleTo(oldName, index);
  if (reason) return { kind: "apart", reason };
  return own && half ? joinHalf(own, half, new Map([[oldName, name]])) : RENAMING;
}

/** The new text of each file that changes. */
function textsAfter(
  { original, successor }: Succession,
  edits: Multimap<SourceFile, Edit>,
  { modules }: Index,
): Map<SourceFile, string> {
  const [name, oldName] = [lastName(original), lastName(successor)];
  const names = new Set([oldName]);
  for (const { source } of modules.flatMap(({ files }) => files))
    for (const token of source.text.includes(oldName) ? source.words.named(names) : [])
      edits.add(source, replace(token, name));
  return new Map([...edits.entries()].map(([source, own]) => [source, render(source.text, own)]));
}

function problemWith(texts: ReadonlyMap<SourceFile, string>): string | undefined {
  for (const [source, after] of texts) {
    const failure = syntaxFailureOf({ path: source.path, before: source.text, after });
    if (failure) return `the rewrite failed (${failure.problem})`;
    if (after.split("@Test").length < source.text.split("@Test").length)
      return "the rewrite would lose a test";
    const lost = source.comments
      .map((comment) => textOf(source, comment))
      .find((text) => !after.includes(text));
    if (lost) return `only one of them has the comment ${lost.split("\n", 1).join("").trim()}`;
  }
  return undefined;
}

function noteOn({ file, original, successor }: Succession, reason: string): Finding {
  return {
    kind: "note",
    rule: joinHalves.id,
    file,
    line: 1,
    column: 1,
    subject: successor,
    message: `${successor} does not become ${original}, because ${reason}`,
    advice: "Both forms are in Swift Testing now, so it is safe to leave, or to finish by hand.",
  };
}

function joinedSuites({ original, successor }: Succession, half: NamedType | undefined): JoinedSuite[] {
  const [from, to] = [successor.split("."), original.split(".")];
  return half && membersOf(half).some(({ role }) => role === "swift-test")
    ? half.module.targets.map(({ name }) => ({ target: name, from, to }))
    : [];
}

/** A test that has moved in this run may be in a half that was then joined. */
export function afterJoining(test: TestRecord, joined: readonly JoinedSuite[]): TestRecord {
  const { target, movedTo } = test;
  const join = joined.find((one) => one.target === target && one.from.join() === movedTo?.suitePath.join());
  return join && movedTo ? { ...test, movedTo: { ...movedTo, suitePath: join.to } } : test;
}

export function joinSuccessors(
  group: TargetGroup,
  inputs: Inputs,
  first: readonly FileChange[],
  all: readonly Succession[],
): Joined {
  const changes = new Map(first.map((change) => [change.path, change]));
  const changed = new ChangedWorkspace(inputs.workspace, inputs.sources, first);
  const targets = group.map((list) =>
    changed.workspace.targets.filter((one) => list.some(({ name }) => name === one.name)),
  );
  const pending = new Set(all.filter(({ file }) => changes.has(file)));
  const reasons = new Map<Succession, string>();
  const joined: JoinedSuite[] = [];
  // A base class or a copy that takes its name can make two more halves alike, so the group is read again until none does.
  for (let isSettled = pending.size === 0; !isSettled;) {
    const index = buildIndex(targets, {
      sources: changed,
      libraries: inputs.libraries,
      onFile: () => undefined,
    });
    const files = new Map(
      index.modules.flatMap((module) => module.files.map((file) => [file.source.path, file])),
    );
    const stale = new Set<SourceFile>();
    for (const succession of pending) {
      const home = files.get(succession.file);
      if (home && stale.has(home.source)) continue;
      const joining = home && joiningOf(succession, home, index, inputs.keepRequests);
      if (!joining) pending.delete(succession);
      if (joining?.kind === "apart") reasons.set(succession, joining.reason);
      if (!home || joining?.kind !== "joined") continue;
      const edits = new Multimap<SourceFile, Edit>();
      for (const [source, own] of joining.edits) for (const edit of own) edits.add(source, edit);
      let texts: Map<SourceFile, string>;
      try {
        texts = textsAfter(succession, edits, index);
      } catch (error) {
        if (!(error instanceof EditConflict)) throw error;
        reasons.set(succession, `the rewrite failed (${error.message})`);
        continue;
      }
      if ([...texts.keys()].some((source) => stale.has(source))) continue;
      const problem = problemWith(texts);
      if (problem) {
        reasons.set(succession, problem);
        continue;
      }
      for (const [source, text] of texts) {
        const { path, savedText } = source;
        const after = asSaved(source, text);
        stale.add(source);
        changed.write(path, after);
        changes.set(path, { path, before: savedText, ...changes.get(path), after });
      }
      if (succession.kind === "half")
        joined.push(...joinedSuites(succession, typeNamed(succession.successor, home)));
      pending.delete(succession);
    }
    isSettled = stale.size === 0 || pending.size === 0;
  }
  const notes = [...pending].map((succession) => noteOn(succession, reasons.get(succession) ?? ""));
  return { changes: [...changes.values()], notes, joined };
}
