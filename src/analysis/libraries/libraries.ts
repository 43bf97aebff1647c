/** Well-known test libraries, and where each one sends its failures. `docs/libraries.md` shows the table. */

/** A library has several rows where its parts report differently. A symbol is in one row only. */
export interface KnownLibrary {
  readonly modules: readonly string[];
  readonly packageIdentity: string;
  /** Functions, methods and types through which it reports failures. A trailing `*` matches a prefix. */
  readonly symbols: readonly string[];
  /** The first version that reports to Swift Testing too. Absent if none does. */
  readonly bothSince?: string;
  /** Whether most projects still have an older version, so that a range which allows one counts as older. */
  readonly isMostlyOlder?: boolean;
  /** Symbols that name files after `#function` or the test. */
  readonly namesFilesAfterTest?: readonly string[];
  /** Its own `XCTestCase` subclasses. */
  readonly baseClasses?: readonly string[];
  /** Symbols that touch process-wide state. */
  readonly sharedState?: readonly string[];
  readonly advice?: string;
}

export const RENAMED_PACKAGES: Readonly<Record<string, string>> = {
  "xctest-dynamic-overlay": "swift-issue-reporting",
};

const SNAPSHOT_MODULES = ["SnapshotTesting", "InlineSnapshotTesting"];
const ISSUE_REPORTING_MODULES = ["IssueReporting", "XCTestDynamicOverlay"];
const MAIN_SERIAL_EXECUTOR = ["withMainSerialExecutor", "uncheckedUseMainSerialExecutor"];

