/** What a migration would do. Nothing here has been written yet. All paths are absolute. */

export type FindingKind = "movable" | "kept" | "silent-assertion" | "note" | "error";

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Finding extends Place {
  readonly kind: FindingKind;
  readonly rule: string;
  readonly message: string;
  /** What to do about it. */
  readonly advice?: string;
  /** The declaration that it is about, as `CartTests.testTotal`. It survives moved lines. */
  readonly subject?: string;
  /** For a kept test, the helper or class that holds it back, where that is not the test itself. */
  readonly cause?: string;
  /** The way from the test down to a silent assertion, or to a cause that it needs only through other code. */
  readonly chain?: readonly string[];
  /** Where the `cause` or the silent assertion is, and what it does there, as in "spins a run loop". */
  readonly origin?: Place & { readonly reason: string };
  /** The other rules that would keep the test if this one did not. */
  readonly alsoKeptBy?: readonly string[];
  /** How many subclasses run the kept test too. */
  readonly inheritedBy?: number;
}

export interface FileChange {
  readonly path: string;
  /** Absent for a new file. */
  readonly before: string | undefined;
  /** Absent for a file that is deleted. */
  readonly after: string | undefined;
  /** For a new file, the targets that must compile it. */
  readonly targets?: readonly string[];
}

/** Where a test is found in Swift Testing. */
export interface TestingName {
  /** The enclosing types, outermost first. */
  readonly suitePath: readonly string[];
  /** The function with its labels, as `addsItem()` or `parses(text:)`. */
  readonly name: string;
  /** What Swift Testing prints in place of `name`. */
  readonly displayName?: string;
  /** For a test that was merged into a parameterized one, the description of its case. */
  readonly caseName?: string;
  /** Whether it was put on the main actor, and whether it takes turns. */
  readonly isolation?: readonly ("main-actor" | "serialized")[];
}

/** One XCTest test. An inherited test has a record for each class that runs it. */
export interface TestRecord {
  readonly target: string;
  readonly suite: string;
  /** As `testAddsItem`. */
  readonly name: string;
  /** Where the function's declaration starts, before any change. */
  readonly file: string;
  readonly line: number;
  /** Absent for a test that stays in XCTest. */
  readonly movedTo: TestingName | undefined;
  /** For a test that stays, the id of the rule that keeps it. */
  readonly keptBy: string | undefined;
  readonly usesExpectations: boolean;
  /** For an example of Quick's, whose `name` is its text after that of its groups. */
  readonly isExample?: true;
}

/** The half of a split class that an earlier run wrote, whose tests are now found under the class's name. */
export interface JoinedSuite {
  readonly target: string;
  readonly from: readonly string[];
  readonly to: readonly string[];
}

export interface Outcome {
  /** Each inner list builds only as a whole, so it must be written whole or not at all. */
  readonly changes: readonly (readonly FileChange[])[];
  readonly findings: readonly Finding[];
  /** The tests of the files that may be written. */
  readonly tests: readonly TestRecord[];
  /** The targets whose moved tests rely on their test plans to run them one at a time. */
  readonly serialTargets?: readonly string[];
  readonly joined?: readonly JoinedSuite[];
}

/** A test, a class or a whole target that something outside the Swift files needs in XCTest. */
export interface KeepRequest {
  readonly target: string;
  /** Absent for all of the target's. */
  readonly suite?: string;
  readonly name?: string;
  readonly rule: string;
  /** Completes "testTotal() …", as in "is skipped by the scheme App.xcscheme". */
  readonly reason: string;
  readonly advice: string;
}

/** Quick names an example after its text. Older versions put `_` for all but letters and digits on Apple's platforms. */
export function testSpellings(name: string): string[] {
  return [name, name.replace(/[^\p{L}\p{N}]/gu, "_")];
}

export function isSameTest(name: string, given: string): boolean {
  return name === given || testSpellings(name).includes(given);
}
