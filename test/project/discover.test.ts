import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import type { SwiftVersion } from "../../src/base/options.js";
import { discover, type Discovery } from "../../src/workspace/discover.js";
import { select } from "../../src/workspace/selection.js";
import { SourceFiles } from "../../src/workspace/sources.js";
import { CART, manifest, Sandbox, SHOP, suite } from "../sandbox.js";

const TEST = suite("SomeTests");

async function discoverIn(box: Sandbox, paths = ["."], toolchain?: SwiftVersion): Promise<Discovery> {
  const selection = await select({ cwd: box.root, paths, exclude: [], changedSince: undefined });
  return discover(selection, new SourceFiles(), toolchain);
}

/** One line a target, with a star on each file that may be written. */
async function outline(box: Sandbox, ...paths: string[]): Promise<string[][]> {
  const { sites } = await discoverIn(box, paths.length > 0 ? paths : undefined);
  return sites.map(({ workspace, writable }) =>
    workspace.targets.map(({ kind, name, files }) => {
      const names = files.map((file) => basename(file, ".swift") + (writable.has(file) ? "*" : ""));
      return `${kind} ${name}: ${names.join(" ")}`;
    }),
  );
}

async function writableIn(box: Sandbox): Promise<string[]> {
  const { sites } = await discoverIn(box);
  return sites.flatMap(({ writable }) => [...writable].map((file) => basename(file))).sort();
}

/** A project with one unit-test target. */
function xcodeProject(target: string, files: readonly string[]): string {
  const objects = files.map(
    (path, index) => `F${index} = {isa = PBXFileReference; path = "${path}"; sourceTree = "<group>"; };
      B${index} = {isa = PBXBuildFile; fileRef = F${index}; };`,
  );
  const ids = (prefix: string): string => files.map((_, index) => `${prefix}${index},`).join(" ");
  return `// !$*UTF8*$!
{ archiveVersion = 1; objectVersion = 56; rootObject = P; objects = {
  P = {isa = PBXProject; mainGroup = G; targets = (T,); };
  G = {isa = PBXGroup; children = (${ids("F")}); sourceTree = "<group>"; };
  T = {isa = PBXNativeTarget; name = ${target}; buildPhases = (S,); productType = "com.apple.product-type.bundle.unit-test"; };
  S = {isa = PBXSourcesBuildPhase; files = (${ids("B")}); };
  ${objects.join("\n")}
}; }
`;
}

