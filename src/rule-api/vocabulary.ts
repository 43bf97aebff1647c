/** How to spell Swift Testing's and the system's names in a module that may have types of the same names. */
import { importsUnreadModule } from "../analysis/libraries/unread-modules.js";
import { cached } from "../base/caches.js";
import { concatMap, NONE } from "../base/lists.js";
import { renamed } from "../edit/renaming.js";
import { ownerOf, type Module, type ModuleFile, type Unit } from "../analysis/units/units.js";
import { SwiftSymbol } from "../semantic/symbols.js";
import { headAt, importedModule, importsIn, modifier } from "../syntax/declarations.js";
import { itemsIn, words } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";

/** The types that `import Testing` brings. */
export const TESTING_NAMES = words(`
  Attachable Attachment Bug Comment ConditionTrait Confirmation ExitStatus ExitTest Expectation Issue SourceContext
  SourceLocation SuiteTrait Tag Test TestTrait Trait`);

const WRITTEN_NAMES = ["Issue", "Comment", "SourceLocation", "Test", "Attachment"] as const;

const clashes = new WeakMap<Module, ReadonlySet<string>>();

/** Uses of those names that meant a type from a module whose source is out of reach. */
export function unseenClashesIn(file: ModuleFile): Token[] {
  if (file.imports.has("Testing") || file.source.words.named(TESTING_NAMES).length === 0) return [];
  const isUse = ({ text, previous }: Token): boolean =>
    TESTING_NAMES.has(text) &&
    file.module.symbols.types(text).length === 0 &&
    !["<", "associatedtype"].includes(previous.text);
  return concatMap(file.units, ({ foreign }) => foreign.filter(isUse));
}

/** On Linux, Swift 6.0 then finds XCTest's internal `SourceLocation` too. */
function importsXCTestPrivately({ source }: ModuleFile): boolean {
  return importsIn(source).some(
    ({ first }) => importedModule(first) === "XCTest" && modifier(headAt(first), "private", "fileprivate"),
  );
}

/** The names that a function declares for itself, or that come from a module out of reach. */
function hiddenClashesIn({ files }: Module): ReadonlySet<string> {
  const units = concatMap(files, (file) =>
    file.source.words.named(TESTING_NAMES).length > 0 ? file.units : NONE,
  );
  const local = WRITTEN_NAMES.filter((name) => units.some(({ locals }) => locals?.declares(name)));
  // Many libraries have a `SourceLocation`, among them Nimble, Cuckoo and SwiftSyntax.
  const mayClash = files.some((file) => importsXCTestPrivately(file) || importsUnreadModule(file));
  const exposed = mayClash ? ["SourceLocation"] : [];
  return new Set([...local, ...exposed, ...files.flatMap(unseenClashesIn).map(({ text }) => text)]);
}

/** `Issue`, or `Testing.Issue` where the module sees an `Issue` of the project's. */
export function testingName(module: Module, name: (typeof WRITTEN_NAMES)[number]): string {
  return module.symbols.types(name)[0] || cached(clashes, module, hiddenClashesIn).has(name)
    ? `Testing.${name}`
    : name;
}

/** Our own `code`, with `Testing.` only before the names that the module has namesakes of. */
export function withTestingNames(code: string, module: Module): string {
  const hidden = cached(clashes, module, hiddenClashesIn);
  return code.replace(/\bTesting\.([A-Z]\w+)/g, (qualified, name: string) =>
    module.symbols.types(name)[0] || hidden.has(name) ? qualified : name,
  );
}

/** The system's types that new code names, and that a project may well have its own of. Each with its module. */
export const SYSTEM_TYPES = {
  Actor: "_Concurrency",
  AnyHashable: "Swift",
  Array: "Swift",
  AsyncStream: "_Concurrency",
  BinaryInteger: "Swift",
  Bool: "Swift",
  Comparable: "Swift",
  Date: "Foundation",
  DispatchQueue: "Dispatch",
  DispatchSource: "Dispatch",
  DispatchTime: "Dispatch",
  Equatable: "Swift",
  Error: "Swift",
  Hashable: "Swift",
  Hasher: "Swift",
  Int: "Swift",
  MainActor: "_Concurrency",
  NSKeyValueChangeKey: "Foundation",
  NSKeyValueObservingOptions: "Foundation",
  NSLock: "Foundation",
  NSObject: "Foundation",
  NSPredicate: "Foundation",
  NSRecursiveLock: "Foundation",
  Never: "Swift",
  Notification: "Foundation",
  NotificationCenter: "Foundation",
  Numeric: "Swift",
  ObjectIdentifier: "Swift",
  Optional: "Swift",
  RunLoop: "Foundation",
  Sendable: "Swift",
  Set: "Swift",
  StaticString: "Swift",
  String: "Swift",
  Task: "_Concurrency",
  TaskLocal: "_Concurrency",
  TaskPriority: "_Concurrency",
  Thread: "Foundation",
  TimeInterval: "Foundation",
  UInt: "Swift",
  UInt64: "Swift",
  UnsafeMutableRawPointer: "Swift",
  Void: "Swift",
} as const;

type SystemType = keyof typeof SYSTEM_TYPES;

/** Where new code will stand: outside any type of a module, or in a unit. */
interface Place {
  readonly module: Module;
  readonly unit?: Unit | undefined;
}

/** Whether `unit` can name the types that are nested in `owner` by themselves. */
function standsIn(unit: Unit, owner: string): boolean {
  const { symbols } = unit.file.module;
  for (let type = unit.heads?.type ?? ownerOf(unit); type; type = type.outer)
    if (symbols.ancestry(type.name).has(owner) || type.path.split(".").includes(owner)) return true;
  return false;
}

function declaresLocally({ locals, function: view }: Unit, name: string): boolean {
  const generics = view?.generics ? itemsIn(view.generics) : NONE;
  return !!locals?.declares(name) || generics.some(({ first }) => first.text === name);
}

/** `Error`, or `Swift.Error` where an `Error` of the project's would hide it. */
export function swiftName({ module, unit }: Place, name: SystemType): string {
  const hides = ({ isPrivate, file, owner }: SwiftSymbol): boolean =>
    (!isPrivate || file.module === module.symbols.own) && (!owner || (!!unit && standsIn(unit, owner.name)));
  const isHidden = module.symbols.types(name).some(hides) || (!!unit && declaresLocally(unit, name));
  return isHidden ? `${SYSTEM_TYPES[name]}.${name}` : name;
}

/** Our own `code`, with `swiftName` for each of the system's types. */
export function withSwiftNames(code: string, place: Place): string {
  const names = (Object.keys(SYSTEM_TYPES) as SystemType[]).map(
    (name) => [name, swiftName(place, name)] as const,
  );
  return names.every(([name, spelt]) => name === spelt) ? code : renamed(code, new Map(names));
}

/** New attributes or members of `unit`, where the project may have a `MainActor` of its own. */
export function withMainActorName(code: string, unit: Unit): string {
  return code.replace(
    /^@MainActor$/gm,
    () => `@${swiftName({ module: unit.file.module, unit }, "MainActor")}`,
  );
}
