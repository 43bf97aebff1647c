import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readManifest, toolsVersionOf } from "../../src/workspace/manifest.js";
import { SwiftSyntaxError } from "../../src/syntax/tree.js";
import { manifest } from "../sandbox.js";

it.each([
  ["// swift-tools-version:5.9\n", 5, 9],
  ["// swift-tools-version: 6.1.2\r\n", 6, 1],
  ["\uFEFF// Swift-Tools-Version: 6\n", 6, 0],
  ["// A licence\n// swift-tools-version:6.2;(x)\n", 6, 2],
])("reads the tools version of %j", (text, major, minor) => {
  expect(toolsVersionOf(text)).toEqual({ major, minor });
});

describe("targets", () => {
  it("skips comments, and targets that are only named as dependencies", () => {
    const { targets, isComputed } = readManifest(
      manifest(`
        // .testTarget(name: "Old"),
        .testTarget(name: "A", dependencies: [.target(name: "B")], path: "T", exclude: ["x", "y",], sources: ["s"])`),
    );
    expect(isComputed).toBe(false);
    expect(targets).toMatchObject([
      { name: "A", isTest: true, path: "T", exclude: ["x", "y"], sources: ["s"] },
    ]);
  });

  it("follows constants, sums and later assignments", () => {
    const { targets } = readManifest(`
      let name = "Shop"
      let docs: [String] = ["README.md"]
      let library: Target = .target(name: name)
      library.path = "Sources"
      library.exclude = docs +
        ["Old.swift"]
      package.targets.append(.testTarget(name: name + "Tests"))`);
    expect(targets).toMatchObject([
      { name: "Shop", path: "Sources", exclude: ["README.md", "Old.swift"] },
      { name: "ShopTests", path: undefined },
    ]);
  });

  it("excludes only what every platform excludes", () => {
    const text = `#if os(Linux)\nlet out = ["a"]\n#else\nlet out = ["a", "b"]\n#endif\nlet t = Target.testTarget(name: "T", exclude: out)`;
    expect(readManifest(text).targets[0]?.exclude).toEqual(["a"]);
  });

  it.each(['name: "\\($0)Tests"', "name: $0", 'name: "A", path: folder(for: "A")'])(
    "knows that %s is computed",
    (args) => {
      const text = manifest(`.target(name: "Shop")] + names.map { .testTarget(${args}) } + [`);
      expect(readManifest(text)).toMatchObject({ isComputed: true, targets: [{ name: "Shop" }] });
    },
  );

  it("finds products, local packages and imported test targets", () => {
    const rest =
      ', products: [.library(name: "L", targets: ["A"])], dependencies: [.package(path: "../Kit")]';
    expect(
      readManifest(
        manifest('.testTarget(name: "B"), .testTarget(name: "C", dependencies: ["B"])', "5.9", rest),
      ),
    ).toMatchObject({
      productTargets: ["A"],
      localPackages: ["../Kit"],
      targets: [{ isImported: true }, { isImported: false }],
    });
  });
});

describe("strict concurrency", () => {
  const target = (settings: string): string => `.testTarget(name: "T", swiftSettings: ${settings})`;
  it.each([
    [false, manifest(target("[]"))],
    [true, manifest(target("[]"), "6.0")],
    [false, manifest(target("[]"), "6.0", ", swiftLanguageModes: [.v5]")],
    [true, manifest(target("[]"), "5.9", ', swiftLanguageVersions: [.v5, .version("6")]')],
    [false, manifest(target("[.swiftLanguageMode(.v5)]"), "6.0")],
    [true, manifest(target("[.swiftLanguageMode(.v6)]"), "6.0", ", swiftLanguageModes: [.v5]")],
    [false, manifest(target('[.enableExperimentalFeature("StrictConcurrency=targeted")]'))],
    [
      true,
      `${manifest(target("strict"))}var strict: [SwiftSetting] { [.enableUpcomingFeature("StrictConcurrency")] }`,
    ],
    [
      true,
      `${manifest(target("[]"))}for t in package.targets {\n t.swiftSettings = [.enableExperimentalFeature("StrictConcurrency")]\n}`,
    ],
  ])("is %s for %s", (expected, text) => {
    expect(readManifest(text).targets[0]?.settings.isStrictlyConcurrent).toBe(expected);
  });
});

