/** The Swift behind Nimble's waits. Where Nimble spun the run loop, these sleep, which frees the main actor. */
import type { SupportPart } from "./part.js";

const PARAMETERS = `pollInterval: DispatchTimeInterval = .milliseconds(10),
    isolation: isolated (any Actor)? = #isolation,
    sourceLocation: Testing.SourceLocation = #_sourceLocation,
    _ condition: () throws -> Bool`;

function polling(name: string, summary: string, limit: string, stopsWhen: boolean): SupportPart {
  const head = `func ${name}(\n    ${limit}: DispatchTimeInterval`;
  return {
    marker: `/// ${summary}`,
    code: `/// ${summary}
${head} = .seconds(1),
    ${PARAMETERS}
) async -> Bool {
    let deadline = DispatchTime.now() + ${limit}
    let pause = (deadline + pollInterval).uptimeNanoseconds - deadline.uptimeNanoseconds
    do {
        while try ${stopsWhen ? "!" : ""}condition() {
            if DispatchTime.now() >= deadline { return ${!stopsWhen} }
            try await Task.sleep(nanoseconds: pause)
        }
        ${stopsWhen ? "// Work that is already due runs before the test goes on, as it did under Nimble.\n        await Task.yield()\n        " : ""}return ${stopsWhen}

    } catch {
        Testing.Issue.record(error, sourceLocation: sourceLocation)
        return false
    }
}`,
  };
}

export const EVENTUALLY = polling(
  "eventually",
  "Whether `condition` comes to hold before the time is up.",
  "timeout",
  true,
);
export const ALWAYS = polling(
  "always",
  "Whether `condition` holds each time that it is asked, until the time is up.",
  "until",
  false,
);

export const WAIT_UNTIL_DONE: SupportPart = {
  marker: "_ action: (@escaping @Sendable () -> Void) -> Void",
  code: `/// Waits until \`action\` has called its argument, once. As in Nimble, it may take half as long again as \`timeout\`.
func waitUntilDone(
    timeout: DispatchTimeInterval = .seconds(1),
    isolation: isolated (any Actor)? = #isolation,
    sourceLocation: Testing.SourceLocation = #_sourceLocation,
    _ action: (@escaping @Sendable () -> Void) -> Void
) async {
    let calls = DispatchSemaphore(value: 0)
    func takeCall() -> Bool { calls.wait(timeout: .now()) == .success }
    let start = DispatchTime.now()
    let limit = ((start + timeout).uptimeNanoseconds - start.uptimeNanoseconds) / 2 * 3
    action { calls.signal() }
    while !takeCall() {
        if DispatchTime.now().uptimeNanoseconds - start.uptimeNanoseconds > limit {
            Testing.Issue.record("Not done within \\(timeout)", sourceLocation: sourceLocation)
            return
        }
        try? await Task.sleep(nanoseconds: 1_000_000)
    }
    if takeCall() { Testing.Issue.record("Done more than once", sourceLocation: sourceLocation) }
}`,
};

export const HOLDS: SupportPart = {
  marker: "_ relation: (Value, Value) -> Bool",
  code: `/// Compares two values. As with Nimble's matchers, it is false where either is nil.
func holds<Value>(_ left: Value?, _ relation: (Value, Value) -> Bool, _ right: Value?) -> Bool {
    guard let left, let right else { return false }
    return relation(left, right)
}`,
};

export const IS_NIL: SupportPart = {
  marker: "func isNil<Value>(",
  code: `/// As with Nimble's \`beNil\`, a nil inside an optional or an \`Any\` counts too.
func isNil<Value>(_ value: Value?) -> Bool {
    guard let inner = value.map(Swift.Mirror.init(reflecting:)) else { return true }
    return inner.displayStyle == .optional && inner.children.isEmpty
}`,
};
