/** Writes a target's support file, or adds to the one that it has. */
import { basename, join, sep } from "node:path";
import { asSaved } from "../../edit/carriage-returns.js";
import { indentUnit } from "../../edit/layout.js";
import { groupBy } from "../../base/multimap.js";
import { SUPPORT_HEADER } from "../../analysis/units/support-code.js";
import type { Module, ModuleFile } from "../../analysis/units/units.js";
import type { FileChange } from "../../base/outcome.js";
import type { Sources, Target, Workspace } from "../../base/workspace.js";
import { withLineFeeds } from "../../syntax/lines.js";
import { withSwiftNames, withTestingNames } from "../vocabulary.js";
import { declaredIn, extrasUsedIn } from "./extras.js";
import { licenceOf } from "./licence.js";
import { hasLine, withRequired, type SupportPart } from "./part.js";

const FILE_NAME = "TestingSupport";

function filesOf(module: Module, target: Target): ModuleFile[] {
  const paths = new Set(target.files);
  return module.files.filter(({ source }) => paths.has(source.path));
}

/** Its owner may have moved a part to any file of the target. */
function missingParts(files: readonly ModuleFile[], used: Iterable<SupportPart>): SupportPart[] {
  const isThere = ({ marker }: SupportPart): boolean =>
    files.some(({ source, imports }) => imports.has("Testing") && hasLine(source.text, marker));
  const parts = withRequired(used);
  const isWanted = ({ onlyWith }: SupportPart): boolean =>
    !onlyWith || parts.has(onlyWith.marker) || isThere(onlyWith);
  // A part that only adds to another comes after it.
  return [...parts.values()]
    .filter((part) => isWanted(part) && !isThere(part))
    .sort((a, b) => Number(!!a.onlyWith) - Number(!!b.onlyWith));
}

function freePath(target: Target, sources: Sources): string {
  for (let number = 1; ; number++) {
    const name = `${FILE_NAME}${number > 1 ? number : ""}.swift`;
    // Two files of one module may not share a name, even in different folders.
    if (!sources.exists(join(target.folder, name)) && !target.files.some((path) => basename(path) === name))
      return join(target.folder, name);
  }
}

function styled(code: string, model: ModuleFile | undefined): string {
  const unit = model ? indentUnit(model.source) : "    ";
  const reindented = code.replace(/^(?: {4})+/gm, (spaces) => unit.repeat(spaces.length / 4));
  return model?.source.text.includes("\r\n") ? reindented.replaceAll("\n", "\r\n") : reindented;
}

