/** The Swift that awaits a promise of PromiseKit's. */
import type { SupportPart } from "./part.js";

/** PromiseKit's own `async()` never returns from a cancelled promise before its version 8.1.2. */
export const SETTLED: SupportPart = {
  marker: "func settled<Value>(",
  code: `/// Awaits what \`hang\` waited for. That spins the run loop, which on the main actor does not let the main queue run.
func settled<Value>(_ promise: PromiseKit.Promise<Value>, isolation: isolated (any Actor)? = #isolation) async throws -> Value {
    if promise.isPending {
        await withCheckedContinuation { (continuation: CheckedContinuation<Void, Never>) in
            _ = promise.ensure { continuation.resume() }
        }
    }
    switch promise.result! {
    case .fulfilled(let value): return value
    case .rejected(let error): throw error
    }
}`,
};
