/** However a nested type is named, the test reaches it. `D` cannot move, so a test that reaches it stays. */
import { expect, it } from "vitest";
import { decisions } from "../target.js";

const D = "struct D { init() { XCTAssertTrue(Thread.isMainThread) } }";

async function decisionFor(value: string, declarations: string) {
  return (await decisions([`class A: XCTestCase { func testA() { _ = ${value} } }`, declarations]))[
    "A.testA"
  ];
}

it.each([
  ["X.D()", `enum X { ${D} }`],
  ["X.Y.D()", `enum X { enum Y { ${D} } }`],
  ["X.Y.Z.D()", `enum X { enum Y { enum Z { ${D} } } }`],
  ["X.Y.D.init()", `enum X { enum Y { ${D} } }`],
  ["Al.D()", `enum X { ${D} }\ntypealias Al = X`],
  ["X.Al.D()", `enum X { typealias Al = Y }\nenum Y { ${D} }`],
  ["Sub.D()", `class X { ${D} }\nclass Sub: X {}`],
  ["X<Int>.D()", `enum X<T> { ${D} }`],
  ["Cart.D()", `extension Cart { ${D} }`],
  ["Cart.Item.D()", `extension Cart.Item { ${D} }`],
  ["Market.Cart.D()", `extension Cart { ${D} }`],
  ["Cart.D()", `extension Market.Cart { ${D} }`],
  ["[Int].D()", `extension Array { ${D} }`],
  ["MarketTests.X.D()", `enum X { ${D} }`],
  ["Self.D()", `extension A { ${D} }`],
  ["A.D()", `extension A { ${D} }`],
  ["X.go()", `enum X { enum Y { ${D} }\nstatic func go() { _ = Y.D() } }`],
  ["X.go()", `enum X { ${D}\nstatic func go() { _ = Self.D() } }`],
  ["S.go()", `class X { ${D} }\nclass S: X { static func go() { _ = D() } }`],
  ["S.go()", `protocol P { typealias E = D }\n${D}\nstruct S: P { static func go() { _ = E() } }`],
  ["S.E()", `protocol P { typealias E = D }\n${D}\nstruct S: P {}`],
  ["X.Y.make()", `enum X { enum Y { static func make() { XCTAssertTrue(Thread.isMainThread) } } }`],
  ["X.Y.E()", `enum X { enum Y { typealias E = D } }\n${D}`],
  ["x.go()", `enum X { ${D}\nstruct Y {} }\nextension X.Y { func go() { _ = D() } }\nlet x = X.Y()`],
  ["Sub().go()", `extension Till { ${D} }\nclass Sub: LoudTill { func go() { _ = D() } }`],
  ["X<Int>.Y.D()", `enum Y { struct D {} }\nenum X<T> { enum Y { ${D} } }`],
  ["Al.D()", `struct D {}\nenum X { ${D} }\ntypealias Al = X`],
  ["Al.Y.D()", `enum Y { struct D {} }\nenum X { enum Y { ${D} } }\ntypealias Al = X`],
  [
    "Z().run()",
    `${D}\nenum X<T> { class B { func go() { _ = D() } } }\nclass Z: X<Int>.B { func run() { go() } }`,
  ],
  ["library(Z.self)", `enum Z: Plugin { ${D} }`],
])("follows %s (case %#)", async (value, declarations) => {
  expect(await decisionFor(value, declarations)).toBe("main-thread");
});

it.each([
  ["X.Y.D()", `enum X { enum Y { struct D {} } }\nenum Z { ${D} }`],
  ["Cart.D()", `class B: XCTestCase { ${D} }`],
])("does not take %s for a namesake", async (value, declarations) => {
  expect(await decisionFor(value, declarations)).toBe("moved");
});
