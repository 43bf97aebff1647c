/** Finds assertions from modules whose source is out of reach, which may report to XCTest alone. */
import { cached, stored } from "../../base/caches.js";
import type { RewriteOptions } from "../../base/options.js";
import { within } from "../../base/ranges.js";
import { isOlder } from "../../base/versions.js";
import type { Workspace } from "../../base/workspace.js";
import { callAt, labelled, type Call } from "../../syntax/calls.js";
import { isExpression, nodeOf } from "../../syntax/node-lookup.js";
import { bareNode } from "../../syntax/nodes.js";
import { findToken, isCapitalized, isLabel, isMemberName, spelling, words } from "../../syntax/tokens.js";
import type { Token } from "../../syntax/tree.js";
import { blocker, type Blocker } from "../reasons.js";
import {
  declarationOf,
  isSymbolOf,
  ownerOf,
  type Module,
  type ModuleFile,
  type Unit,
} from "../units/units.js";
import { isAdopted } from "./adopted.js";
import { KNOWN_LIBRARIES, RENAMED_PACKAGES, type KnownLibrary } from "./libraries.js";
import { isXCTestName, operandCount } from "./xctest.js";
import { functionAt } from "../../syntax/declarations.js";
import type { ModuleSymbols } from "../../semantic/symbols.js";

export const SYSTEM_MODULES = words(`
  XCTest Testing Swift Foundation FoundationNetworking FoundationXML FoundationEssentials Dispatch Darwin Glibc Musl
  Android WASILibc WinSDK ucrt CRT ObjectiveC UIKit AppKit Cocoa WatchKit SwiftUI Combine Observation CoreData
  CoreGraphics CoreLocation CoreImage QuartzCore WebKit AVFoundation MapKit Network Security CryptoKit os OSLog
  Synchronization RegexBuilder System`);
const KNOWN_MODULES = new Set(KNOWN_LIBRARIES.flatMap(({ modules }) => modules));
const ASSERTION_NAME = /^(?:[aA]ssert|expect|verify|require|check|ensure|fail|should)(?:[A-Z_]|$)/;
/** The system's, though they look like a helper's. */
const STANDARD_FUNCTIONS = words(`
  assert assertionFailure assertIsolated checkCancellation checkResourceIsReachable fatalError precondition
  preconditionFailure dispatchPrecondition type print debugPrint dump min max zip abs stride swap numericCast
  unsafeBitCast unsafeDowncast repeatElement readLine isKnownUniquelyReferenced autoreleasepool`);
/** The system's functions that are called for their effect alone. */
const SYSTEM_EFFECT = new RegExp(
  `^(?:(?:NS|CF|CG|UI|Sec|with)[A-Z]|(?:dispatch|pthread|os|objc|method|class|sched)_|(?:${[
    "Task|u?sleep|nanosleep|(?:un)?setenv|tzset|exit|abort|free|s?rand(?:om|48)?|mem(?:cpy|move|set)|strn?cpy",
    "f?(?:close|flush|puts|write|chmod)|unlink|rmdir|mkdir|mk[sd]temp|setv?buf|setlocale|perror|symlink|fsync|ftruncate|lseek|fcntl|[gs]etsockopt|[gs]etrlimit|chdir|umask|dup2|kill|raise|signal|extendLifetime",
  ].join("|")})$)`,
);
const FUNC = words("func");
const MOCK_NAME = /^Mock|Mock$|Spy$/;
const HELPER_NAME = /^[a-z]+[A-Z]|^Mock|Mock$|Spy$/;
const UNSEEN_FILE = "a file that is not at hand";
const TEST_MODULE_NAME = /Test|XCT|Assert|Mock|Spec$/;

const patterns = new WeakMap<readonly string[], RegExp>();

/** Each symbol is a name, or the start of one and then `*`. */
function patternOf(symbols: readonly string[]): RegExp {
  return new RegExp(`^(?:${symbols.join("|").replaceAll("*", ".*")})$`);
}

export function matchesSymbol(symbols: readonly string[] | undefined, name: string): boolean {
  return !!symbols && (patterns.get(symbols) ?? stored(patterns, symbols, patternOf(symbols))).test(name);
}

const rowsByFile = new WeakMap<ModuleFile, readonly KnownLibrary[]>();

/** The rows for what a file imports, itself or through a support module. */
export function librariesOf(file: ModuleFile): readonly KnownLibrary[] {
  const { supports } = file.module;
  return cached(rowsByFile, file, () =>
    KNOWN_LIBRARIES.filter(({ modules }) =>
      modules.some(
        (name) => file.imports.has(name) || supports.some(({ symbols }) => symbols.own.imports.has(name)),
      ),
    ),
  );
}

interface FileFacts {
  readonly rows: readonly KnownLibrary[];
  /** Those of `rows` that report only to XCTest. */
  readonly unsafe: readonly KnownLibrary[];
  /** The imported modules that we know nothing of, and the first that seems to be for tests. */
  readonly unseen: readonly string[];
  readonly testModule: string | undefined;
  /** Where a helper of any name may come from: unseen files, or an unseen module that is not the one under test. */
  readonly helperSource: string | undefined;
}

