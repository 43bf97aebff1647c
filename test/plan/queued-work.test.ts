/** What a set-up puts on the main queue runs before a Swift Testing test starts, where XCTest's test came first. */
import { expect, it } from "vitest";
import { decisions } from "../target.js";

const READS = "XCTAssertEqual(model.state, 0)";
const WAITS = 'wait(for: [expectation(description: "a")], timeout: 1)';
const QUEUES = "Task { self.state = 1 }";

async function decisionFor(
  init: string,
  test: string,
  setUp = "override func setUp() { model = Model(Service()) }",
) {
  const code = `class Service { var calls = 0; func load() { calls += 1 } }
class Model {
  var state = 0
  var other = 0
  var delegate: Delegate?
  var isReady: Bool { state == 1 }
  init(_ service: Service) {
    ${init}
  }
  func start() { DispatchQueue.main.async { self.finish() } }
  func finish() { state = 1 }
}
class A: XCTestCase {
  var model: Model!
  ${setUp}
  func checkIdle() { ${READS} }
  func testA() ${test}
}`;
  return (await decisions(code))["A.testA"];
}

it.each([
  [QUEUES, READS],
  ["start()", READS],
  ["OperationQueue.main.addOperation { self.state += 1 }", READS],
  ["states.receive(on: DispatchQueue.main)\n.sink { [weak self] in self?.state = $0 }", READS],
  ["states.receive(on: RunLoop.main).assign(to: \\.state, on: self)", READS],
  ["states.sink { [weak self] _ in self?.start() }", READS],
  [QUEUES, "XCTAssertFalse(model.isReady)"],
  [QUEUES, "checkIdle()"],
  [QUEUES, `let sink = model.$state.sink { _ in }\n${WAITS}`],
  ["Task { service.load() }", "XCTAssertEqual(spy.calls, 0)"],
  ["Task { self.delegate?.didLoad() }", `model.delegate = spy\n${WAITS}`],
])("keeps a test where set-up runs %j, and the test %j", async (init, body) => {
  expect(await decisionFor(init, `{ ${body} }`)).toBe("lifecycle");
});

it.each([
  ["state = 1", READS],
  [QUEUES, "XCTAssertEqual(model.other, 0)"],
  [QUEUES, `${WAITS}\n${READS}`],
  [QUEUES, `DispatchQueue.main.async { ${READS} }\n${WAITS}`],
  ["service.onChange { [weak self] in self?.start() }", READS],
  ["center.publisher(for: .changed).receive(on: RunLoop.main).sink { self.state = 1 }", READS],
  ["", `model.start()\n${READS}`],
])("moves a test where set-up runs %j, and the test %j", async (init, body) => {
  expect(await decisionFor(init, `{ ${body} }`)).toBe("moved");
});

it("moves a test that XCTest too started after the main queue had run", async () => {
  expect(await decisionFor(QUEUES, `async { ${READS} }`)).toBe("moved");
  const setUp = "override func setUp() async { model = Model(Service()) }";
  expect(await decisionFor(QUEUES, `{ ${READS} }`, setUp)).toBe("moved");
});

it("follows a call that the set-up makes itself", async () => {
  const setUp = "override func setUp() { model = Model(Service()); model.start() }";
  expect(await decisionFor("", `{ ${READS} }`, setUp)).toBe("lifecycle");
});

it("follows the set-up of a base class", async () => {
  const code = `class Model { var state = 0; init() { ${QUEUES} } }
class Base: XCTestCase { var model: Model!; override func setUp() { model = Model() } }
class A: Base { func testA() { ${READS} } }`;
  expect((await decisions(code))["A.testA"]).toBe("lifecycle");
});
