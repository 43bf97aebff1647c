/** What is known of the standard library, Foundation and XCTest. A name that is in no table counts as unknown. */
import { Multimap } from "../../base/multimap.js";
import type { NameUse } from "../../syntax/name-uses.js";
import { words } from "../../syntax/tokens.js";
import type { TouchKind } from "./touch.js";

/** Apart from their types, these add nothing that the tables below lack. */
export const PLAIN_MODULES = words(`
  Swift XCTest Testing Foundation FoundationEssentials FoundationXML FoundationNetworking CoreFoundation Dispatch
  Darwin Glibc Musl Bionic Android WASILibc WinSDK ucrt CRT MSVCRT Synchronization RegexBuilder CoreGraphics
  _Concurrency ObjectiveC UIKit AppKit Cocoa WatchKit SwiftUI Combine Observation os OSLog CryptoKit`);

/** Values and protocols that touch nothing beyond what they are given. */
export const PURE_TYPES = words(`
  Type Protocol Any AnyObject AnyClass AnyHashable Void Never Bool
  Int Int8 Int16 Int32 Int64 Int128 UInt UInt8 UInt16 UInt32 UInt64 UInt128 Float Float16 Float32 Float64 Float80
  Double CChar CInt CUnsignedChar CUnsignedInt CLong CShort String Substring Character StaticString Unicode
  UnicodeScalar UnicodeCodec UnicodeDecodingResult UTF8 UTF16 UTF32 Array ArraySlice ContiguousArray InlineArray Dictionary Set Optional Result Range
  ClosedRange CountableRange CountableClosedRange PartialRangeFrom PartialRangeUpTo PartialRangeThrough RangeExpression
  UnboundedRange RangeSet StrideTo StrideThrough Slice Repeated KeyValuePairs CollectionOfOne EmptyCollection
  CollectionDifference AnySequence AnyIterator AnyCollection AnyBidirectionalCollection AnyRandomAccessCollection
  IndexingIterator DefaultIndices EnumeratedSequence Zip2Sequence ReversedCollection LazySequence LazyCollection
  LazyMapSequence LazyMapCollection LazyFilterSequence LazySequenceProtocol LazyCollectionProtocol FlattenSequence
  UnfoldSequence Sequence IteratorProtocol Collection BidirectionalCollection RandomAccessCollection MutableCollection
  RangeReplaceableCollection SetAlgebra OptionSet StringProtocol Strideable Equatable Hashable Hasher Comparable
  Identifiable CaseIterable RawRepresentable Error Sendable SendableMetatype Copyable Escapable BitwiseCopyable
  Codable Encodable Decodable Encoder Decoder CodingKey CodingUserInfoKey CodingKeyRepresentable EncodingError
  DecodingError KeyedEncodingContainer KeyedDecodingContainer KeyedEncodingContainerProtocol
  KeyedDecodingContainerProtocol UnkeyedEncodingContainer UnkeyedDecodingContainer SingleValueEncodingContainer
  SingleValueDecodingContainer CustomStringConvertible CustomDebugStringConvertible LosslessStringConvertible
  CustomReflectable CustomPlaygroundDisplayConvertible Mirror TextOutputStream TextOutputStreamable
  StringInterpolationProtocol DefaultStringInterpolation Numeric SignedNumeric AdditiveArithmetic BinaryInteger
  FixedWidthInteger SignedInteger UnsignedInteger FloatingPoint BinaryFloatingPoint FloatingPointRoundingRule
  RandomNumberGenerator SystemRandomNumberGenerator KeyPath WritableKeyPath ReferenceWritableKeyPath PartialKeyPath
  AnyKeyPath ObjectIdentifier MemoryLayout Duration Regex RegexComponent SIMD SIMD2 SIMD3 SIMD4 Span RawSpan
  MutableSpan UnsafePointer UnsafeRawPointer UnsafeBufferPointer UnsafeRawBufferPointer CVarArg Unmanaged
  Element Index Indices Iterator SubSequence Key Value Wrapped Bound Stride RawValue Success Failure Magnitude Words
  AllCases ArrayLiteralElement StringLiteralType IntegerLiteralType FloatLiteralType BooleanLiteralType
  ExtendedGraphemeClusterLiteralType UnicodeScalarLiteralType ExtendedGraphemeClusterType StringInterpolation
  Actor AsyncSequence AsyncIteratorProtocol AsyncIterator TaskGroup ThrowingTaskGroup TaskPriority CancellationError
  CheckedContinuation UnsafeContinuation TaskLocal Data DataProtocol ContiguousBytes Date DateComponents DateInterval
  TimeInterval Calendar Locale TimeZone Decimal URL URLComponents URLQueryItem UUID CharacterSet IndexSet IndexPath
  Measurement ComparisonResult LocalizedError CustomNSError CocoaError NSError NSNull NSNumber NSDecimalNumber NSString
  NSData NSDate NSURL NSArray NSDictionary NSRange NSNotFound NSMakeRange NSRegularExpression NSTextCheckingResult
  NSLocalizedDescriptionKey NSObject NSObjectProtocol NSCopying NSZone ObjCBool JSONSerialization
  PropertyListSerialization CGFloat CGPoint CGSize CGRect CGVector
  Pointee Base CodingKeys ChangeElement _OptionalNilComparisonType Builtin Notification URLRequest URLError
  URLResponse HTTPURLResponse Bundle
  Test Suite Issue Comment SourceLocation Confirmation`);