/** Whether the call is a whole statement whose value goes nowhere, and so is made for what it does. */
function isCalledForEffect(name: Token, { function: view, variable, statement: declaration }: Unit): boolean {
  const { statement } = name;
  const node = statement && nodeOf(statement);
  const call = node && isExpression(node) ? bareNode(node) : undefined;
  const callee = call?.kind === "call" ? call.callee : undefined;
  const isOwn =
    callee?.kind === "name" || (callee?.kind === "member" && spelling(callee.base ?? callee) === "self");
  if (!statement || !isOwn || callee.token !== name || name.text === "init") return false;
  const { statements, isClosure, owner } = statement.parent;
  // A lone statement may be the result of its closure, function or property.
  const isResult = isClosure
    ? isCapitalized(name.text)
    : owner === declaration && !!(view?.returns ?? variable);
  return statements.length > 1 || !isResult;
}

/** A method of a type that a function declares, or one of the system's that the model knows. */
function isDeclaredIn({ file, span }: Unit, name: Token): boolean {
  const isLocal = file.source.words
    .named(FUNC, span)
    .some((keyword) => functionAt(keyword).name.text === name.text);
  return isLocal || ["known", "one-of"].includes(file.module.model.resolve(name).kind);
}

const shippedImports = new WeakMap<Module, ReadonlySet<string>>();

function shippedLibrariesOf({ symbols }: Module): ModuleSymbols[] {
  return symbols.libraries.filter(
    ({ name, imports }) => !TEST_MODULE_NAME.test(name) && !imports.has("XCTest"),
  );
}

/** What the code under test imports itself. That is linked without XCTest, and so cannot call it. */
function shippedImportsOf(module: Module): ReadonlySet<string> {
  const names = shippedLibrariesOf(module).flatMap(({ imports }) => [...imports]);
  return new Set(names.filter((name) => !TEST_MODULE_NAME.test(name)));
}

/** In an extension of another module's type, a call without a receiver to a method that the code under test calls too. */
function isShippedMethod({ text }: Token, unit: Unit): boolean {
  const owner = ownerOf(unit);
  return (
    owner?.role === "other" &&
    !declarationOf(owner) &&
    shippedLibrariesOf(unit.file.module).some(({ files }) =>
      files.some((file) => [`.${text}(`, `.${text} {`].some((call) => file.text.includes(call))),
    )
  );
}

export class ForeignHelpers {
  private readonly files = new Map<ModuleFile, FileFacts>();
  private readonly xctestOnly: ReadonlySet<string>;

  constructor(
    private readonly workspace: Workspace,
    private readonly options: RewriteOptions,
  ) {
    this.xctestOnly = new Set([...options.xctestOnlyHelpers, ...(workspace.objectiveCHelpers ?? [])]);
  }

  /** Whether this name, XCTest-like or not, is known to report to Swift Testing. */
  isSafe(token: Token, file: ModuleFile): boolean {
    if (this.options.safeHelpers.includes(token.text)) return true;
    if (operandCount(token.text) !== undefined) return false;
    const row = this.factsOf(file).rows.find(({ symbols }) => matchesSymbol(symbols, token.text));
    return !!row && !this.whyXCTestOnly(row);
  }

  /** The first use in `unit` of a helper that is known to be for XCTest alone. */
  knownBlockerIn(unit: Unit): Blocker | undefined {
    const { unsafe } = this.factsOf(unit.file);
    const { safeHelpers } = this.options;
    if (unsafe.length + this.xctestOnly.size === 0) return undefined;
    // The library's own source may be in reach, but is not ours to give twins.
    const isLibrarys = ({ file }: Unit): boolean =>
      unsafe.some(({ modules }) => modules.includes(file.module.name));
    const own = new Set(
      unit.references.map(({ token, isLoose, targets }) =>
        isLoose || targets.some(isLibrarys) ? undefined : token,
      ),
    );
    const rowOf = (token: Token): KnownLibrary | undefined =>
      unsafe.find(({ symbols }) => matchesSymbol(symbols, token.text));
    const at = findToken(unit.span, (token) => {
      if (
        token.kind !== "word" ||
        !(this.xctestOnly.has(token.text) || rowOf(token)) ||
        safeHelpers.includes(token.text)
      )
        return false;
      const isUse = isCapitalized(token.text) || !!callAt(token);
      return (
        isUse &&
        !own.has(token) &&
        !isLabel(token) &&
        !isAdopted(token) &&
        !unit.locals?.bindingOf(token) &&
        token !== unit.function?.name
      );
    });
    const row = at && rowOf(at);
    return (
      at &&
      blocker(
        "xctest-only-helper",
        `uses ${at.text}, which ${(row && this.whyXCTestOnly(row)) ?? "reports only to XCTest"}`,
        at,
        row?.advice,
      )
    );
  }

