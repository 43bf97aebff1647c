/**
 * For each reason to keep a test, code that stays and the change that frees it, as a diff. A line such as
 * `// Checks.swift` starts another file, and one with `$` is the command.
 */
import type { ReasonId } from "../analysis/reasons.js";

export type ExampleId = ReasonId | "test-filter";

/** A class with one test. Each line of `body` starts with a space, `-` or `+`. */
function test(body: string, effects = ""): string {
  const lines = body.replace(/^./gm, "$&        ");
  const signature = (mark: string, added: string): string => `${mark}    func testPays()${added} {`;
  const head = effects ? `${signature("-", "")}\n${signature("+", ` ${effects}`)}` : signature(" ", "");
  return ` final class CartTests: XCTestCase {\n${head}${lines}\n     }\n }`;
}

function spec(body: string): string {
  const lines = body.replace(/^./gm, "$&        ");
  return ` import Quick\n final class CartSpec: QuickSpec {\n     override class func spec() {${lines}\n     }\n }`;
}

export const KEPT_EXAMPLES: Partial<Readonly<Record<ExampleId, string>>> = {
  performance: ` final class CartTests: XCTestCase {
     func testPays() {
         XCTAssertEqual(total(), 3)
+    }
+
+    func testPaysQuickly() {
         measure { _ = total() }
     }
 }`,

  "other-thread": ` final class CartTests: XCTestCase {
     func testPays() async throws {
-        let total = try await Task.detached {
-            let receipt = try XCTUnwrap(await pay())
-            return receipt.total
-        }.value
-        XCTAssertEqual(total, 3)
+        let receipt = await Task.detached { await pay() }.value
+        XCTAssertEqual(try XCTUnwrap(receipt).total, 3)
     }
 }`,

  "test-order": ` final class CartTests: XCTestCase {
     nonisolated(unsafe) static var items: [String] = []

     func testAdds() {
         Self.items.append("tea")
     }

     func testPays() {
+        Self.items = ["tea"]
         XCTAssertEqual(Self.items.count, 1)
     }
 }`,

  "line-distance": test(`
+let line = #line + 1
 let receipt = Receipt()
 XCTAssertThrowsError(try pay()) { XCTAssertTrue($0 is Declined) }
-XCTAssertEqual(receipt.line, #line - 2)
+XCTAssertEqual(receipt.line, line)`),

  "line-number": ` final class CartTests: XCTestCase {
     func currentLine(line: Int = #line) -> Int { line }
 
     func testPays() {
-        XCTAssertEqual(currentLine(), 6)
+        XCTAssertEqual(currentLine(), #line)
     }
 }`,

  "shared-state": ` import Testing

 nonisolated(unsafe) var currency = "EUR"

-@Test func paysInPounds() { currency = "GBP" }
+struct PoundTests {
+    @Test func paysInPounds() { currency = "GBP" }
+}

${test(`
 currency = "USD"`)}`,

  "ui-test": test(`
 XCUIApplication().launch()`),

  "keep-comment": `-// xctest-migrate:keep a release script runs it by name
${test(`
 XCTAssertEqual(total(), 3)`)}`,

  "unknown-api": test(`
 XCTAssertEqual(total(), 3)
-XCTAssertEqual(testRun?.failureCount, 0)`),

  "xctest-only-helper": `-import XCTVapor
${test(`
-XCTAssertContains(menu(), "tea")
+XCTAssertTrue(menu().contains("tea"))`)}`,

  "base-class": `-import CompanyTestKit
-final class CartTests: CompanyTestCase {
+final class CartTests: XCTestCase {
     func testPays() { XCTAssertEqual(total(), 3) }
 }`,

  "objective-c": ` class PricedCase: XCTestCase {
     @objc func price() -> Int { 1 }
 }
 final class SaleTests: PricedCase {
     func testPays() { XCTAssertEqual(price(), 2) }
-}
-extension SaleTests {
     override func price() -> Int { 2 }
 }`,

  "outside-paths": `-$ xctest-migrate Tests/ShopTests/CartTests.swift
+$ xctest-migrate Tests
${test(`
 assertEven(total())`)}
 // Checks.swift
 func assertEven(_ number: Int) { XCTAssertEqual(number % 2, 0) }`,

  "other-runner": `${test(`
 XCTAssertEqual(total(), 3)`)}
 // project.yml
 targets:
   ShopTests: { type: bundle.unit-test, sources: [Tests] }
-  AllTests: { type: tool, sources: [Tests, Runner] }`,

  "test-filter": `${test(`
 XCTAssertEqual(total(), 3)`)}
 // ci.sh
-xcodebuild test -only-testing:ShopTests/CartTests/testPays
+xcodebuild test -only-testing:'ShopTests/CartTests/pays()'`,

  "unreadable-file": `${test(`
 assertEven(total())`)}
 // Checks.swift
 func assertEven(_ number: Int) {
     XCTAssertEqual(number % 2, 0)
+}`,

  "shared-helper": ` extension Cart: CustomStringConvertible {
     public var description: String {
-        XCTAssertFalse(isEmpty)
         return "cart"
     }
 }
 final class CartTests: XCTestCase {
     func testPays() { XCTAssertEqual(Cart().description, "cart") }
     func testPaysQuickly() { measure { _ = Cart().description } }
 }`,

  "shared-class": `-func countSale() { CartTests.sales += 1 }
+var sales = 0
+func countSale() { sales += 1 }
 final class CartTests: XCTestCase {
-    static var sales = 0
     func testPays() {
         countSale()
-        XCTAssertGreaterThan(Self.sales, 0)
+        XCTAssertGreaterThan(sales, 0)
     }
     func testPaysQuickly() { measure { countSale() } }
 }`,

  "whole-class": ` $ xctest-migrate --whole-classes
 final class CartTests: XCTestCase {
     func testPays() { XCTAssertEqual(total(), 3) }
+}
+final class CartSpeedTests: XCTestCase {
     func testPaysQuickly() { measure { _ = total() } }
 }`,

  "run-loop": test(`
 let rang = expectation(description: "rang")
-RunLoop.main.perform { rang.fulfill() }
+DispatchQueue.main.async { rang.fulfill() }
 wait(for: [rang], timeout: 1)`),

  "main-thread": `+@MainActor
${test(`
-XCTAssertTrue(Thread.isMainThread)
+MainActor.assertIsolated()`)}`,

  signal: test(`
 let (process, input) = (Process(), Pipe())
 start(process, reading: input)
-process.terminate()
+input.fileHandleForWriting.closeFile()
 process.waitUntilExit()`),

  relaunch: test(`
-let program = URL(fileURLWithPath: CommandLine.arguments[0])
-let child = try Process.run(program, arguments: ["ShopTests.CartTests/testOverdraws"])
-child.waitUntilExit()
-XCTAssertEqual(child.terminationReason, .uncaughtSignal)
+XCTAssertFalse(Till().canPay(1))`),

  "polling-expectation": test(`
 let isOpen = NSPredicate { _, _ in Till().isOpen }
-let opened = XCTNSPredicateExpectation(predicate: isOpen, object: nil)
-opened.handler = { Till().balance == 0 }
+let opened = expectation(for: isOpen, evaluatedWith: nil) { Till().balance == 0 }
 wait(for: [opened], timeout: 1)`),

  "unwaited-expectation": ` import Support
 final class CartTests: XCTestCase {
     func testPays() async { await ringing()() }
 }
 // Tests/Support/Ringing.swift
 extension XCTestCase {
     public func ringing() -> () async -> Void {
-        let rang = expectation(description: "rang")
+        let rang = XCTestExpectation(description: "rang")
         rang.fulfill()
         return { await self.fulfillment(of: [rang], timeout: 1) }
     }
 }`,

  "cannot-await": test(`
 let paid = expectation(description: "paid")
 pay { paid.fulfill() }
-DispatchQueue.global().sync { wait(for: [paid], timeout: 1) }
+wait(for: [paid], timeout: 1)`),

  "blocking-call": test(`
 let (paid, lock) = (XCTestExpectation(), NSLock())
 lock.lock()
 pay { paid.fulfill() }
+lock.unlock()
 wait(for: [paid], timeout: 1)
-lock.unlock()`),

  "late-skip": `+$ xctest-migrate --swift-version 6.3
 final class CartTests: XCTestCase {
     func testPays() throws {
         let cart = Cart()
         try XCTSkipIf(cart.isEmpty)
         XCTAssertNil(cart.coupon)
     }
 }`,

  "cannot-stop": test(`
 continueAfterFailure = false
 let carts = [Cart()]
-carts.forEach { XCTAssertEqual($0.count, 1) }
+for cart in carts { XCTAssertEqual(cart.count, 1) }
 XCTAssertEqual(carts[0].items[0], "tea")`),

  "newer-swift": `+$ xctest-migrate --swift-version 6.2
${test(`
 add(XCTAttachment(string: "tea 3"))`)}`,

  lifecycle: ` final class CartTests: XCTestCase {
-    override func invokeTest() {
+    override func setUp() {
         print("starting")
-        super.invokeTest()
     }
     func testPays() { XCTAssertEqual(total(), 3) }
 }`,

  availability: ` @available(macOS 14, *)
 struct Scale { let grams = 0 }
 @available(macOS 14, *)
 final class CartTests: XCTestCase {
-    lazy var scale = Scale()
+    let scale = Scale()
     func testPays() { XCTAssertEqual(scale.grams, 0) }
 }`,

  "macro-limit": ` final class CartTests: XCTestCase {
     func testPays() throws {
         let carts = [Cart()]
-        while try XCTUnwrap(XCTUnwrap(carts.first).items.first).isEmpty {}
+        let cart = try XCTUnwrap(carts.first)
+        while try XCTUnwrap(cart.items.first).isEmpty {}
     }
 }`,

  "typed-error": ` enum LockError: Error { case jammed }
 func unlock() throws(LockError) { throw .jammed }
 final class CartTests: XCTestCase {
     override func tearDown() async throws { await Task.yield() }
     func testPays() {
-        do {
+        do throws(LockError) {
             try unlock()
         } catch {
             XCTAssertEqual(error, .jammed)
         }
     }
 }`,

  overload: `-func XCTAssertNil(_ text: String?) { XCTAssertEqual(text ?? "", "") }
+func assertBlank(_ text: String?) { XCTAssertEqual(text ?? "", "") }
${test(`
-XCTAssertNil(parcel.label)
+assertBlank(parcel.label)`)}`,

  "name-taken": `-struct PendingConfirmation {}
+struct PendingPayment {}
${test(`
 let paid = expectation(description: "paid")
 pay { paid.fulfill() }
 wait(for: [paid], timeout: 1)`)}`,

  "quick-spec": spec(`
-for name in menu() {
+for name in ["tea", "milk"] {
     it("pays") { XCTAssertFalse(name.isEmpty) }
 }`),

  "quick-global": spec(`
-fit("pays") { XCTAssertEqual(total(), 3) }
+it("pays") { XCTAssertEqual(total(), 3) }`),

  "mixed-libraries": `-import Testing
${test(`
-#expect(total() == 3)
+XCTAssertEqual(total(), 3)`)}`,
};

/** The example before its change, or after it. */
export function sideOf(example: string, side: "before" | "after"): string {
  const dropped = side === "before" ? "+" : "-";
  return example
    .split("\n")
    .flatMap((line) => (line.startsWith(dropped) ? [] : line.slice(1)))
    .join("\n");
}
