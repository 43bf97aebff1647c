/** Targets for files that no package or Xcode project lists, as in XcodeGen and Tuist layouts. */
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { importsAmong } from "../analysis/libraries/support-modules.js";
import { OLDEST_SWIFT } from "../base/options.js";
import type { Target, Workspace } from "../base/workspace.js";
import { lockedVersions } from "./dependency-versions.js";
import { entryPointsAround, isEntryPoint, moduleName } from "./layout.js";
import { isSharedFolder, isWithin, projectFoldersUpFrom } from "../base/paths.js";
import type { SelectedFile } from "./selection.js";
import { mentionsTesting, type SourceFiles } from "./sources.js";
import { isFolder, isSourceName, namesIn, pathsOf, subfoldersOf, walk } from "./walk.js";

const TEST_FOLDER = /(?:Tests|Specs)$|^(?:Test|tests?)$/;
const PROJECT_MARKS = [".git", "Package.swift", "Project.swift", "project.yml", "Podfile"];
const SOURCE_FOLDERS = ["Sources", "Source"];

function isTestFolder(folder: string): boolean {
  return TEST_FOLDER.test(basename(folder));
}

function isProjectRoot(folder: string): boolean {
  return PROJECT_MARKS.some((name) => existsSync(join(folder, name)));
}

export function hasProjectAround(folder: string): boolean {
  return projectFoldersUpFrom(folder).some(isProjectRoot);
}

function sourceFolderBeside(folder: string): string | undefined {
  return SOURCE_FOLDERS.map((name) => join(dirname(folder), name)).find(isFolder);
}

/**
 * The outermost test folder around a file, within its project. Where nothing marks the project, a folder
 * further up that happens to be called `Tests` may hold anything, so the search ends at the first gap.
 */
export function testFolderOf({ via, givenFolder }: SelectedFile): string | undefined {
  const above = projectFoldersUpFrom(dirname(via));
  const root = above.findIndex(isProjectRoot);
  if (root >= 0) return above.slice(0, root).findLast(isTestFolder);
  let found: string | undefined;
  for (const folder of above) {
    const isGiven = givenFolder !== undefined && isWithin(givenFolder, folder);
    if (isTestFolder(folder) && (isGiven || /^[A-Z]|s$/.test(basename(folder)) || folder === above[0]))
      found = folder;
    else if (!isGiven && (found !== undefined || above.indexOf(folder) >= 3)) break;
  }
  return found;
}

function hasOwnSources(folder: string): boolean {
  return namesIn(folder).some((name) => isSourceName(name) && !isEntryPoint(name));
}

/** `Tests/ATests` and `Tests/BTests` are two modules only where `Sources` is laid out to match. */
function moduleFoldersOf(testFolder: string): string[] {
  const inner = subfoldersOf(testFolder);
  const sources = sourceFolderBeside(testFolder);
  const isSplit =
    sources !== undefined &&
    inner.every((folder) => isTestFolder(folder) || walk(folder).files.length === 0) &&
    inner.some((folder) => isFolder(join(sources, testedName(folder)))) &&
    !hasOwnSources(testFolder);
  return isSplit ? inner : [testFolder];
}

function testedName(testFolder: string): string {
  return basename(testFolder).replace(/(?:Unit|UI|Integration|Snapshot)?(?:Tests|Specs)$/, "");
}

/** The code under test: `Shop` beside `ShopTests`, or `Sources` beside `Tests`. */
function libraryFoldersOf(testFolder: string, isSplit: boolean): string[] {
  const parent = dirname(testFolder);
  const tested = testedName(testFolder);
  if (isSharedFolder(parent)) return [];
  if (tested !== "" && isFolder(join(parent, tested)) && join(parent, tested) !== testFolder)
    return [join(parent, tested)];
  const sources = sourceFolderBeside(testFolder);
  if (sources === undefined) return [];
  return isSplit ? subfoldersOf(sources) : [sources];
}

/** A folder that is just called `Tests` or `Sources` is named after the one it is in. */
function nameOf(folder: string): string {
  const name = basename(folder);
  const outer = basename(dirname(folder));
  return moduleName(SOURCE_FOLDERS.includes(name) ? outer : name === "Tests" ? outer + name : name);
}

function targetOf(kind: Target["kind"], folder: string, files: readonly string[]): Target {
  return {
    name: nameOf(folder),
    kind,
    folder,
    files,
    dependencies: [],
    isProduct: false,
    isStrictlyConcurrent: false,
  };
}

function workspaceOf(root: string, tests: readonly Target[], libraries: readonly Target[]): Workspace {
  const dependencies = libraries.length === 1 ? libraries.map(({ name }) => name) : [];
  const targets = [...tests.map((target) => ({ ...target, dependencies })), ...libraries];
  return {
    kind: "folder",
    root,
    targets,
    entryPoints: entryPointsAround(root, targets),
    swiftVersion: OLDEST_SWIFT,
    packageVersions: lockedVersions(root),
  };
}

/** A workspace of one file, which need not exist, and nothing around it. */
export function loneFileWorkspace(path: string): Workspace {
  const targets = [{ ...targetOf("tests", dirname(path), [path]), hasUnseenFiles: true }];
  return {
    kind: "folder",
    root: dirname(path),
    targets,
    entryPoints: [],
    swiftVersion: OLDEST_SWIFT,
    packageVersions: {},
  };
}

