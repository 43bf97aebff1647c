/** Test files that grow in one way only. */

function times(count: number, text: (number: number) => string): string {
  return Array.from({ length: count }, (_, number) => text(number)).join("");
}

function oneTest(body: string): string {
  return `import XCTest

final class LongTests: XCTestCase {
    func testAll() throws {
        var items = [1, 2, 3]
${body}        items.removeAll()
    }
}
`;
}

function layer(number: number): string {
  return `
class Layer${number + 1}: Layer${number} {
    var value${number} = 0

    override func setUp() {
        super.setUp()
        value${number} = 1
    }

    override func tearDown() {
        value${number} = 0
        super.tearDown()
    }

    func check${number}() {
        XCTAssertEqual(value${number}, 1)
    }
}
`;
}

function expectation(number: number): string {
  return `        let done${number} = expectation(description: "step ${number}")
        DispatchQueue.global().async { done${number}.fulfill() }
`;
}

function guard(number: number): string {
  return `        guard let item${number} = items.first else {
            XCTFail("no item")
            return
        }
        XCTAssertEqual(item${number}, 1)
`;
}

interface Series {
  readonly name: string;
  /** Of the smaller file. */
  readonly count: number;
  readonly textFor: (count: number) => string;
}

export const SERIES: readonly Series[] = [
  {
    name: "depth of inheritance",
    count: 20,
    textFor: (count) => `import XCTest

class Layer0: XCTestCase {}
${times(count, layer)}
final class TopTests: Layer${count} {
    func testEnds() {
        check0()
        check${count - 1}()
    }
}
`,
  },
  {
    name: "expectations, a wait for each",
    count: 400,
    textFor: (count) =>
      oneTest(
        times(count, (number) => `${expectation(number)}        wait(for: [done${number}], timeout: 1)\n`),
      ),
  },
  {
    name: "expectations, one wait",
    count: 400,
    textFor: (count) => oneTest(`${times(count, expectation)}        waitForExpectations(timeout: 1)\n`),
  },
  {
    name: "teardown blocks",
    count: 400,
    textFor: (count) => oneTest(times(count, (number) => `        addTeardownBlock { print(${number}) }\n`)),
  },
  { name: "guards", count: 400, textFor: (count) => oneTest(times(count, guard)) },
];
