/** Finds the packages and Xcode projects that compile the selected files. */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { compactMap } from "../base/lists.js";
import type { SwiftVersion } from "../base/options.js";
import type { Finding } from "../base/outcome.js";
import { testFolderOf } from "./folders.js";
import { readPackage } from "./package.js";
import { isWithin, projectFoldersUpFrom, realPath, repositoryRoot } from "../base/paths.js";
import { fileFinding } from "../base/problems.js";
import type { Project } from "./project.js";
import type { SelectedFile, Selection } from "./selection.js";
import { isManifestName, namesIn, subfoldersOf, walk } from "./walk.js";

const GENERATOR_SPECS = ["project.yml", "Project.swift"];

export class ProjectSearch {
  readonly projects: Project[] = [];
  /** The projects that cannot be read, by their folder. */
  readonly failures = new Map<string, Finding>();
  private readonly searched = new Set<string>();
  private readonly owned = new Set<string>();
  private readonly packages = new Map<string, Project | undefined>();

  constructor(private readonly toolchain: SwiftVersion | undefined) {}

  /** Whether a project that was found compiles this file. */
  owns(path: string): boolean {
    return this.owned.has(path);
  }

  packageAt(folder: string): Project | undefined {
    if (!this.packages.has(folder)) this.packages.set(folder, readPackage(folder, this.toolchain));
    return this.packages.get(folder);
  }

  async run({ folders, files }: Selection): Promise<void> {
    for (const [folder, names] of folders) await this.lookIn(folder, names);
    const climbed = new Map<string, SelectedFile>();
    for (const file of files.values()) {
      const { path, via } = file;
      for (const folder of [dirname(via), dirname(path)]) {
        if (this.owns(path) || climbed.has(folder)) continue;
        await this.climbFrom(folder, path);
        if (!this.owns(path)) climbed.set(folder, file);
      }
    }
    // A test folder that no project lists is read whole, but for what the projects inside it compile.
    for (const testFolder of new Set(compactMap([...climbed.values()], testFolderOf))) {
      const inner = folders.has(testFolder) ? [] : walk(testFolder, { obeysGitignore: true }).folders;
      for (const [folder, names] of inner) await this.lookIn(folder, names);
    }
  }

  private async climbFrom(start: string, file: string): Promise<void> {
    const above = projectFoldersUpFrom(start);
    for (const folder of above) if (!this.owns(file)) await this.lookIn(folder);
    const root = repositoryRoot(start);
    if (root === undefined) return;
    // A project may stand in a folder of its own, beside the tests that it compiles.
    for (const folder of above.filter((each) => isWithin(root, each))) {
      if (this.owns(file) || this.searched.has(join(folder, "*"))) continue;
      this.searched.add(join(folder, "*"));
      for (const beside of subfoldersOf(folder)) {
        const names = namesIn(beside);
        if (names.some((name) => name.endsWith(".xcodeproj"))) await this.lookIn(realPath(beside), names);
      }
    }
  }

  private add(project: Project | undefined): void {
    if (!project) return;
    this.projects.push(project);
    for (const { files } of project.workspace.targets) for (const file of files) this.owned.add(file);
  }

  private async lookIn(folder: string, listed?: readonly string[]): Promise<void> {
    if (this.searched.has(folder)) return;
    this.searched.add(folder);
    const names = listed ?? namesIn(folder);
    if (names.some(isManifestName)) this.add(this.packageAt(folder));
    // Of a generated project, often only the shared schemes are checked in.
    const xcodeProjects = names
      .filter((name) => name.endsWith(".xcodeproj") && existsSync(join(folder, name, "project.pbxproj")))
      .map((name) => realPath(join(folder, name)));
    if (xcodeProjects.length === 0 && !names.some((name) => GENERATOR_SPECS.includes(name))) return;

    const { discoverGenerated, discoverXcode, XcodeProjectError } = await import("./xcode/index.js");
    for (const path of xcodeProjects.length > 0 ? xcodeProjects : [undefined]) {
      try {
        this.add(path ? discoverXcode(path, this.toolchain) : discoverGenerated(folder, this.toolchain));
      } catch (error) {
        if (!(error instanceof XcodeProjectError)) throw error;
        const message = `${error.message}; the tests that only it compiles are left as they are`;
        this.failures.set(folder, fileFinding("error", "unreadable-file", error.file, message));
      }
    }
  }
}
