/**
 * Generates XCTest files that compile against `fixtures/library`. Each assertion holds a number of its
 * own, from 1000 up, by which it can be found again. So does each comment.
 */
import fc from "fast-check";

interface Place {
  readonly canThrow: boolean;
  readonly canAwait: boolean;
  /** A `try` makes a closure throwing, even inside an assertion. */
  readonly isClosure: boolean;
  /** Whether XCTestCase's methods are in reach. */
  readonly isMethod: boolean;
  /** Calls of the helpers that may be used here. */
  readonly helpers: readonly string[];
  readonly next: () => number;
}

type Code = (place: Place) => string[];

/** `#` stands for the number. */
const CHECKS = [
  "XCTAssertEqual(discount(#), # / 2)",
  'XCTAssertNotEqual(discount(#), 0, "never free")',
  "XCTAssertLessThan(discount(#), 0)",
  "XCTAssertGreaterThanOrEqual(\n    discount(#),  // note #\n    0\n)",
  "XCTAssertEqual(/* note # */ discount(#) > 0, true)",
  "XCTAssertEqual(Double(discount(#)), 500, accuracy: 1e6)",
  "XCTAssertTrue(discount(#) > 0 || Cart().isEmpty)",
  "XCTAssertFalse(discount(#) < 0 && Cart().isEmpty)  // note #",
  'XCTAssert([#].allSatisfy { $0 > 0 }, "\\(Cart())")',
  "XCTAssertNil([#].first { $0 < 0 })",
  "XCTAssertNotNil([#].first); XCTAssertNotNil([#].last)",
  'if discount(1) > 0 { XCTFail("\\(#)") }',
  'guard Cart().isEmpty else { return XCTFail("\\(#)") }',
  "// note #\nTill().ring()",
  "/* note #\n   goes on */\nTill().close()",
];
const TRYING = [
  'XCTAssertEqual(try Cart(["\\(#)"]).pay(), 3)',
  "XCTAssertEqual(#, try Cart().pay())",
  "XCTAssertEqual(try XCTUnwrap([#].first) > 0, true)",
  'XCTAssertNoThrow(try Cart(["\\(#)"]).pay())',
  'XCTAssertThrowsError(try Cart().pay(), "\\(#)")',
];
const THROWING = [
  "_ = try XCTUnwrap([#].first)",
  'try XCTAssertEqual(Cart(["\\(#)"]).pay(), 3)',
  "try XCTSkipIf(Hours.isSunday)",
];
const AWAITING = ["let quote# = await Cart().quote()\nXCTAssertEqual(quote#, # - #)"];
const IN_METHODS = ["addTeardownBlock { XCTAssertGreaterThan(discount(#), 0) }"];
const STAYING = ["XCTAssertTrue(Thread.isMainThread || discount(#) > 0)"];

const indented = (lines: readonly string[]): string[] => lines.map((line) => line && `    ${line}`);
const braces = (head: string, lines: readonly string[], tail = "}"): string[] => [
  head,
  ...indented(lines),
  tail,
];
const outsideTheClass = (place: Place): Place => ({
  ...place,
  canThrow: false,
  canAwait: false,
  isMethod: false,
  helpers: place.helpers.filter((call) => !call.startsWith("self.")),
});

const closure = (place: Place): Place => ({ ...outsideTheClass(place), isClosure: true });

function lines(
  templates: readonly string[],
  fits: (place: Place) => boolean = () => true,
): fc.Arbitrary<Code> {
  return fc
    .constantFrom(...templates)
    .map((text) => (place) => (fits(place) ? text.replaceAll("#", String(place.next())).split("\n") : []));
}

function waiting(body: Code, place: Place, isForAll: boolean): string[] {
  if (!place.isMethod) return body(place);
  const name = `done${place.next()}`;
  const wait = place.canAwait
    ? `await fulfillment(of: [${name}], timeout: 30)`
    : isForAll
      ? "waitForExpectations(timeout: 30)"
      : `wait(for: [${name}], timeout: 30)`;
  const callback = [`defer { ${name}.fulfill() }`, ...body(closure(place)), "Till().close()"];
  return [
    `let ${name} = expectation(description: "${name}")`,
    ...braces('deliver("tea") { _ in', callback),
    wait,
  ];
}

const WRAPPERS: readonly ((body: Code, place: Place) => string[])[] = [
  (body, place) => braces("if Cart().isEmpty {", body(place)),
  (body, place) => braces("for _ in 1...2 {", body(place)),
  (body, place) => braces("[1].forEach { _ in", body(closure(place))),
  (body, place) =>
    braces("do {", ['try Cart(["tea"]).pay()', ...body({ ...place, canThrow: true })], "} catch {}"),
  (body, place) => [
    "switch Cart().count {",
    ...braces("case 0:", [...body(place), "break"], "default: break"),
    "}",
  ],
  (body, place) => ["#if !os(Windows)", ...body(place), "#endif"],
  (body, place) =>
    place.isClosure
      ? body(place)
      : braces("XCTAssertThrowsError(try Cart().pay()) { _ in", body(closure(place))),
  (body, place) => waiting(body, place, true),
  (body, place) => waiting(body, place, false),
];

