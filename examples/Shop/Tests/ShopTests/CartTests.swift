import XCTest
import Shop

final class CartTests: XCTestCase {
    var cart: Cart!

    override func setUp() {
        super.setUp()
        cart = Cart()
    }

    func testAddsItem() throws {
        cart.add("tea")
        let item = try XCTUnwrap(cart.items.first)
        XCTAssertEqual(item, "tea")
        XCTAssertFalse(cart.isEmpty)
    }

    func testEmptyCartHasNoTotal() {
        XCTAssertThrowsError(try cart.total())
    }

    func testChecksOut() {
        cart.add("tea")
        let done = expectation(description: "paid")
        cart.checkOut { isPaid in
            XCTAssertTrue(isPaid)
            done.fulfill()
        }
        wait(for: [done], timeout: 1)
    }
}