export class FolderLayout {
  constructor(
    private readonly sources: SourceFiles,
    /** Whether a package or an Xcode project compiles this file. */
    private readonly isTaken: (path: string) => boolean,
  ) {}

  workspacesFor(files: readonly SelectedFile[]): Workspace[] {
    const testFolders = new Set<string>();
    const loose: SelectedFile[] = [];
    const byFolder = new Map<string, string | undefined>();
    for (const file of files.filter(({ path }) => !isEntryPoint(path))) {
      const folder = dirname(file.via);
      if (!byFolder.has(folder)) byFolder.set(folder, testFolderOf(file));
      const testFolder = byFolder.get(folder);
      if (testFolder === undefined) loose.push(file);
      else testFolders.add(testFolder);
    }
    const workspaces = this.groupByParent([...testFolders]).map((folders) => this.aroundTestFolders(folders));
    return [...workspaces, ...this.forLooseFiles(loose, workspaces)];
  }

  /** Test folders side by side may share the code under test, so they make one workspace. */
  private groupByParent(folders: readonly string[]): string[][] {
    const groups = new Map<string, string[]>();
    for (const folder of folders) {
      const key = isSharedFolder(dirname(folder)) ? folder : dirname(folder);
      groups.set(key, [...(groups.get(key) ?? []), folder]);
    }
    return [...groups.values()];
  }

  private filesBelow(folder: string): string[] {
    const skips = (path: string): boolean => isEntryPoint(path) || this.isTaken(path);
    return pathsOf(walk(folder, { skips }).files);
  }

  private testTarget(folder: string, files: readonly string[]): Target {
    // The name alone does not tell: `NukeUITests` holds the unit tests of `NukeUI`.
    const drivesAnApp =
      folder.endsWith("UITests") &&
      files.some((path) => this.sources.read(path).text.includes("XCUIApplication"));
    return targetOf(drivesAnApp ? "ui-tests" : "tests", folder, files);
  }

  /** A folder that tests import by its name is a module, and so are the test folders beside it. */
  private helperFoldersIn(testFolder: string): string[] {
    const inner = subfoldersOf(testFolder);
    const others = inner.filter((folder) => !isTestFolder(folder));
    if (others.length === 0 || others.length === inner.length || hasOwnSources(testFolder)) return [];
    const all = targetOf("tests", testFolder, this.filesBelow(testFolder));
    const imported = importsAmong(others.map(nameOf), all, this.sources.writableAt(new Set()));
    const helpers = others.filter((folder) => imported.has(nameOf(folder)));
    // Any other folder with test code may be compiled into several of the targets.
    const isAside = (folder: string): boolean =>
      helpers.includes(folder) ||
      !this.filesBelow(folder).some((path) => mentionsTesting(this.sources.read(path).text));
    return helpers.length > 0 && others.every(isAside) ? helpers : [];
  }

  private aroundTestFolders(testFolders: readonly string[]): Workspace {
    const tests: Target[] = [];
    const libraryFolders = new Set<string>();
    let root = "";
    for (const testFolder of testFolders) {
      const helpers = this.helperFoldersIn(testFolder);
      const modules =
        helpers.length > 0 ? subfoldersOf(testFolder).filter(isTestFolder) : moduleFoldersOf(testFolder);
      tests.push(...modules.map((folder) => this.testTarget(folder, this.filesBelow(folder))));
      for (const folder of [...helpers, ...libraryFoldersOf(testFolder, modules[0] !== testFolder)])
        libraryFolders.add(folder);
      const isInProject =
        libraryFolders.size > 0 || testFolders.length > 1 || hasProjectAround(dirname(testFolder));
      root =
        (isInProject || basename(testFolder) === "Tests") && !isSharedFolder(dirname(testFolder))
          ? dirname(testFolder)
          : testFolder;
    }
    const libraries = [...libraryFolders].map((folder) => {
      const files = pathsOf(walk(folder, { skips: (path) => testFolders.includes(path) }).files);
      return targetOf("library", folder, files);
    });
    return workspaceOf(root, tests, libraries);
  }

  /** Tests outside any test folder: all that a given folder holds, or a given file and its neighbours. */
  private forLooseFiles(files: readonly SelectedFile[], others: readonly Workspace[]): Workspace[] {
    const placed = new Set(others.flatMap(({ targets }) => targets.flatMap((target) => target.files)));
    const groups = new Map<string, SelectedFile[]>();
    for (const file of files) {
      if (placed.has(file.path)) continue;
      const folder = file.givenFolder ?? dirname(file.via);
      const group = groups.get(folder) ?? [];
      groups.set(folder, group);
      group.push(file);
    }
    return [...groups].flatMap(([folder, group]) => {
      const isTestCode = ({ path }: SelectedFile): boolean => {
        const { text, problem } = this.sources.read(path);
        return problem !== undefined || mentionsTesting(text);
      };
      if (!group.some(isTestCode)) return [];
      const around = group.some(({ givenFolder }) => givenFolder !== undefined)
        ? this.filesBelow(folder)
        : this.neighboursIn(folder);
      const paths = [...pathsOf(group), ...around.filter((path) => !placed.has(path))];
      return [workspaceOf(folder, [this.testTarget(folder, [...new Set(paths)].sort())], [])];
    });
  }

  private neighboursIn(folder: string): string[] {
    if (isSharedFolder(folder)) return [];
    const skips = (path: string): boolean => isEntryPoint(path) || this.isTaken(path) || isFolder(path);
    return pathsOf(walk(folder, { skips }).files);
  }
}