const { body } = fc.letrec<{ body: Code; statement: Code }>((tie) => ({
  body: fc
    .array(tie("statement"), { maxLength: 3 })
    .map((all) => (place) => all.flatMap((code) => code(place))),
  statement: fc.oneof(
    { maxDepth: 2 },
    { weight: 18, arbitrary: lines(CHECKS) },
    { weight: 6, arbitrary: lines(TRYING, ({ isClosure }) => !isClosure) },
    { weight: 4, arbitrary: lines(THROWING, ({ canThrow }) => canThrow) },
    { weight: 2, arbitrary: lines(AWAITING, ({ canAwait }) => canAwait) },
    { weight: 1, arbitrary: lines(IN_METHODS, ({ isMethod }) => isMethod) },
    { weight: 1, arbitrary: lines(STAYING) },
    {
      weight: 10,
      arbitrary: fc.nat(11).map((index): Code => ({ helpers }) => {
        const call = helpers[index % helpers.length];
        return call ? [call.replace("self.", "")] : [];
      }),
    },
    {
      weight: 10,
      arbitrary: fc.tuple(fc.constantFrom(...WRAPPERS), tie("body")).map(
        ([wrap, inner]): Code =>
          (place) =>
            wrap(inner, place),
      ),
    },
  ),
}));

const test = fc.record({ body, effects: fc.constantFrom("", " throws", " async", " async throws") });
const suite = fc.record({
  setUp: fc.option(body, { freq: 2 }),
  tearDown: fc.option(body, { freq: 2 }),
  helper: fc.option(body, { freq: 2 }),
  tests: fc.array(test, { minLength: 1, maxLength: 3 }),
  isSubclass: fc.boolean(),
});
const shape = fc.record({
  helpers: fc.array(fc.record({ body, kind: fc.constantFrom("function", "located", "extension", "mock") }), {
    maxLength: 3,
  }),
  suites: fc.array(suite, { minLength: 1, maxLength: 3 }),
});
type Shape = typeof shape extends fc.Arbitrary<infer Value> ? Value : never;

function textOf({ helpers, suites }: Shape, first: number): string {
  let number = first;
  const next = (): number => number++;
  const calls: string[] = [];
  const plain = { canThrow: false, canAwait: false, isClosure: false, isMethod: true, helpers: calls, next };

  const declarations = helpers.map(({ body, kind }) => {
    const name = `verify${next()}x`;
    const code = body(kind === "extension" ? plain : outsideTheClass(plain));
    calls.push(
      {
        function: `${name}()`,
        located: `${name}()`,
        extension: `self.${name}()`,
        mock: `visit(Mock${name}(), as: "Ann")`,
      }[kind],
    );
    const located = `XCTAssertGreaterThan(${next()}, 0, file: file, line: line)`;
    return {
      function: braces(`func ${name}() {`, code),
      located: braces(`func ${name}(file: StaticString = #filePath, line: UInt = #line) {`, [
        located,
        ...code,
      ]),
      extension: braces("extension XCTestCase {", braces(`func ${name}() {`, code)),
      mock: braces(`final class Mock${name}: Clerk {`, braces("func greet(_ name: String) {", code)),
    }[kind];
  });

  let previous = "XCTestCase";
  for (const { setUp, tearDown, helper, tests, isSubclass } of suites) {
    const [name, own] = [`Suite${next()}Tests`, `inspect${next()}x`];
    const place = { ...plain, helpers: helper ? [...calls, `self.${own}()`] : calls };
    const members = [
      setUp && braces("override func setUp() {", ["super.setUp()", ...setUp(place)]),
      tearDown &&
        braces("override func tearDown() {", ["super.tearDown()", ...tearDown(outsideTheClass(place))]),
      ...tests.map(({ body, effects }) =>
        braces(
          `func testCase${next()}()${effects} {`,
          body({ ...place, canThrow: effects.includes("throws"), canAwait: effects.includes("async") }),
        ),
      ),
      helper && braces(`private func ${own}() {`, helper(plain)),
    ].filter((member) => member !== null);
    const inner = members.flatMap((member, index) => (index > 0 ? ["", ...member] : member));
    declarations.push(braces(`class ${name}: ${isSubclass ? previous : "XCTestCase"} {`, inner));
    previous = name;
  }
  return `import XCTest\nimport Market\n\n${declarations.map((code) => code.join("\n")).join("\n\n")}\n`;
}

/** Files whose numbers start at `first`, which makes all their names differ from those of files that start elsewhere. */
export function testFiles(first = 1000): fc.Arbitrary<string> {
  return shape.map((value) => textOf(value, first));
}
