import { describe, expect, it } from "vitest";
import { migrated } from "../migrated.js";

const WRITE = "Hours.opening = 8";

function suite(body: string, comment = ""): string {
  return `import XCTest
import Shop

final class HoursTests: XCTestCase {
    ${comment}
    func testOpens() {
        ${body}
    }
}
`;
}

async function notesOf(targets: Record<string, string>, options = {}): Promise<string[]> {
  const declared = Object.keys(targets).map((name) => `.testTarget(name: "${name}", dependencies: ["Shop"])`);
  const files = {
    "Package.swift": `// swift-tools-version:5.9
import PackageDescription

let package = Package(name: "Shop", targets: [.target(name: "Shop"), ${declared.join(", ")}])
`,
    "Sources/Shop/Hours.swift": "public enum Hours { public static var opening = 9, closing = 17 }\n",
    ...Object.fromEntries(Object.entries(targets).map(([name, text]) => [`Tests/${name}/Tests.swift`, text])),
  };
  const { findings } = await migrated(files, options);
  return findings
    .filter(({ message }) => message.includes("So do tests in"))
    .map(({ file, line, message }) => `${file.split("/").at(-2)}:${line} ${message}`);
}

describe("state that several targets change", () => {
  it.each([
    [WRITE, "Hours.opening"],
    ['setenv("A", "b", 1)', "the environment"],
  ])("is reported in each of them for %s", async (body, state) => {
    const note = (other: string): string =>
      `testOpens() changes ${state}. So do tests in ${other}, which no trait can keep apart from these.`;
    expect(await notesOf({ A: suite(body), B: suite(body) })).toEqual([
      `A:6 ${note("B")}`,
      `B:6 ${note("A")}`,
    ]);
  });

  it.each([
    ["A B C", "B and C"],
    ["A B C D", "B, C and D"],
    ["A B C D E F", "B, C and 3 more targets"],
  ])("names the others among %s as %s", async (names, listed) => {
    const [note] = await notesOf(Object.fromEntries(names.split(" ").map((name) => [name, suite(WRITE)])));
    expect(note).toContain(`So do tests in ${listed}, which`);
  });

  it("counts a test that was written for Swift Testing, where another target has tests to move", async () => {
    const mixed = `${suite("")}\n@Test func opens() { ${WRITE} }\n`;
    expect(await notesOf({ A: suite(WRITE), B: `import Testing\n${mixed}` })).toEqual([
      expect.stringMatching(/^A:6 .* in B,/),
    ]);
  });

  it.each([
    ["other state", suite("Hours.closing = 8")],
    ["it in a test that stays in XCTest", suite(WRITE, "// xctest-migrate:keep")],
  ])("is not reported where the other target changes %s", async (_, other) => {
    expect(await notesOf({ A: suite(WRITE), B: other })).toEqual([]);
  });

  it("is not looked for under --serialized never", async () => {
    expect(await notesOf({ A: suite(WRITE), B: suite(WRITE) }, { serialized: "never" })).toEqual([]);
  });
});
