import { describe, expect, onTestFinished, test, vi } from "vitest";
import { followMoves, keepRequestsFor } from "../../src/xcode/index.js";
import type { Files } from "../sandbox.js";
import { CART_TESTS, outcomeOf, sampleProject } from "./sample-project.js";

const SCHEME = "App.xcodeproj/xcshareddata/xcschemes/App.xcscheme";
const MOVES = {
  "CartTests/testAdds": "CartTests/adds()",
  "CartTests/testEmpties": "CartTests/empties()",
  "SpeedTests/testMeasures": undefined,
  "SpeedTests/testCounts": "SpeedSuite/counts()",
  "TrayTests/testPrints": "Serialized/TrayTests/prints()",
};

function scheme(list: string, attributes = "", plans = ""): string {
  return `<?xml version="1.0" encoding="UTF-8"?>
<Scheme version = "1.7"><TestAction>${plans}<Testables><TestableReference skipped = "NO" ${attributes}>
  <BuildableReference BlueprintName = "Unit Tests" ReferencedContainer = "container:App.xcodeproj"></BuildableReference>
  <${list}><Test Identifier = "CartTests/testAdds()"></Test><Test Identifier = "TrayTests"></Test></${list}>
</TestableReference></Testables></TestAction></Scheme>`;
}

function plan(lists: object): string {
  const testTargets = [
    { ...lists, target: { name: "Unit Tests" } },
    { skippedTests: ["CartTests"], target: { name: "SyncTests" } },
  ];
  const text = JSON.stringify({ defaultOptions: {}, testTargets, version: 1 }, undefined, 2);
  return `${text.replaceAll('": ', '" : ').replace("{}", "{\n\n  }")}\n`;
}

function migrated(files: Files, target = "Unit_Tests") {
  const { sandbox, workspace } = sampleProject(files);
  return followMoves(workspace, outcomeOf(sandbox.path(CART_TESTS), target, MOVES));
}

describe("a scheme", () => {
  const requestsFor = (files: Files) => keepRequestsFor(sampleProject(files).workspace);

  test("keeps what it skips", () => {
    expect(requestsFor({ [SCHEME]: scheme("SkippedTests") })).toMatchObject([
      {
        target: "Unit_Tests",
        suite: "CartTests",
        name: "testAdds",
        reason: "is skipped by the scheme App.xcscheme",
      },
      { target: "Unit_Tests", suite: "TrayTests" },
    ]);
  });

  test("keeps what it selects", () => {
    const requests = requestsFor({ [SCHEME]: scheme("SelectedTests", 'useTestSelectionWhitelist = "YES"') });
    expect(requests.map(({ reason }) => reason)).toEqual(
      Array(2).fill("is selected by the scheme App.xcscheme"),
    );
  });

  test("keeps nothing once it has test plans", () => {
    const plans = '<TestPlans><TestPlanReference reference = "container:All.xctestplan"/></TestPlans>';
    expect(requestsFor({ [SCHEME]: scheme("SkippedTests", "", plans) })).toEqual([]);
  });

  test("with a merge conflict keeps what either side skips, and prints nothing", () => {
    const spies = [vi.spyOn(console, "warn"), vi.spyOn(console, "error")];
    onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
    const text = scheme("SkippedTests").replace(
      /(<Test .*?<\/Test>)(<Test .*?<\/Test>)/,
      "\n<<<<<<< HEAD\n$1\n=======\n$2\n>>>>>>> main\n",
    );
    expect(requestsFor({ [SCHEME]: text }).map(({ suite }) => suite)).toEqual(["CartTests", "TrayTests"]);
    expect(spies.flatMap(({ mock }) => mock.calls)).toEqual([]);
    expect([console.warn, console.error]).toEqual(spies);
  });

  test("in XcodeGen's spec keeps what it skips", () => {
    const spec = "schemes: { App: { test: { targets: [{ name: SyncTests, skippedTests: [A/testB()] }] } } }";
    expect(requestsFor({ "project.yml": spec })).toMatchObject([
      { target: "SyncTests", suite: "A", name: "testB" },
    ]);
  });
});

