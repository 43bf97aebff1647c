/** On Linux the main actor has neither a thread nor a run loop of its own. */
import { expect, it } from "vitest";
import { decisions } from "../target.js";

const WAIT = `let done = expectation(description: "done")
deliver("tea") { _ in done.fulfill() }
wait(for: [done], timeout: 1)`;
const SPIN = "RunLoop.main.run(until: Date() + 1)";

it.each([
  [`let mine = Thread.current\n${WAIT}\nprint(mine)`, "main-thread"],
  ["let mine = Thread.current\nXCTAssert(Thread.current === mine)", "moved"],
  [`XCTAssertFalse(Thread.current.isCancelled)\n${WAIT}`, "moved"],
  [`let ticks = Timer.publish(every: 1, on: .main, in: .default).connect()\n${SPIN}`, "run-loop"],
  [`let ticks = Ticker(runLoop: .main)\n${WAIT}`, "run-loop"],
  [`let ticks = Ticker(on: .main)\n${WAIT}`, "moved"],
])("%s: %s", async (body, decision) => {
  expect(await decisions(`class A: XCTestCase { func testA() {\n${body}\n} }`)).toEqual({
    "A.testA": decision,
  });
});

it.each([
  ["OperationQueue.current!", "main-thread"],
  ["OperationQueue.current ?? .main", "moved"],
  ["Calendar.current", "moved"],
])("a test that takes %s, which may need the main thread: %s", async (value, decision) => {
  const code = `class A: XCTestCase { func testA() { XCTAssertFalse((${value}).description.isEmpty) } }`;
  expect(await decisions(code)).toEqual({ "A.testA": decision });
});