/** Pure too, but a static constant that holds one is the same object for every test. */
export const MUTABLE_TYPES = words(`
  UnsafeMutablePointer UnsafeMutableRawPointer UnsafeMutableBufferPointer UnsafeMutableRawBufferPointer OpaquePointer
  ManagedBuffer ManagedBufferPointer AsyncStream AsyncThrowingStream Mutex Atomic NSLock NSRecursiveLock NSLocking
  OSAllocatedUnfairLock Scanner NSMutableString NSMutableData NSMutableArray NSMutableDictionary NSMutableSet
  XMLParser XMLParserDelegate InputStream OutputStream`);

/** The same, but they are mostly set up once and then only used. */
export const TOOL_TYPES = words(`
  JSONEncoder JSONDecoder PropertyListEncoder PropertyListDecoder DateFormatter ISO8601DateFormatter NumberFormatter`);

const PURE_FUNCTIONS = words(`
  print debugPrint dump min max abs zip stride sequence swap type repeatElement numericCast unsafeBitCast
  unsafeDowncast assert assertionFailure precondition preconditionFailure fatalError isKnownUniquelyReferenced
  autoreleasepool withExtendedLifetime withoutActuallyEscaping withUnsafeBytes withUnsafeMutableBytes withUnsafePointer
  withUnsafeMutablePointer withUnsafeTemporaryAllocation withVaList withTaskGroup withThrowingTaskGroup
  withDiscardingTaskGroup withCheckedContinuation withCheckedThrowingContinuation withUnsafeContinuation
  withUnsafeThrowingContinuation withTaskCancellationHandler withKnownIssue confirmation _fastPath _slowPath
  _onFastPath _fixLifetime pow sqrt exp log log2 log10 sin cos tan asin acos atan atan2 hypot floor ceil round trunc fmod
  fabs memcpy memcmp memmove memset memchr strlen strcmp strncmp strtod strtol malloc calloc realloc free isspace
  CFNumberGetType CFGetTypeID CFBooleanGetTypeID isdigit arc4random arc4random_uniform addTeardownBlock recordFailure continueAfterFailure executionTimeAllowance setUp tearDown
  #file #fileID #filePath #line #column #function #isolation #expect #require #_sourceLocation #warning #error`);

