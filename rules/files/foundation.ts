/** Which of the frameworks that XCTest re-exports a file leans on. */
import type { ModuleFile, Unit } from "../../src/analysis/units/units.js";
import { compactMap, concatMap } from "../../src/base/lists.js";
import { groupBy } from "../../src/base/multimap.js";
import type { SwiftSymbol } from "../../src/semantic/symbols.js";
import { callAt } from "../../src/syntax/calls.js";
import { branchesAt } from "../../src/syntax/directives.js";
import { findToken, isMemberName, tokensIn, words } from "../../src/syntax/tokens.js";
import type { Token } from "../../src/syntax/tree.js";
import { Provided } from "./provided.js";

const FOUNDATION_TYPE =
  /^(?:NS|CF|CG|URL|JSON|XML|Dispatch|Date|File|Notification|PropertyList|HTTP(?:URL|Cookie)|ISO8601|Process|Operation|Attributed|Unit[A-Z]|pthread_|os_|objc_|class_|kCF|k?Sec[A-Z]|ByteCount|OS[A-Z][a-z]|[A-Z]+_[A-Z_0-9]+$|E[A-Z]{3,}$|SIG[A-Z]+$|\w+_t$|\w+Format(?:ter|Style)$|\w+Stream$)/;
const FOUNDATION_NAMES = words(`
  Data UUID TimeInterval TimeZone Calendar Locale Bundle Thread RunLoop Timer Pipe Decimal IndexPath IndexSet
  CharacterSet Scanner UserDefaults Measurement Progress LocalizedError CustomNSError CocoaError POSIXError
  ComparisonResult ObjCBool Selector SortDescriptor KeyPathComparator Predicate UndoManager BlockOperation
  QualityOfService PersonNameComponents DataProtocol ContiguousBytes CachedURLResponse Formatter Darwin Glibc
  Host Port SocketPort Dimension Unit Stream AffineTransform ValueTransformer MachError RecoverableError
  ReferenceConvertible MutableDataProtocol ParseStrategy FormatStyle SortOrder SortComparator ProgressReporting
  LocalizedStringResource OperatingSystemVersion DistributedNotificationCenter DarwinBoolean FILE DIR EOF BUFSIZ
  Foundation Dispatch sleep usleep nanosleep time getenv setenv unsetenv putenv errno exit atexit malloc calloc
  free memcpy memset memcmp strlen strcmp strdup strerror stdout stderr stdin fflush fputs open close read write
  pipe dup dup2 unlink getpid getuid chmod stat mkdir mkdtemp mkstemp socket signal kill timeval timespec sqrt pow
  floor ceil round trunc fabs fmod sin cos tan atan atan2 exp log log2 log10 hypot arc4random arc4random_uniform
  rand random drand48 autoreleasepool dispatchPrecondition`);
const FOUNDATION_MEMBERS = words(`
  localizedDescription trimmingCharacters replacingOccurrences replacingCharacters components capitalized
  addingPercentEncoding removingPercentEncoding base64EncodedString padding caseInsensitiveCompare formatted
  localizedCaseInsensitiveContains localizedStandardContains enumerateLines appendingPathComponent cString
  lastPathComponent absoluteString timeIntervalSince1970 timeIntervalSinceNow`);
const FOUNDATION_LABELS = words("using format data contentsOfFile encoding options");
const APP_KIT =
  /^NS(?:\w*(?:View|Window|ViewController)|Color\w*|Image\w*|Font\w*|Button|Application|App|BezierPath|Screen|Menu\w*|Event|Pasteboard|Workspace|TextField|BitmapImageRep|GraphicsContext|Cursor|Responder|Shadow)$/;
const UI_FRAMEWORKS = [
  "UIKit",
  "AppKit",
  "Cocoa",
  "SwiftUI",
  "WatchKit",
  "WebKit",
  "MapKit",
  "SpriteKit",
  "SceneKit",
];
const PLAIN_GEOMETRY = words("CGFloat");

export interface Framework {
  readonly name: string;
  /** Whether the file may be compiled where the framework does not exist. */
  readonly isOptional: boolean;
}

export function isVisibleEverywhere({ isType, owner, isPrivate }: SwiftSymbol): boolean {
  return isType && !owner && !isPrivate;
}

function firstLabelOf(name: Token): string {
  return callAt(name)?.args[0]?.label ?? "";
}

function usesFoundationMember(unit: Unit): boolean {
  const { symbols } = unit.file.module.model;
  return !!findToken(unit.span, (token) => {
    const { kind, text } = token;
    if (kind !== "word") return text === "@objc";
    // `Data` is attachable only in a file that imports both modules.
    if (text === "XCTAttachment") return firstLabelOf(token) === "data";
    if (text === "match" && !isMemberName(token)) return unit.file.imports.has("Nimble");
    if (text === "String") return FOUNDATION_LABELS.has(firstLabelOf(token));
    if (!isMemberName(token)) return false;
    return (
      (FOUNDATION_MEMBERS.has(text) && symbols.named(text).length === 0) ||
      (text === "data" && firstLabelOf(token) === "using") ||
      (text === "range" && firstLabelOf(token) === "of")
    );
  });
}

