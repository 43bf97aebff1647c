/** No valid Swift is meant to be rewritten wrongly, so here the syntax check is made to refuse some. */
import { expect, it, vi } from "vitest";
import { checkSyntax } from "../../src/syntax/parse.js";
import { SwiftSyntaxError } from "../../src/syntax/tree.js";
import { decisions, migratedTarget } from "../target.js";

vi.mock(import("../../src/syntax/parse.js"), { spy: true });

function refuse(isRefused: (text: string) => boolean) {
  vi.mocked(checkSyntax).mockImplementation((text) => {
    if (isRefused(text)) throw new SwiftSyntaxError("refused", 0);
  });
}

const FILES = [
  "func check() { XCTAssertTrue(true) }\nclass A: XCTestCase { func testA() { check() } }",
  "class B: XCTestCase { func testB() { check() } }",
  "class C: XCTestCase { func testC() { XCTAssertTrue(true) } }",
];

it("keeps the tests of a file whose rewrite fails, and those that need its helpers", async () => {
  refuse((text) => text.includes("func check"));
  expect(await decisions(FILES)).toEqual({
    "A.testA": "rewrite-failed",
    "B.testB": "rewrite-failed",
    "C.testC": "moved",
  });
});

it("leaves that file as it is, and says why", async () => {
  refuse((text) => text.includes("func check"));
  const { files, report } = await migratedTarget(FILES);
  expect(files["Tests/MarketTests/0.swift"]).toBe(`import XCTest\nimport Market\n${FILES[0]}\n`);
  expect(report).toContain("whose rewrite failed (refused, at `import");
});

it("comes to an end when every rewrite fails", async () => {
  refuse(() => true);
  const { summary } = await migratedTarget([...FILES, "let unused = 1"]);
  expect(summary).toMatchObject({ moved: 0, filesChanged: 0 });
});
