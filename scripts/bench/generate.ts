/** Writes a Swift package of any size, with the usual mix of set-up, helpers, base classes and expectations. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const LAYOUTS = ["many targets", "one target", "one file"] as const;
export type Layout = (typeof LAYOUTS)[number];

const SUITES_PER_TARGET = 25;
const IMPORTS = "import XCTest\n@testable import Shop\n";

const LIBRARY = `public final class Cart {
    public static var currency = "EUR"
    public private(set) var items: [String] = []
    public var total: Double { Double(items.count) }

    public init() {}
    public func add(_ item: String) { items.append(item) }
    public func remove(at index: Int) throws { items.remove(at: index) }
    public func label() -> String { Cart.currency }
    public func pay(completion: @escaping (Bool) -> Void) { completion(true) }
}
`;

/** What all the suites of a target lean on. */
const SHARED = `
class ShopTestCase: XCTestCase {
    var cart: Cart!

    override func setUp() {
        super.setUp()
        cart = Cart()
    }
}

func assertHolds(_ cart: Cart, _ count: Int, file: StaticString = #filePath, line: UInt = #line) {
    XCTAssertEqual(cart.items.count, count, file: file, line: line)
}
`;

/** One suite in ten has a test that must stay, and one in ten changes state that others read. */
function unusualTest(number: number): string {
  if (number % 10 === 3)
    return `\n    func testSpeed() {\n        measure { cart.add("tea") }\n        assertHolds(cart, 10)\n    }\n`;
  if (number % 10 !== 7) return "";
  return `\n    func testCurrency() {\n        Cart.currency = "USD"\n        XCTAssertEqual(cart.label(), "USD")\n    }\n`;
}

function suite(number: number): string {
  return `
final class PaymentRecorder${number} {
    private(set) var results: [Bool] = []

    func record(_ result: Bool) {
        results.append(result)
    }
}

func assertReceipt${number}(of cart: Cart, contains item: String, file: StaticString = #filePath, line: UInt = #line) {
    XCTAssertTrue(cart.items.contains(item), "The receipt lacks \\(item)", file: file, line: line)
}

class Checkout${number}TestCase: ShopTestCase {
    func fillCart(with items: [String]) {
        for item in items {
            cart.add(item)
        }
        assertHolds(cart, items.count)
    }
}

/// Covers what a customer does between choosing an item and paying for it.
final class Checkout${number}Tests: Checkout${number}TestCase {
    private var recorder: PaymentRecorder${number}!

    override func setUp() {
        super.setUp()
        recorder = PaymentRecorder${number}()
    }

    override func tearDown() {
        recorder = nil
        super.tearDown()
    }

    func testAddingAnItemPutsItOnTheReceipt() throws {
        // Given a cart with one item
        fillCart(with: ["green tea ${number}"])

        // Then the receipt names it
        let firstItem = try XCTUnwrap(cart.items.first)
        XCTAssertEqual(firstItem, "green tea ${number}")
        XCTAssertFalse(cart.items.isEmpty, "The cart should no longer be empty")
        assertReceipt${number}(of: cart, contains: firstItem)
    }

    func testTheTotalFollowsTheNumberOfItems() {
        fillCart(with: ["green tea", "black tea", "oolong"])
        XCTAssertEqual(cart.total, 3.0, accuracy: 0.001)
        XCTAssertGreaterThan(cart.items.count, ${number % 3})
        XCTAssertNotNil(cart.items.first { $0.hasPrefix("black") })
    }

    func testRemovingFromAnEmptyCartThrows() {
        XCTAssertThrowsError(try cart.remove(at: ${number})) { error in
            XCTAssertFalse(error.localizedDescription.isEmpty)
        }
    }

    func testPayingCallsTheCompletionHandler() {
        let paymentFinished = expectation(description: "The payment has finished")
        cart.pay { result in
            self.recorder.record(result)
            paymentFinished.fulfill()
        }
        wait(for: [paymentFinished], timeout: 1)
        XCTAssertEqual(recorder.results, [true])
    }
${unusualTest(number)}}
`;
}

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function writeTarget(folder: string, numbers: readonly number[], isOneFile: boolean): void {
  if (isOneFile) return write(join(folder, "AllTests.swift"), IMPORTS + SHARED + numbers.map(suite).join(""));
  write(join(folder, "ShopTestCase.swift"), IMPORTS + SHARED);
  for (const number of numbers) write(join(folder, `Checkout${number}Tests.swift`), IMPORTS + suite(number));
}

export function generatePackage(folder: string, megabytes: number, layout: Layout): void {
  const count = Math.ceil((megabytes * 1e6) / suite(1000).length);
  const numbers = Array.from({ length: count }, (_, number) => number);
  const size = layout === "many targets" ? SUITES_PER_TARGET : count;
  const targets = ['.target(name: "Shop")'];
  for (let first = 0; first < count; first += size) {
    const name = `Shop${first / size}Tests`;
    targets.push(`.testTarget(name: "${name}", dependencies: ["Shop"])`);
    writeTarget(join(folder, "Tests", name), numbers.slice(first, first + size), layout === "one file");
  }
  write(join(folder, "Sources/Shop/Cart.swift"), LIBRARY);
  write(
    join(folder, "Package.swift"),
    `// swift-tools-version:5.9
import PackageDescription

let package = Package(name: "Shop", targets: [
    ${targets.join(",\n    ")},
])
`,
  );
}