/** Support code is called from any thread, so it must not take a target's default isolation. An `isolated` parameter says so too. */
function withoutIsolation(code: string): string {
  return code.replace(
    /(?<!^@MainActor\n)^(?=(?:(?:private|fileprivate|final) )*(?:func|class|struct|enum|protocol|extension|let) )(?![^{]*\bisolated \()/gm,
    "nonisolated ",
  );
}

/** A test target that imports a support module with `@testable` sees its confirmations too, and must prefer its own. */
function codeOf(parts: readonly string[], module: Module): string {
  const code = withTestingNames(withSwiftNames(parts.join("\n\n"), { module }), module);
  const ranked = module.isSupport ? code.replace(/^func confirmation\(/gm, "@_disfavoredOverload\n$&") : code;
  return module.targets.some((target) => target.isMainActorByDefault) ? withoutIsolation(ranked) : ranked;
}

function importsFor(code: string): string[] {
  const needsFoundation =
    /NS\w*Lock|DispatchQueue|TimeInterval|NSPredicate|NSObject|NSError|Notification/.test(code);
  return [
    ...(needsFoundation ? ["Foundation"] : []),
    ...(code.includes("PromiseKit.") ? ["PromiseKit"] : []),
    "Testing",
    ...(code.includes("XCTFail(") ? ["XCTest"] : []),
  ];
}

/** The parts that use `fileprivate` members of another must stand in its file. */
export function supportFileOf(files: readonly ModuleFile[]): ModuleFile | undefined {
  const holds = (text: string): ModuleFile | undefined =>
    files.find(({ source, imports }) => imports.has("Testing") && source.text.includes(text));
  return holds("class PendingConfirmation:") ?? holds("class TeardownBlocks") ?? holds(SUPPORT_HEADER);
}

/** The target whose folder takes the file: in Xcode, a smaller one where `target` compiles all of its folder too. */
function homeOf(target: Target, needing: readonly Target[], { kind }: Workspace): Target {
  const compiled = new Set(target.files);
  const isShared = ({ folder, files, listsFiles }: Target): boolean => {
    const inFolder = files.filter((path) => path.startsWith(folder + sep));
    return !listsFiles && inFolder.length > 0 && inFolder.every((path) => compiled.has(path));
  };
  const candidates = kind === "xcode" && !target.listsFiles ? needing : [];
  return candidates.toSorted((a, b) => a.files.length - b.files.length).find(isShared) ?? target;
}

/** The imports that `code` needs go first, and the code itself last. */
function addedTo(file: ModuleFile, code: string, edited: readonly FileChange[]): FileChange {
  const { path, savedText, text, root } = file.source;
  const current = edited.find((change) => change.path === path)?.after ?? asSaved(file.source, text);
  const top = current.search(/^(?:@\w+ )*import /m);
  const start = current === savedText || top < 0 ? (root.statements[0]?.start ?? 0) : top;
  const imports = importsFor(code).filter((name) => !new RegExp(`\\bimport ${name}\\b`).test(current));
  const after =
    current.slice(0, start) +
    styled(imports.map((name) => `import ${name}\n`).join(""), file) +
    current.slice(start) +
    styled(`${/[\r\n]$/.test(current) ? "" : "\n"}\n${code}\n`, file);
  return {
    path,
    before: savedText,
    after: /\r(?!\n)/.test(savedText) ? after.replace(/\r?\n/g, "\r") : after,
  };
}

/** The texts of `files`, with what this run has made of them so far. */
function textsOf(files: readonly ModuleFile[], changes: readonly FileChange[]): string[] {
  const changed = new Map(changes.map(({ path, after }) => [path, after ?? ""]));
  return files.map(({ source }) => changed.get(source.path) ?? source.text);
}

function withUsedExtras(parts: readonly SupportPart[], texts: readonly string[]): string[] {
  const others = parts.filter(({ extras }) => !extras).map(({ code }) => code);
  return parts.map((part) => part.extras?.codeWith(extrasUsedIn([...texts, ...others], part)) ?? part.code);
}

/** Writes an earlier run's type again, where it lacks members that are now used. */
function regrown(
  part: SupportPart,
  files: readonly ModuleFile[],
  changes: readonly FileChange[],
): FileChange[] {
  const declared = declaredIn(files, part);
  const used = declared ? extrasUsedIn(textsOf(files, changes), part) : [];
  if (!declared || !part.extras || used.every((extra) => declared.extras.includes(extra))) return [];
  const { source, module } = declared.file;
  const code = codeOf([part.extras.codeWith([...declared.extras, ...used])], module);
  const [before, after] = [declared.text, styled(code.replace(/^(?:\/\/\/.*\n)+/, ""), declared.file)];
  const current = changes.findLast(({ path }) => path === source.path)?.after ?? source.savedText;
  const text = asSaved(
    source,
    withLineFeeds(current).replace(before, () => after),
  );
  return [{ path: source.path, before: source.savedText, after: text }];
}

/** A change to one of the `edited` files holds that edit too. */
export function supportChanges(
  module: Module,
  edited: readonly FileChange[],
  usedIn: (file: ModuleFile) => readonly SupportPart[],
  workspace: Workspace,
  sources: Sources,
): FileChange[] {
  const changes = newParts(module, edited, usedIn, workspace, sources);
  const parts = edited.length > 0 ? withRequired(module.files.flatMap(usedIn)).values() : [];
  for (const part of parts) {
    for (const target of part.extras ? module.targets : [])
      changes.push(...regrown(part, filesOf(module, target), [...edited, ...changes]));
  }
  return [...new Map(changes.map((change) => [change.path, change])).values()];
}

function newParts(
  module: Module,
  edited: readonly FileChange[],
  usedIn: (file: ModuleFile) => readonly SupportPart[],
  workspace: Workspace,
  sources: Sources,
): FileChange[] {
  const changed = new Set(edited.flatMap(({ path, after }) => (after === undefined ? [] : path)));
  const isEdited = ({ source }: ModuleFile): boolean => changed.has(source.path);
  const needs = module.targets
    .filter(({ kind }) => kind !== "ui-tests")
    .map((target) => {
      const files = filesOf(module, target);
      const parts = files.some(isEdited) ? missingParts(files, files.flatMap(usedIn)) : [];
      const existing = supportFileOf(files) ?? (target.listsFiles ? files.find(isEdited) : undefined);
      return { target, files, parts, existing };
    })
    .filter(({ parts }) => parts.length > 0);
  const needing = needs.filter(({ existing }) => !existing).map(({ target }) => target);
  const byPath = groupBy(
    needs,
    ({ target, existing }) => existing?.source.path ?? freePath(homeOf(target, needing, workspace), sources),
  );
  return [...byPath.entries()].map(([path, group]): FileChange => {
    const files = group.flatMap((need) => need.files);
    const wanted = group.flatMap(({ parts }) => parts);
    const code = codeOf(withUsedExtras(missingParts(files, wanted), textsOf(files, edited)), module);
    const existing = group[0]?.existing;
    if (existing) return addedTo(existing, code, edited);
    const imports = importsFor(code).map((name) => `import ${name}\n`);
    const licence = licenceOf(files, basename(path));
    const after = licence + styled(`${SUPPORT_HEADER}\n\n${imports.join("")}\n${code}\n`, files[0]);
    return { path, before: undefined, after, targets: group.map(({ target }) => target.name) };
  });
}