describe("a test plan", () => {
  test.each(["skippedTests", "selectedTests"])(
    "has its %s follow the tests, and nothing else changed",
    (key) => {
      const before = plan({ [key]: ["CartTests/testAdds()", "Other/testB()", "SpeedTests", "TrayTests"] });
      const after = plan({
        [key]: {
          suites: [
            { name: "CartTests", testFunctions: ["adds()"] },
            { name: "SpeedSuite" },
            { name: "Serialized", suites: [{ name: "TrayTests" }] },
          ],
          xctestClasses: [{ name: "Other", xctestMethods: ["testB()"] }, { name: "SpeedTests" }],
        },
      });
      expect(migrated({ "All.xctestplan": before }).changes).toMatchObject([[{}, { before, after }]]);
    },
  );

  test("that names suites already is extended, and a whole suite stays whole", () => {
    const suites = [{ name: "CartTests" }, { name: "Serialized", suites: [{ name: "Old" }] }];
    const xctestClasses = ["CartTests/testAdds()", "TrayTests/testPrints()"].map((it) => ({
      name: it.split("/")[0],
      xctestMethods: [it.split("/")[1]],
    }));
    const inner = [{ name: "Old" }, { name: "TrayTests", testFunctions: ["prints()"] }];
    expect(
      migrated({ "All.xctestplan": plan({ skippedTests: { suites, xctestClasses } }) }).changes[0]?.[1]
        ?.after,
    ).toBe(
      plan({ skippedTests: { suites: [{ name: "CartTests" }, { name: "Serialized", suites: inner }] } }),
    );
  });

  test.each([plan({ skippedTests: ["SpeedTests/testMeasures()"] }), '{ "skippedTests": ['])(
    "is left alone where nothing follows (%#)",
    (text) => {
      expect(migrated({ "All.xctestplan": text }).changes.flat()).toHaveLength(1);
    },
  );

  test("keeps the single tests that it names only when tests are merged", () => {
    const { workspace } = sampleProject({
      "All.xctestplan": plan({ skippedTests: ["CartTests/testAdds()"] }),
    });
    expect(keepRequestsFor(workspace)).toEqual([]);
    expect(keepRequestsFor(workspace, { mergeTests: true })).toMatchObject([
      { rule: "test-plan", name: "testAdds" },
    ]);
  });

  test("above a local package keeps that package's tests", () => {
    const { sandbox, workspace } = sampleProject({ ".git/HEAD": "", "All.xctestplan": plan({}) });
    const inner = { ...workspace, root: sandbox.path("SyncTests") };
    expect(keepRequestsFor(inner)).toMatchObject([
      { target: "SyncTests", suite: "CartTests", rule: "test-plan" },
    ]);
    expect(
      followMoves(inner, outcomeOf(sandbox.path(CART_TESTS), "SyncTests", MOVES)).changes.flat(),
    ).toHaveLength(1);
  });
});

describe("a filter in a script", () => {
  test.each([
    ["xcodebuild test -only-testing:SyncTests/CartTests/testAdds", "'SyncTests/CartTests/adds()'"],
    ['xcodebuild test -skip-testing "SyncTests/TrayTests"', "'SyncTests/Serialized/TrayTests'"],
    ['scan(only_testing: ["SyncTests/SpeedTests"])', "'SyncTests/SpeedTests' and 'SyncTests/SpeedSuite'"],
    ["swift test --filter CartTests.testAdds", String.raw`'SyncTests\.CartTests/adds\(\)'`],
    ["swift test --skip='(?i)speedtests'", String.raw`'SyncTests\.SpeedTests/|SyncTests\.SpeedSuite/'`],
  ])("%s gets its new spelling", (command, spelling) => {
    const { findings } = migrated(
      { ".github/workflows/ci.yml": `steps:\n  - run: ${command}\n` },
      "SyncTests",
    );
    expect(findings).toMatchObject([
      { kind: "note", rule: "test-filter", line: 2, advice: `Write ${spelling} in its place.` },
    ]);
  });

  test("finds a target whose name has a space", () => {
    const { findings } = migrated({
      "scripts/test": String.raw`xcodebuild -only-testing:Unit\ Tests/CartTests/testAdds`,
    });
    expect(findings.map(({ advice }) => advice)).toEqual([
      "Write 'Unit Tests/CartTests/adds()' in its place.",
    ]);
  });

  test.each([
    "xcodebuild test -only-testing:SyncTests/CartTests",
    "xcodebuild test -only-testing:SyncTests/SpeedTests/testMeasures; cat SyncTests/TrayTests.swift",
    "swift test --filter CartTests --skip-build --filter '('",
    "jest --filter testAdds",
  ])("%s is not reported", (command) => {
    expect(migrated({ Makefile: command }, "SyncTests").findings).toEqual([]);
  });
});
