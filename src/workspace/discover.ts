/** From the selected files to the workspaces that must be planned, each with the files that it may write. */
import { dirname } from "node:path";
import { groupTargets } from "../analysis/units/groups.js";
import { supportsAmong } from "../analysis/libraries/support-modules.js";
import type { SwiftVersion } from "../base/options.js";
import type { Finding } from "../base/outcome.js";
import type { Target, Workspace } from "../base/workspace.js";
import { FolderLayout, hasProjectAround } from "./folders.js";
import { isEntryPoint, standsBeside } from "./layout.js";
import { isSharedFolder, isWithin, repositoryRoot } from "../base/paths.js";
import { fileFinding } from "../base/problems.js";
import { ProjectSearch } from "./project-search.js";
import { isTestTarget, joinOverlapping, plainProject, testFilesOf, type Project } from "./project.js";
import type { SelectedFile, Selection } from "./selection.js";
import { mentionsTesting, type SourceFiles } from "./sources.js";
import { oldToolchainNotes } from "./toolchains.js";
import { isManifestName, namesIn, pathsOf, subfoldersOf } from "./walk.js";

export interface Site {
  readonly workspace: Workspace;
  /** No file is writable in two sites, so their changes never collide. */
  readonly writable: ReadonlySet<string>;
  /** The other files that a check takes for writable, and reports nothing about. */
  readonly assumed: ReadonlySet<string>;
  /** What to say if a test moves. */
  readonly notes: readonly Finding[];
  /** Whether the root is a project's folder, which can be searched for test plans and scripts. */
  readonly hasSurroundings: boolean;
}

export interface Discovery {
  readonly sites: readonly Site[];
  readonly findings: readonly Finding[];
}

/** The targets whose Swift Testing suites a whole run could make take turns with those of the selected ones. */
function rivalTargets(
  workspace: Workspace,
  isSelected: (target: Target) => boolean,
  files: SourceFiles,
): Target[] {
  const hasSuites = (target: Target): boolean =>
    target.files.some((path) => files.read(path).text.includes("@Test"));
  const groups = workspace.kind === "xcode" ? [] : groupTargets(workspace, files.writableAt(new Set()));
  return groups.flatMap((group) => (group.flat().some(isSelected) ? group.flat().filter(hasSuites) : []));
}

/** Drops the test targets that no change to a selected file can reach. */
function narrowed(project: Project, selection: Selection, sources: SourceFiles): Project {
  const { workspace, importedTests } = project;
  const isSelected = ({ files }: Target): boolean => files.some((file) => selection.files.has(file));
  const isImported = ({ name }: Target): boolean => importedTests.includes(name);
  const unselected = workspace.targets.filter((target) => isTestTarget(target) && !isSelected(target));
  const servesOthers = (target: Target): boolean =>
    isTestTarget(target)
      ? isImported(target) && isSelected(target)
      : target.files.some((file) => selection.files.has(file) && mentionsTesting(sources.read(file).text));
  if (unselected.length === 0 || workspace.targets.some(servesOthers)) return project;
  const hasTests = workspace.targets.some((target) => isTestTarget(target) && isSelected(target));
  const rivals = selection.isSpotCheck ? rivalTargets(workspace, isSelected, sources) : [];
  const targets = workspace.targets.filter(
    (target) => !unselected.includes(target) || (hasTests && isImported(target)) || rivals.includes(target),
  );
  const otherTests = unselected.filter((target) => !targets.includes(target));
  return { ...project, workspace: { ...workspace, targets, otherTests } };
}

/** The packages that it depends on by path, at any depth, where its helpers may live. */
function localPackagesOf({ localPackages }: Project, search: ProjectSearch): Workspace[] {
  const folders = new Set(localPackages);
  for (const folder of folders)
    search.packageAt(folder)?.localPackages.forEach((inner) => folders.add(inner));
  return [...folders].flatMap((folder) => search.packageAt(folder)?.workspace ?? []);
}

/** With no project file to name its packages, tests may import any at the top of their project. */
function packagesBeside({ root }: Workspace): string[] {
  const folders = hasProjectAround(root) && !isSharedFolder(root) ? subfoldersOf(root) : [];
  return folders.filter((folder) => namesIn(folder).some(isManifestName));
}

