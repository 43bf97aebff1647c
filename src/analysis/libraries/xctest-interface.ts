/** The parts of XCTest and Swift Testing that give a value its type, or that projects overload, for the semantic model. */
import { standardModules } from "../../semantic/standard-library.js";
import { systemModule, type ModuleSymbols } from "../../semantic/symbols.js";

const PLACE = "file: StaticString = #filePath, line: UInt = #line";
const MESSAGE = `_: @autoclosure () -> String = "", ${PLACE}`;
const OPERAND = "_: @autoclosure () throws -> T";
const WAIT = "_: [XCTestExpectation], timeout: TimeInterval = 0, enforceOrder: Bool = false";

const XCTEST = `
class XCTest: NSObject {
  var name: String { get }
}
class XCTestCase: XCTest {
  func expectation(description: String) -> XCTestExpectation
  func expectation(for: NSPredicate, evaluatedWith: Any?, handler: (() -> Bool)? = nil) -> XCTestExpectation
  func wait(for ${WAIT})
  func fulfillment(of ${WAIT}) async
  func waitForExpectations(timeout: TimeInterval, handler: (((any Error)?) -> Void)? = nil)
}
struct Issue {}
class XCTestExpectation: NSObject {
  init(description: String)
  func fulfill()
}
func XCTUnwrap<T>(${OPERAND}?, ${MESSAGE}) throws -> T
func XCTAssertEqual<T>(${OPERAND}, ${OPERAND}, ${MESSAGE})
func XCTAssertNotEqual<T>(${OPERAND}, ${OPERAND}, ${MESSAGE})
func XCTAssertThrowsError<T>(${OPERAND}, ${MESSAGE}, _: (any Error) -> Void = { _ in })
`;

let modules: readonly ModuleSymbols[] | undefined;

export function systemModules(): readonly ModuleSymbols[] {
  return (modules ??= [...standardModules(), systemModule("XCTest", XCTEST)]);
}
