/** Finds the files below a folder. */
import { readdirSync, realpathSync, statSync, type Dirent } from "node:fs";
import { dirname, join, normalize } from "node:path";
import type { Finding } from "../base/outcome.js";
import { isIgnored, rulesAbove, withGitignoreOf, type IgnoreRules } from "./gitignore.js";
import { isWithin, realPath } from "../base/paths.js";
import { causeOf, fileFinding } from "../base/problems.js";

/** Build products, other people's code, and bundles whose Swift is never compiled into tests. */
const PASSED_OVER =
  /^(?:\..*|Pods|Carthage|DerivedData|SourcePackages|node_modules|.*\.(?:xcodeproj|xcworkspace|xcassets|lproj|bundle|playground|docc|xcframework|framework))$/s;
const MANIFEST = /^Package(?:@swift-[\d.]+)?\.swift$/;

export interface FoundFile {
  /** With links resolved. */
  readonly path: string;
  /** The way that the walk reached it. */
  readonly via: string;
}

export interface Walk {
  readonly files: FoundFile[];
  /** Each folder that was entered, with the names in it. */
  readonly folders: Map<string, readonly string[]>;
  readonly problems: Finding[];
}

export interface WalkOptions {
  readonly obeysGitignore?: boolean;
  /** Which files it lists, by name. Swift sources by default. */
  readonly takes?: (name: string) => boolean;
  /** The folders that it enters though their name is one to pass over. */
  readonly enters?: RegExp;
  /** Turns a file or a whole folder away. */
  readonly skips?: (via: string) => boolean;
}

export function isManifestName(name: string): boolean {
  return MANIFEST.test(name);
}

export function isSourceName(name: string): boolean {
  return name.endsWith(".swift") && !name.startsWith(".") && !isManifestName(name);
}

/** The names in a folder, sorted. One that cannot be listed has none. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
  } catch {
    return false;
  }
}

/** Whether a compiler takes it: Swift, C, C++ or Objective-C. */
export function isCompiled(name: string): boolean {
  return /\.(?:swift|mm?|c|cc|cpp|cxx)$/.test(name);
}

/** The real paths of those that exist, sorted, each once. */
export function existingFiles(paths: readonly string[]): string[] {
  return [...new Set(paths.filter(isFile).map(realPath))].sort();
}

export function subfoldersOf(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => !PASSED_OVER.test(name))
    .map((name) => join(folder, name))
    .filter(isFolder);
}

export function walk(
  root: string,
  { obeysGitignore = false, takes = isSourceName, enters, skips }: WalkOptions = {},
): Walk {
  const found: Walk = { files: [], folders: new Map(), problems: [] };
  const realRoot = realPath(root);
  /** Linked folders wait until the end, so that a file is reached by its own path where it has one. */
  const linkedFolders: { folder: FoundFile; rules: IgnoreRules }[] = [];

  function visitEntry(entry: Dirent, parent: FoundFile, rules: IgnoreRules): void {
    const isSource = takes(entry.name);
    const isLink = entry.isSymbolicLink();
    if (entry.isDirectory() || isLink ? PASSED_OVER.test(entry.name) && !enters?.test(entry.name) : !isSource)
      return;
    const via = join(parent.via, entry.name);
    if (skips?.(via) || isIgnored(rules, via, entry.isDirectory())) return;
    if (!isLink) {
      const path = parent.path === parent.via ? via : join(parent.path, entry.name);
      if (entry.isDirectory()) visitFolder({ path, via }, rules);
      else if (entry.isFile()) found.files.push({ path, via });
      return;
    }
    try {
      const path = realpathSync.native(via);
      if (isFolder(path)) linkedFolders.push({ folder: { path, via }, rules });
      else if (isSource) found.files.push({ path, via });
    } catch (error) {
      const message = `the link cannot be followed: ${causeOf(error)}`;
      if (isSource) found.problems.push(fileFinding("error", "unreadable-file", via, message));
    }
  }

  function visitFolder(folder: FoundFile, inherited: IgnoreRules): void {
    if (found.folders.has(folder.path)) return;
    let entries: Dirent[];
    try {
      entries = readdirSync(folder.path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      const message = `the folder cannot be read: ${causeOf(error)}`;
      found.problems.push(fileFinding("error", "unreadable-file", folder.via, message));
      return;
    }
    const names = entries.map(({ name }) => name);
    found.folders.set(folder.path, names);
    const rules =
      obeysGitignore && names.includes(".gitignore") ? withGitignoreOf(folder.via, inherited) : inherited;
    for (const entry of entries) visitEntry(entry, folder, rules);
  }

  visitFolder({ path: realRoot, via: normalize(root) }, obeysGitignore ? rulesAbove(root) : []);
  for (const { folder, rules } of linkedFolders) {
    // A link to a folder above would bring in everything around the root.
    if (!isWithin(folder.path, dirname(realRoot))) visitFolder(folder, rules);
  }
  return found;
}

/** The real paths of `files`, sorted, each once. */
export function pathsOf(files: readonly FoundFile[]): string[] {
  return [...new Set(files.map(({ path }) => path))].sort();
}