/** The pure types' members that no other module is likely to add a namesake of. */
const COMMON_MEMBERS = words(`
  self init Type count isEmpty first last map flatMap compactMap mapValues compactMapValues filter reduce forEach sorted
  sort reversed reverse shuffled enumerated contains allSatisfy firstIndex lastIndex index indices startIndex endIndex
  formIndex distance advanced append insert remove removeAll removeFirst removeLast removeValue removeSubrange
  replaceSubrange popFirst popLast updateValue merge merging keys values key value prefix suffix dropFirst dropLast drop
  joined split components min max lazy makeIterator next elementsEqual starts swapAt reserveCapacity capacity union
  intersection subtracting formUnion isSubset isSuperset isDisjoint hasPrefix hasSuffix lowercased uppercased
  capitalized trimmingCharacters replacingOccurrences range whitespaces whitespacesAndNewlines newlines utf8 utf16
  unicodeScalars data description debugDescription localizedDescription domain code rawValue hashValue hash combine allCases some
  none success failure get zero pi nan infinity isNaN isFinite isInfinite magnitude rounded squareRoot isMultiple
  negate toggle lowerBound upperBound random randomElement encode decode decodeIfPresent encodeIfPresent container
  isWhitespace isNewline isLetter isNumber isUppercase isLowercase isASCII dateDecodingStrategy dateEncodingStrategy
  keyDecodingStrategy keyEncodingStrategy outputFormatting sortedKeys prettyPrinted iso8601 userInfo codingPath
  singleValueContainer unkeyedContainer record setUp tearDown setUpWithError tearDownWithError`);

/**
 * `Name` is a name without a receiver, `.name` any member, and `Type.name` a member of that type. After a `(` stands
 * the first label of a call, or `)` for a call with no arguments.
 */
const TOUCHES: Partial<Record<TouchKind, string>> = {
  shared: `
    UserDefaults FileManager FileHandle FileDescriptor NotificationCenter NotificationQueue URLProtocol URLCache
    HTTPCookieStorage URLCredentialStorage NSManagedObjectModel NSPersistentContainer NSTimeZone NSTemporaryDirectory
    ProcessInfo CommandLine setenv unsetenv putenv getenv environ chdir fchdir getcwd umask setlocale tzset signal
    sigaction setrlimit srand48 drand48 lrand48 mrand48 srand srandom rand dup2 freopen fopen stdin stdout stderr
    readLine SecItemAdd SecItemDelete SecItemUpdate SecItemCopyMatching .write(toFile .write(toFileAtPath .write(to
    OutputStream(toFileAtPath OutputStream(url`,
  unknown: `
    Data(contentsOf String(contentsOf String(contentsOfFile NSData(contentsOf NSData(contentsOfFile
    NSString(contentsOfFile NSDictionary(contentsOf NSArray(contentsOf InputStream(url InputStream(fileAtPath
    XMLParser(contentsOf .checkResourceIsReachable .resourceValues .resolvingSymlinksInPath Thread.current`,
  concurrent: `
    Task DispatchQueue DispatchWorkItem DispatchSource DispatchGroup DispatchQoS DispatchWorkItemFlags OperationQueue
    Thread dispatchPrecondition pthread_create URLSession Process`,
  waits: `
    XCTestExpectation XCTWaiter expectation(description expectation(for expectation(forNotification waitForExpectations
    fulfillment(of wait(for PendingConfirmation runMainLoop XCTNSPredicateExpectation XCTKVOExpectation
    keyValueObservingExpectation .sleep .yield() .asyncAfter Timer waitUntil .toEventually .timeLimit
    .toEventuallyNot .toNotEventually .toNever .neverTo .toAlways .alwaysTo hang(_
    DispatchSemaphore .wait(timeout .wait(wallTimeout .wait(until sleep usleep nanosleep pthread_cond_timedwait`,
  blocks: `
    DispatchSemaphore NSCondition NSConditionLock .wait() .wait(timeout .wait(wallTimeout .wait(until
    .waitUntilAllOperationsAreFinished .waitUntilExit Thread.sleep sleep usleep nanosleep pthread_join
    pthread_cond_wait pthread_cond_timedwait`,
  time: `
    Date() NSDate() Date.now .timeIntervalSinceNow Date(timeIntervalSinceNow DispatchTime DispatchWallTime
    DispatchTimeInterval ContinuousClock SuspendingClock CFAbsoluteTimeGetCurrent clock_gettime`,
  busy: "for while repeat",
  awaits: "await",
  main: `
    MainActor .viewContext .mainContext RunLoop withAnimation withTransaction assertSnapshot assertSnapshots
    assertInlineSnapshot hang(_`,
  "takes-turns": "TestTurn .oneAtATime",
};