function borrowedBy({ targets }: Workspace, packages: readonly Workspace[]): Target[] {
  const libraries = packages.flatMap((one) => one.targets).filter((target) => !isTestTarget(target));
  const byName = new Map(libraries.map((target) => [target.name, { ...target, isProduct: true }]));
  for (const { name } of targets) byName.delete(name);
  return [...byName.values()];
}

/**
 * The files of the libraries that strangers build, perhaps with no Swift Testing. SwiftPM publishes only the package at
 * the top of a repository, and an app's frameworks are its own. Naming a library's own folder lifts this.
 */
function shippedFiles(
  { root, kind, targets }: Workspace,
  { startFolders }: Selection,
  sources: SourceFiles,
): string[] {
  const isPublished =
    kind === "package"
      ? (repositoryRoot(root) ?? root) === root
      : namesIn(root).some((name) => /\.podspec|^Package\.swift$/.test(name));
  const isOpen = ({ folder, files }: Target): boolean =>
    startFolders.some(
      (given) =>
        given !== root && (isWithin(folder, given) || files.every((file) => dirname(file) === given)),
    ) || files.some((file) => sources.read(file).text.includes("import Testing"));
  const supports = isPublished ? supportsAmong(targets, sources.writableAt(new Set())) : [];
  return supports.filter((target) => target.isProduct && !isOpen(target)).flatMap(({ files }) => files);
}

/** The folders in which some project decides which files are tests. What it leaves out there, it means to. */
function isLeftOut(projects: readonly Project[]): (file: SelectedFile) => boolean {
  const listed = new Set(
    projects.flatMap(({ workspace }) => testFilesOf(workspace).map((file) => dirname(file))),
  );
  const packageFolders = projects
    .filter(({ workspace }) => workspace.kind === "package")
    .flatMap(({ workspace }) =>
      workspace.targets.map(({ folder }) => folder).filter((it) => it !== workspace.root),
    );
  return ({ via }) => listed.has(dirname(via)) || packageFolders.some((folder) => isWithin(folder, via));
}

/** A project may name a linked file by either of its paths. */
function isBelow(folder: string, { path, via }: SelectedFile): boolean {
  return isWithin(folder, via) || isWithin(folder, path);
}

/** The selected files that no project compiles. */
interface Strays {
  /** Those that a project leaves out, or that one which cannot be read may compile. */
  readonly heldBack: ReadonlySet<string>;
  readonly unplaced: readonly SelectedFile[];
  readonly notes: readonly Finding[];
}

function straysOf(search: ProjectSearch, selection: Selection, sources: SourceFiles): Strays {
  const strays = [...selection.files.values()].filter(
    ({ path }) => !search.owns(path) && !isEntryPoint(path),
  );
  const unreadable = [...search.failures.keys()];
  const isUnknown = (file: SelectedFile): boolean => unreadable.some((folder) => isBelow(folder, file));
  const leftOut = strays.filter((file) => !isUnknown(file)).filter(isLeftOut(search.projects));
  const heldBack = new Set(pathsOf([...strays.filter(isUnknown), ...leftOut]));
  return {
    heldBack,
    unplaced: strays.filter(({ path }) => !heldBack.has(path)),
    notes: leftOut
      .filter(({ path }) => sources.read(path).text.includes("XCTestCase"))
      .map(({ path }) =>
        fileFinding("note", "no-target", path, "no target compiles this file, so it is left as it is"),
      ),
  };
}

interface Claim extends Project {
  readonly borrowed: readonly Target[];
  readonly writable: Set<string>;
}

/**
 * A file goes to the first workspace that has it as a test, or else as its own source, or else at all. A plain folder
 * is only a guess at a project, so it gets what the real ones leave. It reads the files held back in it, and writes none.
 */
