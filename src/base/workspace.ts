/** What discovery hands to the stages after it. All paths are absolute. */
import type { SwiftVersion } from "./options.js";

/** A setting that only some platforms or branches of a manifest have is counted, so one may add a precaution only. */
export interface BuildSettings {
  /** Whether it is compiled in Swift 6 language mode, or with complete concurrency checking. */
  readonly isStrictlyConcurrent: boolean;
  /** Whether its code checks at run time that it is on its actor, as in Swift 6 language mode. */
  readonly checksIsolation?: boolean;
  /** Whether it is compiled in Swift 4 language mode, where `#if swift(>=5)` is false. */
  readonly isSwift4?: boolean;
  /** Whether a plain `import` is internal there, as with the feature `InternalImportsByDefault`. */
  readonly hasInternalImports?: boolean;
  /** Whether a declaration with no attribute is isolated to the main actor there. */
  readonly isMainActorByDefault?: boolean;
  /** The upcoming and experimental features that it turns on, as `MemberImportVisibility`. */
  readonly features?: readonly string[];
  /** The oldest system that it is built for, by platform: `{ iOS: "15.0" }`. A platform with no entry has its default. */
  readonly deploymentTargets?: Readonly<Record<string, string>>;
}

export interface Target extends BuildSettings {
  /** The module's name, as an `import` spells it. */
  readonly name: string;
  /** A library that imports XCTest, itself or through another, is taken for a support module. UI tests stay whole. */
  readonly kind: "tests" | "ui-tests" | "library";
  /** Where a new support file goes. */
  readonly folder: string;
  /** Every Swift file, sorted. Targets that share a file give it the same path, links resolved. */
  readonly files: readonly string[];
  /** Modules that the tests see although no `import` names them, such as an app that hosts them. */
  readonly dependencies: readonly string[];
  /** The names that its manifest lists among its dependencies. */
  readonly linkedNames?: readonly string[] | undefined;
  /** Whether code outside the workspace may import it. */
  readonly isProduct: boolean;
  /** Whether every test plan and scheme that runs it has, or can be given, `"parallelizable": false`. */
  readonly canRunSerially?: boolean;
  /** Whether it may compile Swift that is not on disk, as what a build plugin writes, or the rest of a lone file's target. */
  readonly hasUnseenFiles?: boolean;
  /** Whether its manifest names each file, so that a new one would not be compiled. */
  readonly listsFiles?: boolean;
  /** Whether it also compiles C, C++ or Objective-C. */
  readonly hasOtherLanguages?: boolean;
}

/** A package, an Xcode project, or a plain folder. */
export interface Workspace {
  readonly kind: "package" | "xcode" | "folder";
  readonly root: string;
  readonly targets: readonly Target[];
  /** The test targets outside the given paths. They are not planned, but may run in one process with those that are. */
  readonly otherTests?: readonly Target[];
  /** `LinuxMain.swift` and `XCTMain.swift`, which belong to no target. */
  readonly entryPoints: readonly string[];
  /** The oldest toolchain that the output must build on. */
  readonly swiftVersion: SwiftVersion;
  /** Whether a failed assertion of either library also fails a test of the other, as from tools version 6.4. */
  readonly assertionsCross?: boolean;
  /** The names by which Swift calls the C and Objective-C code that reports to XCTest. */
  readonly objectiveCHelpers?: readonly string[];
  /** The version of each dependency by its lower-case name, or else the range that is asked for, as `1.2.0..<2.0.0`. */
  readonly packageVersions: Readonly<Record<string, string>>;
}

export interface SourceText {
  /** With its byte-order mark, if it has one. Where there is a problem, as much as could be decoded. */
  readonly text: string;
  /** False outside the given paths, and for a file that is excluded or read-only. */
  readonly isWritable: boolean;
  /** Why the file cannot be taken for Swift source. */
  readonly problem?: string;
}

/** The one way that planning and rules reach files. */
export interface Sources {
  read(path: string): SourceText;
  exists(path: string): boolean;
}
