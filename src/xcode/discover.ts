import { dirname } from "node:path";
import { OLDEST_SWIFT, type SwiftVersion } from "../options.js";
import type { Workspace } from "../workspace.js";
import { workspaceOf } from "./modules.js";
import { modulesOf } from "./project-modules.js";
import { readProject } from "./project.js";
import { tuistModules } from "./tuist.js";
import { xcodeGenModules } from "./xcodegen.js";

/** The workspace of an `.xcodeproj` folder, whose path has its links resolved. Throws an `XcodeProjectError`. */
export function discoverXcode(path: string, swiftVersion: SwiftVersion = OLDEST_SWIFT): Workspace {
  return workspaceOf(dirname(path), modulesOf(readProject(path)), swiftVersion);
}

/**
 * The workspace of a folder with XcodeGen's `project.yml` or Tuist's `Project.swift`.
 * Absent where neither shows a test target, and folders must do.
 */
export function discoverGenerated(
  folder: string,
  swiftVersion: SwiftVersion = OLDEST_SWIFT,
): Workspace | undefined {
  const workspace = workspaceOf(folder, [...xcodeGenModules(folder), ...tuistModules(folder)], swiftVersion);
  return workspace.targets.some(({ kind }) => kind !== "library") ? workspace : undefined;
}