export const KNOWN_LIBRARIES: readonly KnownLibrary[] = [
  {
    modules: SNAPSHOT_MODULES,
    packageIdentity: "swift-snapshot-testing",
    symbols: ["assertSnapshot", "assertSnapshots", "assertInlineSnapshot"],
    // Before, it still called `XCTContext.runActivity` when a snapshot differed.
    bothSince: "1.17.6",
    namesFilesAfterTest: ["assertSnapshot", "assertSnapshots", "verifySnapshot"],
    sharedState: ["isRecording", "diffTool"],
  },
  {
    modules: ["MacroTesting"],
    packageIdentity: "swift-macro-testing",
    symbols: ["assertMacro"],
    bothSince: "0.5.0",
  },
  {
    // Its XCT functions call the `XCTFail` of XCTestDynamicOverlay, which forwards to `reportIssue`.
    modules: ["CustomDump", "ComposableArchitecture"],
    packageIdentity: "swift-custom-dump",
    symbols: ["expectNoDifference", "expectDifference", "XCTAssertNoDifference", "XCTAssertDifference"],
    bothSince: "1.3.1",
  },
  {
    modules: ["CasePaths", "ComposableArchitecture"],
    packageIdentity: "swift-case-paths",
    symbols: ["XCTModify"],
    bothSince: "1.5.3",
  },
  {
    // A test store turns the main serial executor on for the whole process while it lives.
    modules: ["ComposableArchitecture"],
    packageIdentity: "swift-composable-architecture",
    symbols: ["TestStore", "TestStoreOf"],
    bothSince: "1.12.0",
    sharedState: [...MAIN_SERIAL_EXECUTOR, "useMainSerialExecutor"],
  },
  {
    modules: ISSUE_REPORTING_MODULES,
    packageIdentity: "xctest-dynamic-overlay",
    symbols: [
      "reportIssue",
      "withErrorReporting",
      "withExpectedIssue",
      "expectReportsIssue",
      "unimplemented",
      "XCTUnimplemented",
    ],
    bothSince: "1.2.0",
  },
  {
    modules: ISSUE_REPORTING_MODULES,
    packageIdentity: "xctest-dynamic-overlay",
    symbols: ["XCTCurrentTestCase"],
    advice: "It is nil under Swift Testing. Use Test.current, or TestContext.current.",
  },
  {
    modules: ["Dependencies", "DependenciesTestSupport"],
    packageIdentity: "swift-dependencies",
    symbols: ["withDependencies", "withEscapedDependencies"],
    bothSince: "1.4.0",
    sharedState: MAIN_SERIAL_EXECUTOR,
  },
  {
    modules: ["ConcurrencyExtras"],
    packageIdentity: "swift-concurrency-extras",
    symbols: [],
    sharedState: MAIN_SERIAL_EXECUTOR,
  },
  {
    modules: ["SwiftSyntaxMacrosTestSupport"],
    packageIdentity: "swift-syntax",
    symbols: ["assertMacroExpansion"],
    bothSince: "603.0.2",
    isMostlyOlder: true,
    advice:
      "Update and resolve swift-syntax, or use SwiftSyntaxMacrosGenericTestSupport with a failureHandler that calls Issue.record.",
  },
  {
    modules: ["SwiftSyntaxMacrosGenericTestSupport"],
    packageIdentity: "swift-syntax",
    symbols: [],
  },
  {
    modules: ["XCTVapor"],
    packageIdentity: "vapor",
    symbols: [
      "test",
      "testable",
      "sendRequest",
      "XCTApplicationTester",
      "XCTAssertContent",
      "XCTAssertContains",
      "XCTAssertEqualJSON",
    ],
    advice:
      "Add VaporTesting (Vapor 4.110 or newer) to the target's dependencies, and run again. A call that passes file: or line: must be moved by hand.",
  },
  {
    // It also overloads `XCTAssertEqual` for arrays of events, which `==` compares in the same way, but for a `Single`'s.
    modules: ["RxTest"],
    packageIdentity: "rxswift",
    symbols: ["XCTAssertRecordedElements"],
    advice: "Compare the recorded elements with XCTAssertEqual, which then becomes #expect.",
  },
  {
    modules: ["RxBlocking"],
    packageIdentity: "rxswift",
    symbols: [],
  },
  {
    modules: ["Quick"],
    packageIdentity: "quick",
    symbols: ["QuickSpec", "AsyncSpec", "QuickConfiguration", "Behavior", "AsyncBehavior", "QCKMain"],
    baseClasses: ["QuickSpec", "AsyncSpec"],
    advice: "That part of Quick needs a running spec. Rewrite the helper without it.",
  },
  {
    modules: ["Nimble"],
    packageIdentity: "nimble",
    symbols: [
      "expect",
      "expecta",
      "expects",
      "fail",
      "require",
      "requirea",
      "requires",
      "requireFail",
      "unwrap",
      "unwrapa",
      "unwraps",
    ],
    bothSince: "13.5.0",
    sharedState: ["PollingDefaults", "NimbleAssertionHandler"],
    advice:
      "No rule converts this check. Update and resolve Nimble, or write the check with a common matcher.",
  },
  {
    modules: ["Nimble"],
    packageIdentity: "nimble",
    symbols: ["waitUntil", "toEventually*", "toNotEventually", "toNever", "neverTo", "toAlways", "alwaysTo"],
    advice:
      "It spins the main run loop, and is converted only with a common matcher and a plain timeout. Poll a Bool with beTrue(), and give the timeout.",
  },
  {
    modules: ["Cuckoo"],
    packageIdentity: "cuckoo",
    symbols: ["stub", "verify", "verifyNoMoreInteractions"],
    bothSince: "2.0.10",
    sharedState: ["DefaultValueRegistry"],
  },
  {
    modules: ["Cuckoo"],
    packageIdentity: "cuckoo",
    symbols: ["objcVerify", "objectiveAssertThrows"],
    advice: "Cuckoo's OCMock bridge reports only to XCTest. Mock a Swift protocol instead.",
  },
  {
    modules: ["Mockingbird"],
    packageIdentity: "mockingbird",
    symbols: ["mock", "given", "verify", "inOrder", "eventually"],
    sharedState: ["swizzleTestFailer"],
    advice: "Give swizzleTestFailer a TestFailer that calls Issue.record, and name the module as safe.",
  },
  {
    modules: ["SwiftyMocky"],
    packageIdentity: "swiftymocky",
    symbols: ["Given", "Verify", "Perform", "given", "verify", "perform", "MockyAssert"],
    sharedState: ["Matcher"],
    advice: "Its mocks report only to XCTest. Replace them with ones that record calls for #expect to check.",
  },
  {
    modules: ["OHHTTPStubs", "OHHTTPStubsSwift"],
    packageIdentity: "ohhttpstubs",
    symbols: [],
    sharedState: ["stub", "HTTPStubs", "OHHTTPStubs"],
  },
  {
    modules: ["Mocker"],
    packageIdentity: "mocker",
    symbols: ["expectationForRequestingMock", "expectationForCompletingMock"],
    sharedState: ["Mocker", "Mock", "MockingURLProtocol"],
    advice: "These make XCTest expectations. Confirm from the mock's onRequestHandler or completion instead.",
  },
  {
    // A bare `inspect()` only throws. The callbacks of `on` and of an `Inspection` call `XCTFail`.
    modules: ["ViewInspector"],
    packageIdentity: "viewinspector",
    symbols: ["on", "inspection"],
    sharedState: ["ViewHosting"],
    advice: "Its callbacks make XCTest expectations and call XCTFail. Use the throwing inspect() instead.",
  },
  {
    modules: ["iOSSnapshotTestCase", "FBSnapshotTestCase"],
    packageIdentity: "ios-snapshot-test-case",
    symbols: ["FBSnapshotVerify*"],
    namesFilesAfterTest: ["FBSnapshotVerify*"],
    baseClasses: ["FBSnapshotTestCase"],
    advice: "It works only in an XCTestCase. swift-snapshot-testing works under both libraries.",
  },
  {
    modules: ["NetworkProtectionTestUtils", "PersistenceTestingUtils", "SubscriptionTestingUtilities"],
    packageIdentity: "browserserviceskit",
    symbols: [],
  },
  {
    modules: ["NIOTestUtils"],
    packageIdentity: "swift-nio",
    symbols: [],
  },
];