describe("a package", () => {
  const TWO = {
    "Package.swift": manifest(
      '.target(name: "Kit"), .testTarget(name: "ATests"), .testTarget(name: "BTests")',
    ),
    "Sources/Kit/Kit.swift": "",
    "Tests/ATests/A.swift": TEST,
    "Tests/ATests/Mocks/Mock.swift": "",
    "Tests/BTests/B.swift": TEST,
  };

  it("gives one file its whole target and the libraries, but no other tests", async () => {
    expect(await outline(new Sandbox(TWO), "Tests/ATests/A.swift")).toEqual([
      ["library Kit: Kit", "tests ATests: A* Mock"],
    ]);
  });

  it("keeps every test target when a support module may be written", async () => {
    const box = new Sandbox({ ...TWO, "Sources/Kit/Kit.swift": "import XCTest" });
    expect(await outline(box, "Sources", "Tests/BTests")).toEqual([
      ["library Kit: Kit*", "tests ATests: A Mock", "tests BTests: B*"],
    ]);
  });

  it("gives a linked file to both targets under one path", async () => {
    const box = new Sandbox({ ...TWO, "Tests/Common.swift": "" });
    for (const target of ["ATests", "BTests"]) box.link(`Tests/${target}/Link.swift`, "../Common.swift");
    expect(await outline(box, "Tests/BTests")).toEqual([
      ["library Kit: Kit", "tests ATests: A Mock Common*", "tests BTests: B* Common*"],
    ]);
  });

  it("reads a file that git ignores, since it is compiled, but does not write it", async () => {
    const box = new Sandbox({ ...TWO, ".gitignore": "Mocks/\nBTests\n" });
    expect(await outline(box)).toEqual([["library Kit: Kit*", "tests ATests: A* Mock"]]);
  });

  it("follows path, exclude and sources, and notes the tests that they leave out", async () => {
    const box = new Sandbox({
      "Package.swift": manifest(
        '.testTarget(name: "My-Tests", path: "T", exclude: ["In/Old.swift"], sources: ["In"])',
      ),
      "T/In/A.swift": TEST,
      "T/In/Old.swift": TEST,
      "T/Out/Fixture.swift": "",
    });
    expect(await outline(box)).toEqual([["tests My_Tests: A*"]]);
    expect((await discoverIn(box)).findings).toMatchObject([
      { kind: "note", rule: "no-target", file: box.path("T/In/Old.swift") },
    ]);
  });

  it("does not write the tests that it leaves out along with a loose test beside it", async () => {
    const box = new Sandbox({
      "Kit/Package.swift": manifest('.testTarget(name: "KitTests", exclude: ["Old.swift"])'),
      "Kit/Tests/KitTests/A.swift": TEST,
      "Kit/Tests/KitTests/Old.swift": TEST,
      "Scripts/Loose.swift": TEST,
    });
    expect(await writableIn(box)).toEqual(["A.swift", "Loose.swift"]);
  });

  it("falls back on folders where the manifest is computed", async () => {
    const box = new Sandbox({
      ...TWO,
      "Package.swift": "let package = Package(name: n, targets: names.map { .target(name: $0) })",
    });
    expect(await outline(box, "Tests")).toEqual([
      ["tests ATests: A* Mock*", "tests BTests: B*", "library Kit: Kit"],
    ]);
  });

  it("names a manifest that is cut off, and goes on", async () => {
    const box = new Sandbox({ ...SHOP, "Package.swift": "let package = Package(" });
    const { sites, findings } = await discoverIn(box);
    expect(findings).toMatchObject([{ kind: "error", file: box.path("Package.swift") }]);
    expect(sites[0]?.writable).toContain(box.path(CART));
  });

  it.each([
    [undefined, 1, "ATests"],
    [{ major: 6, minor: 2 }, 2, "ATests"],
    [{ major: 6, minor: 3 }, 3, "BTests"],
  ])("reads the manifest that the toolchain %j would", async (toolchain, minor, name) => {
    const box = new Sandbox({
      "Package.swift": manifest('.testTarget(name: "BTests", path: "T")', "6.3"),
      "Package@swift-6.1.swift": manifest('.testTarget(name: "ATests", path: "T")', "6.1"),
      "T/A.swift": TEST,
    });
    const { sites } = await discoverIn(box, ["."], toolchain);
    expect(sites).toMatchObject([{ workspace: { swiftVersion: { major: 6, minor }, targets: [{ name }] } }]);
  });

  it.each([
    [
      {
        pins: [
          { identity: "swift-snapshot-testing", state: { version: "1.17.0" } },
          { identity: "x", state: {} },
        ],
      },
    ],
    [
      {
        object: {
          pins: [
            { repositoryURL: "https://example.com/Swift-Snapshot-Testing.git", state: { version: "1.17.0" } },
          ],
        },
      },
    ],
  ])("reads Package.resolved as %j", async (resolved) => {
    const { sites } = await discoverIn(
      new Sandbox({ ...SHOP, "Package.resolved": JSON.stringify(resolved) }),
    );
    expect(sites[0]?.workspace.packageVersions).toEqual({ "swift-snapshot-testing": "1.17.0" });
  });

  it.each([
    ["LinuxMain.swift", "Tests", true],
    ["Tests/LinuxMain.swift", "Tests/ShopTests", true],
    ["Tests/LinuxMain.swift", CART, false],
  ])("may write %s given %s: %s", async (main, path, isWritable) => {
    const box = new Sandbox({ ...SHOP, [main]: "" });
    const [site] = (await discoverIn(box, [path])).sites;
    expect(site?.workspace.entryPoints).toEqual([box.path(main)]);
    expect(site?.writable.has(box.path(main))).toBe(isWritable);
  });

  it("is a workspace apart from one nested in it, whose libraries it reads", async () => {
    const box = new Sandbox({
      "Package.swift": manifest(
        '.testTarget(name: "ATests")',
        "5.9",
        ', dependencies: [.package(path: "Kit")]',
      ),
      "Tests/ATests/A.swift": TEST,
      "Kit/Package.swift": manifest('.target(name: "Kit"), .testTarget(name: "KitTests")'),
      "Kit/Sources/Kit/Kit.swift": "",
      "Kit/Tests/KitTests/K.swift": TEST,
    });
    expect(await outline(box)).toEqual([
      ["tests ATests: A*", "library Kit: Kit"],
      ["library Kit: Kit*", "tests KitTests: K*"],
    ]);
  });
});

