import Dispatch

public enum CartError: Error, Equatable {
    case empty
}

public final class Cart {
    public private(set) var items: [String] = []

    public init() {}

    public var isEmpty: Bool { items.isEmpty }

    public func add(_ item: String) {
        items.append(item)
    }

    /// The price in cents.
    public func total() throws -> Int {
        guard !isEmpty else { throw CartError.empty }
        return items.count * 250
    }

    public func checkOut(completion: @escaping @Sendable (Bool) -> Void) {
        let isPaid = !isEmpty
        DispatchQueue.global().async { completion(isPaid) }
    }
}
