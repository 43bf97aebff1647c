/** On the main actor, RxBlocking's wait does not let the main queue run. */
import { expect, it } from "vitest";
import { decisions } from "../target.js";

async function decisionFor(body: string, others = ""): Promise<string | undefined> {
  const code = `import RxSwift\nimport RxBlocking\nclass A: XCTestCase { func testA() throws { ${body} } }\n${others}`;
  return (await decisions(code))["A.testA"];
}

it.each([
  ["the main scheduler", "Observable.just(1).observe(on: MainScheduler.asyncInstance)", ""],
  ["a driver", "Observable.just(1).asDriver(onErrorJustReturn: 0)", ""],
  ["a queue in the code under test", 'Observable.create { o in deliver("tea") { o.onNext($0) } }', ""],
  [
    "a scheduler in an operator of its own",
    "Observable.just(1).later()",
    "extension Observable { func later() -> Observable { observe(on: MainScheduler.instance) } }",
  ],
  [
    "a queue in a source of its own",
    "Late()",
    "struct Late: ObservableType { func subscribe(_ o: Observer) { DispatchQueue.main.async { o.on(.completed) } } }",
  ],
])("keeps a test that waits for %s", async (_, sequence, others) => {
  expect(await decisionFor(`XCTAssertEqual(try ${sequence}.toBlocking().first(), 1)`, others)).toBe(
    "run-loop",
  );
});

it("keeps a test that waits in a helper", async () => {
  const helper = "func first(of o: Observable<Int>) throws -> Int? { try o.toBlocking().first() }";
  const body = "XCTAssertEqual(try first(of: .timer(.seconds(1), scheduler: MainScheduler.instance)), 0)";
  expect(await decisionFor(body, helper)).toBe("run-loop");
});

it.each([
  "XCTAssertEqual(try Observable.of(1, 2).map(discount).toBlocking().toArray(), [0, 1])",
  "XCTAssertNotNil(Observable.just(1).observe(on: MainScheduler.instance))",
])("moves %s", async (body) => {
  expect(await decisionFor(body)).toBe("moved");
});