  /** The first call in `unit` that looks like an assertion from a module that we know nothing of. */
  suspectIn(unit: Unit): Blocker | undefined {
    const { unseen, rows, testModule, helperSource } = this.factsOf(unit.file);
    if (unseen.length === 0 && !helperSource) return undefined;
    const isRuledOut = !!testModule && this.options.xctestOnlyHelpers.includes(testModule);
    const looksLikeHelper = (token: Token, call: Call): boolean => {
      if (labelled(call, "file") && labelled(call, "line")) return true;
      const isLibrarys = rows.some(({ symbols, sharedState }) =>
        [symbols, sharedState].some((names) => matchesSymbol(names, token.text)),
      );
      const mayBeHelper = helperSource && isCalledForEffect(token, unit) && !isLibrarys;
      if (mayBeHelper && !SYSTEM_EFFECT.test(token.text) && !isShippedMethod(token, unit)) return true;
      if (isMemberName(token))
        return testModule || helperSource === UNSEEN_FILE
          ? ASSERTION_NAME.test(token.text)
          : /^(?:assert|expect)[A-Z]/.test(token.text);
      return (
        ASSERTION_NAME.test(token.text) ||
        (!!testModule &&
          (isRuledOut ? /^[a-z]|Mock|Spy|Stub/ : rows.length > 0 ? MOCK_NAME : HELPER_NAME).test(
            token.text,
          ) &&
          !token.text.startsWith("with"))
      );
    };
    const at = findToken(unit.span, (token) => {
      const call = token.kind === "word" ? callAt(token) : undefined;
      if (!call || (!isMemberName(token) && within(unit.foreign, token).length === 0)) return false;
      if (STANDARD_FUNCTIONS.has(token.text) || unit.file.module.symbols.declares(token.text)) return false;
      if (isSymbolOf(unit, token) || isXCTestName(token.text) || this.isSafe(token, unit.file)) return false;
      return looksLikeHelper(token, call) && !isDeclaredIn(unit, token);
    });
    return (
      at &&
      blocker(
        "xctest-only-helper",
        `calls ${at.text}, which may come from ${testModule ?? helperSource ?? unseen.join(" or ")} and report only to XCTest`,
        at,
      )
    );
  }

  private whyXCTestOnly({
    bothSince,
    isMostlyOlder,
    packageIdentity,
    modules,
    symbols,
  }: KnownLibrary): string | undefined {
    if (symbols.length === 0 || modules.some((name) => this.options.safeHelpers.includes(name)))
      return undefined;
    if (!bothSince) return "reports only to XCTest";
    const { packageVersions, targets } = this.workspace;
    const names = [packageIdentity, RENAMED_PACKAGES[packageIdentity], modules[0]?.toLowerCase()];
    const version = names.map((name) => packageVersions[name ?? ""]).find(Boolean);
    // With its source in reach, what it really calls is known.
    if (!version && targets.some(({ name }) => modules.includes(name))) return undefined;
    const [from = "0", limit] = version?.split("..<") ?? [];
    // With no lock file, the newest version in a range is the one that gets built.
    if (!isOlder(from, bothSince) || (limit && !isMostlyOlder && isOlder(bothSince, limit))) return undefined;
    const has = version ? `this project has ${version}` : "no manifest or lock file gives its version";
    return `reports only to XCTest before ${packageIdentity} ${bothSince} (${has})`;
  }

  private factsOf(file: ModuleFile): FileFacts {
    let facts = this.files.get(file);
    if (facts) return facts;
    const rows = librariesOf(file);
    const seen = new Set([
      ...file.module.symbols.libraries.flatMap(({ names }) => names),
      ...[...cached(shippedImports, file.module, shippedImportsOf)].filter(
        (name) => !this.xctestOnly.has(name),
      ),
      ...this.options.safeHelpers,
    ]);
    // Extensions leak between files, so a helper may come from what any file of the module imports.
    const imports = new Set([
      ...file.imports,
      ...[...file.module.symbols.own.imports].filter((name) => /TestSupport|TestHelper|TestUtil/.test(name)),
    ]);
    const unseen = [...imports].filter(
      (name) => !seen.has(name) && !SYSTEM_MODULES.has(name) && !KNOWN_MODULES.has(name),
    );
    const testModule = unseen.find(
      (name) => TEST_MODULE_NAME.test(name) || this.options.xctestOnlyHelpers.includes(name),
    );
    const testable = file.module.symbols.own.parsedFiles.get(file.source.root.first)?.testable;
    const helperSource = file.module.targets.some(({ hasUnseenFiles }) => hasUnseenFiles)
      ? UNSEEN_FILE
      : (testModule ?? unseen.find((name) => !testable?.includes(name)));
    facts = { rows, unsafe: rows.filter((row) => this.whyXCTestOnly(row)), unseen, testModule, helperSource };
    this.files.set(file, facts);
    return facts;
  }
}
