/** The protocols of the standard library and Foundation that tests often adopt or extend. Their source is not in reach. */
import { words } from "../../syntax/tokens.js";

const NAMES = words(`
  Equatable Hashable Comparable Identifiable Sendable Codable Encodable Decodable CaseIterable RawRepresentable Error
  LocalizedError Sequence AsyncSequence SetAlgebra OptionSet Numeric BinaryInteger FixedWidthInteger StringProtocol`);
const FAMILIES = /^(?:ExpressibleBy\w+Literal|Custom\w*(?:Convertible|Reflectable)|\w*Collection)$/;

/** The names of their requirements, all together. */
export const STANDARD_REQUIREMENTS = words(`
  == < + - * init subscript hash description debugDescription customMirror errorDescription encode makeIterator
  makeAsyncIterator next index startIndex endIndex id rawValue allCases`);

/** What the small ones among them require, other than operators and initializers. A raw type gives an enum no more. */
const SMALL_PROTOCOLS = words(`
  Equatable Hashable Comparable Identifiable Codable Encodable Decodable CaseIterable RawRepresentable Error
  CustomStringConvertible CustomDebugStringConvertible CustomReflectable Int UInt8 Double String`);
const SMALL_REQUIREMENTS = words(
  "hash hashValue id encode allCases rawValue description debugDescription customMirror _domain _code",
);

/** Whether all that it requires is known, though its source is out of reach. */
export function isSmallProtocol(name: string): boolean {
  return SMALL_PROTOCOLS.has(name) || /^ExpressibleBy\w+Literal$/.test(name);
}

export function isSmallRequirement(name: string): boolean {
  return SMALL_REQUIREMENTS.has(name);
}

export function isStandardProtocol(name: string): boolean {
  return NAMES.has(name) || FAMILIES.test(name);
}

/** What the compiler calls on a result builder. */
export const BUILDER_METHODS = words(`
  buildBlock buildPartialBlock buildExpression buildOptional buildIf buildEither buildArray buildLimitedAvailability
  buildFinalResult`);