describe("an Xcode project", () => {
  const PROJECT = "Shop.xcodeproj/project.pbxproj";

  it("adds nothing to a package with the same tests", async () => {
    const box = new Sandbox({ ...SHOP, [PROJECT]: xcodeProject("MacTests", [CART]) });
    expect(await outline(box, "Tests")).toEqual([["library Shop: Sum", "tests ShopTests: CartTests*"]]);
  });

  it("joins the package's workspace where it has more tests that share files", async () => {
    const box = new Sandbox({
      ...SHOP,
      "Tests/Mac/Mac.swift": TEST,
      [PROJECT]: xcodeProject("MacTests", [CART, "Tests/Mac/Mac.swift"]),
    });
    expect(await outline(box, "Tests")).toEqual([
      ["library Shop: Sum", "tests ShopTests: CartTests*", "tests MacTests: Mac* CartTests*"],
    ]);
  });

  it("is found in a folder beside the tests", async () => {
    const box = new Sandbox({
      "Checks/A.swift": TEST,
      [`App/${PROJECT}`]: xcodeProject("AppTests", ["../Checks/A.swift"]),
    });
    box.commit();
    expect(await outline(box, "Checks")).toEqual([["tests AppTests: A*"]]);
  });

  it("holds its tests back when it cannot be read", async () => {
    const box = new Sandbox({ "AppTests/A.swift": TEST, [PROJECT]: "<<<<<<< HEAD\n{" });
    expect(await discoverIn(box)).toMatchObject({
      sites: [],
      findings: [{ kind: "error", file: box.path(PROJECT) }],
    });
  });

  it.each([
    { given: "App", real: "Shared/A.swift", link: "App/AppTests/A.swift" },
    { given: "Shared", real: "App/AppTests/A.swift", link: "Shared/A.swift" },
  ])("holds back $real through the link $link, and says why", async ({ given, real, link }) => {
    const box = new Sandbox({ [real]: TEST, [`App/${PROJECT}`]: "<<<<<<< HEAD\n{" });
    box.link(link, box.path(real));
    expect(await discoverIn(box, [given])).toMatchObject({
      sites: [],
      findings: [{ kind: "error", file: box.path(`App/${PROJECT}`) }],
    });
  });

  it("holds them back from a loose test's folder too, where they still count as callers", async () => {
    const box = new Sandbox({
      "iOS/AppTests/A.swift": TEST,
      [`iOS/${PROJECT}`]: "<<<<<<< HEAD\n{",
      "Shared/Loose.swift": TEST,
    });
    expect(await outline(box)).toEqual([[expect.stringMatching(/: Loose\* A$/)]]);
  });

  it("does not write the tests that it leaves out along with those of a folder it does not know", async () => {
    const box = new Sandbox({
      [PROJECT]: xcodeProject("AppTests", ["AppTests/A.swift"]),
      "AppTests/A.swift": TEST,
      "AppTests/Old.swift": TEST,
      "AppTests/Other/B.swift": TEST,
    });
    expect(await writableIn(box)).toEqual(["A.swift", "B.swift"]);
  });
});

