import XCTest
import Shop

final class SpeedTests: XCTestCase {
    func testFillsLargeCart() {
        measure {
            let cart = Cart()
            for _ in 0..<10_000 { cart.add("tea") }
        }
    }
}