function undeclaredMembers({ span, file }: Unit): Token[] {
  return tokensIn(
    span,
    (token) =>
      token.kind === "word" &&
      isMemberName(token) &&
      file.module.model.symbols.named(token.text).length === 0,
  );
}

/** A name from a C library is lower-case, called, and declared nowhere that we can see. */
function mayBeFromC(token: Token, file: ModuleFile): boolean {
  return (
    !!callAt(token)?.open &&
    file.imports.size > 1 &&
    /^[a-z][a-z_0-9]+$/.test(token.text) &&
    !STANDARD_FUNCTIONS.has(token.text) &&
    [...file.imports].every(
      (name) => name === "XCTest" || file.module.model.symbols.libraries.some((one) => one.name === name),
    )
  );
}

const STANDARD_FUNCTIONS = words(
  "print dump min max abs zip stride swap sequence type assert precondition private fileprivate internal set get nonisolated unowned",
);

/** A project's own `cos` overloads Foundation's, and does not hide it. */
function overloadedCalls({ references }: Unit): Token[] {
  return compactMap(references, ({ token, targets }) =>
    FOUNDATION_NAMES.has(token.text) && targets.every((target) => target.function && !target.block)
      ? token
      : undefined,
  );
}

export function frameworksUsedBy(
  file: ModuleFile,
  units: readonly Unit[],
  isAppleOnly: boolean,
): Framework[] {
  const { symbols } = file.module.model;
  const uses = groupBy(
    [...concatMap(units, ({ foreign }) => foreign), ...concatMap(units, overloadedCalls)],
    ({ text }) => text,
  );
  const names = [...uses.keys()].filter(
    (text) =>
      !symbols.named(text).some(isVisibleEverywhere) &&
      (FOUNDATION_NAMES.has(text) ||
        !symbols.named(text).some(({ isFunction, owner }) => isFunction && !owner)),
  );
  const provided = new Provided(file.source);
  // With this feature a member is visible only where its module is imported, and any member may be a framework's.
  const needsEveryModule = file.module.targets.some(({ features }) =>
    features?.includes("MemberImportVisibility"),
  );
  const members = needsEveryModule ? concatMap(units, undeclaredMembers) : [];
  const needs = (modules: readonly [string, ...string[]], test: (text: string) => boolean): Framework[] => {
    const [name] = modules;
    const isPassedOn = symbols.libraries.some(({ imports }) => imports.has(name));
    const named = concatMap(names.filter(test), (text) => uses.get(text));
    const found = [...named, ...(isPassedOn ? members : [])].filter(
      ({ start }) => !provided.hasModule(modules, start),
    );
    const isOptional =
      !isAppleOnly ||
      named.length === 0 ||
      named.some(({ start }) => branchesAt(file.source, start).length > 0);
    return found.length > 0 ? [{ name, isOptional }] : [];
  };
  const ui = [
    ...needs(["UIKit"], (text) => /^UI[A-Z][a-z]/.test(text)),
    ...needs(["AppKit", "Cocoa"], (text) => APP_KIT.test(text)),
  ];
  const gainsUI = ui.some(({ isOptional }) => !isOptional);
  const drawing = gainsUI
    ? []
    : [
        ...needs(
          ["CoreGraphics", "QuartzCore", ...UI_FRAMEWORKS],
          (text) => /^CG[A-Z]/.test(text) && !PLAIN_GEOMETRY.has(text),
        ),
        ...needs(["QuartzCore", ...UI_FRAMEWORKS], (text) => /^CA[A-Z][a-z]/.test(text)),
      ];
  const isFoundation = (text: string): boolean => {
    if (provided.hasName(text) || (text.startsWith("Dispatch") && provided.hasModule(["Dispatch"])))
      return false;
    // Where it is not called, it is the modifier.
    if (text === "open") return uses.get(text).some((token) => token.next.text === "(");
    if (FOUNDATION_NAMES.has(text)) return true;
    if (/^[a-z]/.test(text) && symbols.named(text).length > 0) return false;
    return FOUNDATION_TYPE.test(text) || uses.get(text).some((token) => mayBeFromC(token, file));
  };
  // Any import of a module, even of one name, shows all of its extensions.
  const seesMembers = file.imports.has("Foundation");
  const needsFoundation =
    !gainsUI &&
    !provided.hasModule(["Foundation", ...UI_FRAMEWORKS]) &&
    (needsEveryModule || names.some(isFoundation) || (!seesMembers && units.some(usesFoundationMember)));
  return [...(needsFoundation ? [{ name: "Foundation", isOptional: false }] : []), ...ui, ...drawing];
}