describe("plain folders", () => {
  it("takes the folder beside the tests for the code under test", async () => {
    const box = new Sandbox({
      Podfile: "",
      "App/App.swift": "",
      "AppTests/ModelTests/A.swift": TEST,
      "AppTests/Mock.swift": "",
    });
    expect(await outline(box, "AppTests/ModelTests/A.swift")).toEqual([
      ["tests AppTests: Mock A*", "library App: App"],
    ]);
  });

  it("splits Tests where Sources is laid out to match", async () => {
    const box = new Sandbox({
      "Sources/A/A.swift": "",
      "Tests/ATests/T.swift": TEST,
      "Tests/BTests/U.swift": TEST,
    });
    expect(await outline(box, "Tests")).toEqual([["tests ATests: T*", "tests BTests: U*", "library A: A"]]);
  });

  it("splits Tests where one of its folders is imported", async () => {
    const box = new Sandbox({
      Podfile: "",
      "Tests/Helpers/H.swift": "import XCTest",
      "Tests/ATests/T.swift": `import Helpers\n${TEST}`,
      "Tests/BTests/U.swift": TEST,
    });
    expect(await outline(box, "Tests")).toEqual([
      ["tests ATests: T*", "tests BTests: U*", "library Helpers: H*"],
    ]);
  });

  it("reads the packages at the top of the project", async () => {
    const box = new Sandbox({
      Podfile: "",
      "Kit/Package.swift": manifest('.target(name: "Kit")'),
      "Kit/Sources/Kit/K.swift": "",
      "AppTests/A.swift": TEST,
    });
    expect(await outline(box, "AppTests")).toEqual([["tests AppTests: A*", "library Kit: K"]]);
  });

  it("keeps Tests whole where its folders may share helpers", async () => {
    const box = new Sandbox({
      "Kit/Sources/Kit.swift": "",
      "Kit/Tests/ViewTests/T.swift": TEST,
      "Kit/Tests/Support/S.swift": "",
    });
    expect(await outline(box, "Kit/Tests")).toEqual([["tests KitTests: S* T*", "library Kit: Kit"]]);
  });

  it("tells UI tests from the tests of a UI module", async () => {
    const box = new Sandbox({
      "AppUITests/A.swift": suite("A", "XCUIApplication().launch()"),
      "KitUITests/B.swift": TEST,
    });
    expect(await outline(box)).toEqual([["ui-tests AppUITests: A*", "tests KitUITests: B*"]]);
  });

  it("reads a loose file's neighbours, but not the folders below", async () => {
    const box = new Sandbox({ "x/A.swift": TEST, "x/Helper.swift": "", "x/other/B.swift": TEST });
    expect(await outline(box, "x/A.swift")).toEqual([["tests x: A* Helper"]]);
  });

  it("leaves a package the files that a loose folder reaches through a link", async () => {
    const box = new Sandbox({
      "Shop/Package.swift": manifest('.testTarget(name: "ShopTests")'),
      "Shop/Tests/ShopTests/A.swift": TEST,
      "Shop/Common.swift": "import XCTest",
      "Loose.swift": TEST,
    });
    box.link("Shop/Tests/ShopTests/Common.swift", "../../Common.swift");
    box.link("Linked.swift", "Shop/Common.swift");
    expect((await outline(box)).at(-1)).toEqual(["tests ShopTests: Common* A*"]);
  });

  it("reads nothing around a file in the temporary folder", async () => {
    const stem = mkdtempSync(join(tmpdir(), "loose-"));
    const paths = [`${stem}A.swift`, `${stem}B.swift`];
    onTestFinished(() => [stem, ...paths].forEach((path) => rmSync(path, { recursive: true })));
    for (const path of paths) writeFileSync(path, TEST);
    const { sites } = await discoverIn(new Sandbox(), paths.slice(0, 1));
    expect(sites).toMatchObject([
      { hasSurroundings: false, workspace: { targets: [{ files: [expect.stringMatching(/A\.swift$/)] }] } },
    ]);
  });
});