interface Pattern {
  readonly kind: TouchKind;
  /** Absent for a name without a receiver, and empty for a member of anything. */
  readonly receiver: string | undefined;
  readonly firstLabel: string | undefined;
}

const PATTERNS = new Multimap<string, Pattern>();
for (const [kind, list] of Object.entries(TOUCHES) as [TouchKind, string][]) {
  for (const pattern of words(list)) {
    const [, receiver, name = "", label] = /^(?:(\w*)\.)?(\w+)(?:\((\w*)\)?)?$/.exec(pattern) ?? [];
    PATTERNS.add(name, { kind, receiver, firstLabel: label });
  }
}

const USER_INTERFACE =
  /^(?:UI[A-Z]|WK[A-Z]|CA(?:Layer|Transaction|DisplayLink)|(?:NS|MK|SK|SCN)\w*(?:View|Window|Button|Cell|Field|Control|Application|Screen|Responder|ViewController)$|(?:Any)?View$|NSHostingController$)/;
const PURE_PREFIX = /^(?:_?XCT|_?ExpressibleBy|[A-Z]$)/;

function fits({ receiver, firstLabel }: Pattern, use: NameUse): boolean {
  const isPlain = !use.isMember || use.receiver === "self" || PLAIN_MODULES.has(use.receiver);
  const fitsReceiver =
    receiver === undefined ? isPlain : use.isMember && (receiver === "" || receiver === use.receiver);
  return fitsReceiver && (firstLabel === undefined || firstLabel === use.firstLabel);
}

/** Whether `listedTouches` may give anything for some use of it. */
export function isListed(name: string): boolean {
  return PATTERNS.has(name) || USER_INTERFACE.test(name);
}

/** What the tables say that this use does. Of a name that the project declares too, only a member's counts. */
export function listedTouches(use: NameUse, isDeclared: boolean): TouchKind[] {
  const kinds = PATTERNS.get(use.name)
    .filter((one) => fits(one, use) && (!isDeclared || one.receiver !== undefined || isAlwaysMeant(one, use)))
    .map(({ kind }) => kind);
  return !isDeclared && USER_INTERFACE.test(use.name) ? [...kinds, "main", "unknown"] : kinds;
}

/** The project's own `sleep` or `signal` is most often a method, which leaves the C function in view. */
function isAlwaysMeant({ kind }: Pattern, { name, firstLabel, isLocal }: NameUse): boolean {
  return kind === "takes-turns" || (/^[a-z]/.test(name) && firstLabel !== undefined && !isLocal);
}

const ALWAYS_PURE = new Set([...COMMON_MEMBERS, ...PURE_TYPES, ...MUTABLE_TYPES, ...TOOL_TYPES]);

/** Whether a name that the project does not declare is known to touch nothing, but for `listedTouches`. */
export function isPure({ name, isMember, firstLabel }: NameUse, hasUnseenImports: boolean): boolean {
  if (ALWAYS_PURE.has(name)) return true;
  if (!isMember && (PURE_FUNCTIONS.has(name) || PLAIN_MODULES.has(name) || PURE_PREFIX.test(name)))
    return true;
  // A member belongs to a type that was named on the way here, unless some other module added it. So does a name that
  // stands alone and is neither a type nor spelt like a function of C's.
  const isOfC = firstLabel !== undefined && (!/[A-Z]/.test(name) || name.includes("_"));
  return !hasUnseenImports && (isMember || (/^[a-z]/.test(name) && !isOfC));
}
