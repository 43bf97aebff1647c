/** Reads a `Package.swift` from its tokens. */
import type { SwiftVersion } from "../options.js";
import { callAt, labelled, type Call } from "../syntax/calls.js";
import { tokenize } from "../syntax/lexer.js";
import { span, tokensIn } from "../syntax/tokens.js";
import type { Span, Token } from "../syntax/tree.js";
import { expressionFrom, ManifestValues, valueGivenTo } from "./manifest-values.js";
import { parseSwiftVersion } from "./swift-version.js";

export interface DeclaredTarget {
  readonly name: string;
  readonly isTest: boolean;
  /** Whether it is a test target that another target depends on. */
  readonly isImported: boolean;
  readonly path: string | undefined;
  readonly exclude: readonly string[];
  readonly sources: readonly string[] | undefined;
  /** Absent where the target follows the package. */
  readonly isStrictlyConcurrent: boolean | undefined;
  readonly hasInternalImports?: boolean;
}

export interface Manifest {
  readonly targets: readonly DeclaredTarget[];
  /** Whether it may have more targets, which only running it would show. */
  readonly isComputed: boolean;
  /** The targets that its libraries hold. Absent where that is computed. */
  readonly productTargets: readonly string[] | undefined;
  /** The paths of the packages that it depends on by `path:`. */
  readonly localPackages: readonly string[];
  readonly isStrictlyConcurrent: boolean;
}

const TARGET_FUNCTIONS = ["target", "testTarget", "executableTarget", "macro"];

export function toolsVersionOf(text: string): SwiftVersion | undefined {
  return parseSwiftVersion(/^\uFEFF?\s*\/\/\s*swift-tools-version\s*:\s*([\d.]*\d)/im.exec(text)?.[1] ?? "");
}

/** What is known of a package whose manifest cannot be read. */
export function unknownManifest(toolsVersion: SwiftVersion | undefined): Manifest {
  const isStrictlyConcurrent = (toolsVersion?.major ?? 0) >= 6;
  return {
    targets: [],
    isComputed: true,
    productTargets: undefined,
    localPackages: [],
    isStrictlyConcurrent,
  };
}

function isSwift6Mode(token: Token): boolean {
  return token.text === "v6" || (token.text === '"6"' && token.previous.previous.text === "version");
}

function isStrictSetting(token: Token): boolean {
  const isFlag = /^"(?:StrictConcurrency(?:=complete)?|-strict-concurrency=complete)"$/.test(token.text);
  return isFlag || isSwift6Mode(token);
}

/** In a manifest that is being edited, a label may have no value yet. */
function argumentOf(call: Call, label: string): Span | undefined {
  const value = labelled(call, label)?.value;
  return value && value.start < value.end ? value : undefined;
}

/** `.target(name:)` also names a dependency. */
function isDependency(call: Call): boolean {
  const label = call.name.group?.previous;
  return (
    labelled(call, "condition") !== undefined ||
    (label?.text === ":" && label.previous.text === "dependencies")
  );
}

class ManifestReader {
  private loops: readonly Span[] | undefined;
  private readonly words: readonly Token[];
  private readonly values: ManifestValues;

  constructor(text: string) {
    const { first, last } = tokenize(text);
    this.words = tokensIn(span(first, last), ({ kind }) => kind === "word");
    this.values = new ManifestValues(this.words);
  }

  read(toolsVersion: SwiftVersion | undefined): Manifest {
    const calls = this.callsOf(TARGET_FUNCTIONS).filter((call) => !isDependency(call));
    const dependencies = calls.flatMap((call) => this.property(call, "dependencies") ?? []);
    const targets = calls.flatMap((call) => this.target(call, dependencies) ?? []);
    const products = this.callsOf(["library"]).map((call) => this.stringsOf(argumentOf(call, "targets")));
    return {
      targets,
      isComputed: targets.length < calls.length || targets.length === 0,
      productTargets: products.every((names) => names !== undefined) ? products.flat() : undefined,
      localPackages: this.callsOf(["package"]).flatMap(
        (call) => this.values.string(argumentOf(call, "path")) ?? [],
      ),
      isStrictlyConcurrent: this.isPackageStrict(toolsVersion),
    };
  }

  private callsOf(names: readonly string[]): Call[] {
    return this.words
      .filter(({ text, previous }) => previous.text === "." && names.includes(text))
      .flatMap((name) => callAt(name) ?? []);
  }

  private stringsOf(value: Span | undefined): string[] | undefined {
    return value && this.values.strings(value);
  }

  /** An argument, or else what is later assigned, as in `target.path = "Sources"`. */
  private property(call: Call, name: string): Span | undefined {
    const argument = argumentOf(call, name);
    const variable = this.values.variableSetTo(call.last);
    if (argument || variable === undefined) return argument;
    return this.words
      .filter(
        ({ text, previous }) => text === name && previous.text === "." && previous.previous.text === variable,
      )
      .map(valueGivenTo)
      .find((value) => value !== undefined);
  }

  private target(call: Call, dependencies: readonly Span[]): DeclaredTarget | undefined {
    const name = this.values.string(argumentOf(call, "name"));
    const pathValue = this.property(call, "path");
    const path = this.values.string(pathValue);
    if (!name || (pathValue && path === undefined && pathValue.first.text !== "nil")) return undefined;
    const isTest = call.name.text === "testTarget";
    const isNamed = ({ text }: Token): boolean => text === `"${name}"`;
    const settings = this.property(call, "swiftSettings");
    return {
      name,
      isTest,
      isImported: isTest && dependencies.some((list) => this.values.mentions(list, isNamed)),
      path,
      exclude: this.stringsOf(this.property(call, "exclude")) ?? [],
      sources: this.stringsOf(this.property(call, "sources")),
      isStrictlyConcurrent: this.strictnessOf(settings),
      hasInternalImports: [...(settings ? [settings] : []), ...this.loopsOverTargets()].some((value) =>
        this.values.mentions(value, ({ text }) => text === '"InternalImportsByDefault"'),
      ),
    };
  }

  private strictnessOf(settings: Span | undefined): boolean | undefined {
    if (!settings) return undefined;
    if (this.values.mentions(settings, isStrictSetting)) return true;
    return this.values.mentions(settings, ({ text }) => /^v[45]/.test(text)) ? false : undefined;
  }

  /** Settings for all targets are added in a loop over `package.targets`. */
  private loopsOverTargets(): readonly Span[] {
    return (this.loops ??= this.words
      .filter(
        ({ text, previous, group }) => text === "targets" && previous.text === "." && group?.text !== "(",
      )
      .filter(({ next }) => next.text !== "=" && next.text !== "+=" && next.next.text !== "append")
      .map(expressionFrom));
  }

  private isPackageStrict(toolsVersion: SwiftVersion | undefined): boolean {
    if (this.loopsOverTargets().some((loop) => this.values.mentions(loop, isStrictSetting))) return true;
    const modes = this.words.find(
      ({ text }) => text === "swiftLanguageModes" || text === "swiftLanguageVersions",
    );
    if (!modes) return (toolsVersion?.major ?? 0) >= 6;
    return this.values.mentions(expressionFrom(modes.next.next), isSwift6Mode);
  }
}

/** Throws a `SwiftSyntaxError` for text whose brackets or strings do not close. */
export function readManifest(text: string): Manifest {
  return new ManifestReader(text).read(toolsVersionOf(text));
}