describe("checks of isolation at run time", () => {
  it.each([
    [true, "[]"],
    [false, '[.swiftLanguageMode(.v5), .enableExperimentalFeature("StrictConcurrency")]'],
    [true, '[.swiftLanguageMode(.v5), .enableUpcomingFeature("DynamicActorIsolation")]'],
  ])("are %s for %s", (expected, settings) => {
    const text = manifest(`.testTarget(name: "T", swiftSettings: ${settings})`, "6.0");
    expect(readManifest(text).targets[0]?.settings.checksIsolation).toBe(expected);
  });
});

describe("build settings", () => {
  const both = '.enableUpcomingFeature("MemberImportVisibility"), .defaultIsolation(MainActor.self)';
  const target = (settings: string): string =>
    manifest(`.testTarget(name: "T", swiftSettings: ${settings})`, "6.2");
  it.each([
    target(`[${both}]`),
    `let shared: [SwiftSetting] = [${both}]\n${target("shared + []")}`,
    `${target("nil")}for target in package.targets {\n var all = target.swiftSettings ?? []\n all.append(contentsOf: [${both}])\n target.swiftSettings = all\n}`,
    `${target("[]")}package.targets.forEach { $0.swiftSettings?.append(contentsOf: [${both}]) }`,
    `${target(".modern")}extension [SwiftSetting] { static var modern: Self { [${both}] } }`,
    target(
      '["MemberImportVisibility"].map { .enableUpcomingFeature($0) } + [.defaultIsolation(MainActor.self)]',
    ),
    target(
      '[.unsafeFlags(["-Xfrontend", "-default-isolation", "-Xfrontend", "MainActor", "-enable-upcoming-feature", "MemberImportVisibility"])]',
    ),
  ])("are read from %s", (text) => {
    expect(readManifest(text).targets[0]?.settings).toMatchObject({
      isMainActorByDefault: true,
      features: ["MemberImportVisibility"],
    });
  });

  it("of one target are not another's", () => {
    const text = manifest(
      `.target(name: "A", swiftSettings: [${both}]), .target(name: "B", swiftSettings: [.defaultIsolation(nil)])`,
    );
    expect(readManifest(text).targets[1]?.settings).toMatchObject({
      isMainActorByDefault: false,
      features: [],
    });
  });

  it("of a target that a function makes hold for the targets that are computed", () => {
    const text = `func module(_ name: String) -> Target { .target(name: name, swiftSettings: [${both}]) }`;
    expect(readManifest(text).settings.isMainActorByDefault).toBe(true);
  });

  it("have the package's platforms", () => {
    const text = manifest(
      '.target(name: "A")',
      "5.9",
      ', platforms: [.iOS(.v15), .macOS(.v10_15), .tvOS("16.4")]',
    );
    expect(readManifest(text).targets[0]?.settings.deploymentTargets).toEqual({
      iOS: "15.0",
      macOS: "10.15",
      tvOS: "16.4",
    });
  });
});

it("leaves a target to the folders while one of its labels has no value", () => {
  expect(readManifest(manifest('.target(name: "A", swiftSettings:)'))).toMatchObject({ isComputed: true });
});

it("reads any sequence of tokens, or calls it a syntax error", () => {
  const { code } = fc.letrec<{ code: string }>((tie) => ({
    code: fc
      .array(
        fc.oneof(
          { maxDepth: 3 },
          fc.constantFrom(
            "let a",
            "a",
            "=",
            "+",
            "+=",
            ",",
            "\n",
            '"x"',
            ".",
            ":",
            "?",
            ".append",
            "p.targets",
            "name:",
            "exclude:",
            "swiftSettings:",
            "swiftLanguageModes",
            "\n#if A\n",
          ),
          fc
            .tuple(fc.constantFrom("[]", "()", "{}", ".testTarget()", '.target(name: "t", )'), tie("code"))
            .map(([pair, inner]) => pair.slice(0, -1) + inner + pair.slice(-1)),
        ),
        { maxLength: 8 },
      )
      .map((parts) => parts.join(" ")),
  }));
  const isRead = fc.property(code, (text) => {
    try {
      return readManifest(text).targets.every(({ name }) => name !== "");
    } catch (error) {
      return error instanceof SwiftSyntaxError;
    }
  });
  fc.assert(isRead, { seed: 1, numRuns: 3000 });
});