function shareOut(claims: readonly Claim[], selection: Selection, heldBack: ReadonlySet<string>): void {
  const claimed = new Set(heldBack);
  const claimEach = (among: readonly Claim[], filesOf: (claim: Claim) => readonly string[]): void => {
    for (const claim of among) {
      for (const file of filesOf(claim).filter((path) => !claimed.has(path))) {
        claimed.add(file);
        claim.writable.add(file);
      }
    }
  };
  const selectedIn = (targets: readonly Target[]): string[] =>
    targets.flatMap(({ files }) => files).filter((file) => selection.files.has(file));
  const isInReach = (path: string): boolean =>
    selection.files.has(path) ||
    (!selection.isExcluded(path) &&
      [...selection.folders.keys()].some((folder) => standsBeside(path, folder)));
  const folders = claims.filter(({ workspace }) => workspace.kind === "folder");
  for (const among of [claims.filter((claim) => !folders.includes(claim)), folders]) {
    claimEach(among, ({ workspace }) => selectedIn(workspace.targets.filter(isTestTarget)));
    claimEach(among, ({ workspace }) => workspace.entryPoints.filter(isInReach));
    claimEach(among, ({ workspace }) => selectedIn(workspace.targets));
    claimEach(among, ({ borrowed }) => selectedIn(borrowed));
  }
}

function siteOf(
  claim: Claim,
  selection: Selection,
  heldBack: ReadonlySet<string>,
  hasToolchain: boolean,
): Site {
  const { workspace, borrowed, writable, oldManifest } = claim;
  const { kind, root, entryPoints } = workspace;
  const isLoneFile =
    workspace.targets.length === 1 && workspace.targets[0]?.folder === root && !selection.folders.has(root);
  const hasSurroundings =
    kind !== "folder" || (!isSharedFolder(root) && (!isLoneFile || hasProjectAround(root)));
  const own = workspace.targets.map((target) =>
    hasSurroundings ? target : { ...target, hasUnseenFiles: true },
  );
  const targets = [...own, ...borrowed];
  const others = selection.isSpotCheck ? [...targets.flatMap(({ files }) => files), ...entryPoints] : [];
  return {
    workspace: { ...workspace, targets },
    writable,
    assumed: new Set(
      others.filter((path) => !writable.has(path) && !heldBack.has(path) && !selection.isExcluded(path)),
    ),
    notes: hasSurroundings && !hasToolchain ? oldToolchainNotes(root, oldManifest) : [],
    hasSurroundings,
  };
}

/** Without `toolchain`, each workspace has its own oldest one. */
export async function discover(
  selection: Selection,
  sources: SourceFiles,
  toolchain: SwiftVersion | undefined,
): Promise<Discovery> {
  const search = new ProjectSearch(toolchain);
  await search.run(selection);
  const findings = [...search.failures]
    .filter(([folder]) => [...selection.files.values()].some((file) => isBelow(folder, file)))
    .map(([, finding]) => finding);

  const { heldBack, unplaced, notes } = straysOf(search, selection, sources);
  const layout = new FolderLayout(sources, (path) => search.owns(path));
  const folders = layout.workspacesFor(unplaced).map((workspace) => ({
    ...plainProject({ ...workspace, swiftVersion: toolchain ?? workspace.swiftVersion }),
    localPackages: packagesBeside(workspace),
  }));
  const projects = [...joinOverlapping(search.projects), ...folders]
    .map((project) => narrowed(project, selection, sources))
    .filter(({ workspace }) => workspace.targets.some(isTestTarget))
    .sort((a, b) => (a.workspace.root < b.workspace.root ? -1 : 1));
  const claims = projects.map((project) => {
    const packages = localPackagesOf(project, search);
    const versions = [...packages, project.workspace].flatMap(({ packageVersions }) =>
      Object.entries(packageVersions),
    );
    const workspace = { ...project.workspace, packageVersions: Object.fromEntries(versions) };
    return { ...project, workspace, borrowed: borrowedBy(workspace, packages), writable: new Set<string>() };
  });
  const shipped = projects.flatMap(({ workspace }) => shippedFiles(workspace, selection, sources));
  const unwritten = new Set([...heldBack, ...shipped]);
  shareOut(claims, selection, unwritten);
  return {
    sites: claims.map((claim) => siteOf(claim, selection, unwritten, !!toolchain)),
    findings: [...findings, ...notes, ...projects.flatMap((project) => project.findings)],
  };
}
