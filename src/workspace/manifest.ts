/** Reads a `Package.swift` without running it. */
import { compactMap } from "../base/lists.js";
import type { SwiftVersion } from "../base/options.js";
import type { BuildSettings } from "../base/workspace.js";
import type { CallNode, Expression, Node } from "../syntax/nodes.js";
import { spelling } from "../syntax/tokens.js";
import { oldestOf, settingsOfFlags, strictestOf } from "./compiler-settings.js";
import { packageName, rangeOf } from "./dependency-versions.js";
import { argumentOf, gift, lastNameOf, ManifestValues, plainText } from "./manifest-values.js";
import { parseSwiftVersion } from "./swift-version.js";

export interface DeclaredTarget {
  readonly name: string;
  readonly isTest: boolean;
  /** Whether it is a test target that another target depends on. */
  readonly isImported: boolean;
  readonly path: string | undefined;
  readonly exclude: readonly string[];
  readonly sources: readonly string[] | undefined;
  readonly hasPlugins?: boolean;
  readonly linkedNames?: readonly string[];
  readonly settings: BuildSettings;
}

export interface Manifest {
  readonly targets: readonly DeclaredTarget[];
  /** Whether it may have more targets, which only running it would show. */
  readonly isComputed: boolean;
  /** The targets that its libraries hold. Absent where that is computed. */
  readonly productTargets: readonly string[] | undefined;
  /** The paths of the packages that it depends on by `path:`. */
  readonly localPackages: readonly string[];
  /** What it allows of each other package, as in `Workspace.packageVersions`. */
  readonly requirements: Readonly<Record<string, string>>;
  /** For the targets that only running it would show. */
  readonly settings: BuildSettings;
}

const TARGET_FUNCTIONS = ["target", "testTarget", "executableTarget", "macro"];

export function toolsVersionOf(text: string): SwiftVersion | undefined {
  return parseSwiftVersion(/^\uFEFF?\s*\/\/\s*swift-tools-version\s*:\s*([\d.]*\d)/im.exec(text)?.[1] ?? "");
}

/** What is known of a package whose manifest cannot be read. */
export function unknownManifest(toolsVersion: SwiftVersion | undefined): Manifest {
  return {
    targets: [],
    isComputed: true,
    productTargets: undefined,
    localPackages: [],
    requirements: {},
    settings: settingsOfFlags([`-swift-version ${toolsVersion?.major ?? 5}`]),
  };
}

function isSwift6Mode(node: Node): boolean {
  return lastNameOf(node) === "v6" || (plainText(node) === "6" && lastNameOf(node.parent) === "version");
}

const PLATFORMS = ["iOS", "macOS", "macCatalyst", "tvOS", "watchOS", "visionOS"];

function firstArgumentOf(node: Node): Expression | undefined {
  return node.kind === "call" ? node.args[0]?.value : undefined;
}

/** The versions in `.iOS(.v15)` and `.macOS("10.15")`, by platform. */
export function platformVersionsIn(nodes: readonly Node[]): Record<string, string> {
  return oldestOf(
    nodes.flatMap((node) => {
      const platform = PLATFORMS.find((name) => name === lastNameOf(node));
      const [major, minor = "0"] = firstArgumentOf(node)?.last.text.match(/\d+/g) ?? [];
      return platform && major ? [[platform, `${major}.${minor}`] as const] : [];
    }),
  );
}

/** The flags that these settings give the compiler. */
function flagsOf(nodes: readonly Node[]): string[] {
  const strings = nodes.flatMap((node) => plainText(node) ?? []);
  const flags = nodes.flatMap((node) => {
    const [name = "", given] = [lastNameOf(node), firstArgumentOf(node)];
    if (name === "defaultIsolation") return given ? `-default-isolation ${given.first.text}` : [];
    const isCallee = node.parent?.kind === "call" && node.parent.callee === node;
    if (!/^enable(?:Upcoming|Experimental)Feature$/.test(name) || isCallee) return [];
    // A name that is passed in, as by `map`, may be any that the settings hold.
    const names = [plainText(given) ?? strings.filter((text) => /^[A-Z]/.test(text))].flat();
    return names.map((feature) => `-enable-upcoming-feature ${feature}`);
  });
  const mode = nodes.some(isSwift6Mode)
    ? 6
    : nodes.some((node) => /^v[45]$/.test(lastNameOf(node) ?? "")) && 5;
  return [...(mode ? [`-swift-version ${mode}`] : []), ...flags, ...strings];
}

/** `.target(name:)` also names a dependency. */
function isDependency(call: CallNode): boolean {
  const owner = call.parent?.parent;
  return (
    !!argumentOf(call, "condition") ||
    (owner?.kind === "call" && argumentOf(owner, "dependencies") === call.parent)
  );
}

class ManifestReader {
  private readonly values: ManifestValues;
  private readonly calls: readonly CallNode[];

  constructor(private readonly text: string) {
    this.values = new ManifestValues(text);
    this.calls = this.callsOf(...TARGET_FUNCTIONS).filter((call) => !isDependency(call));
  }

  read(): Manifest {
    const { calls, values } = this;
    const dependencies = new Set(
      calls.flatMap((call) => values.reachedFrom(this.property(call, "dependencies")).map(plainText)),
    );
    const targets = calls.map((call) => this.target(call, dependencies));
    const computed = calls.filter((_, at) => !targets[at]);
    const products = this.callsOf("library").map((call) => values.strings(argumentOf(call, "targets")));
    const packages = this.callsOf("package");
    return {
      targets: targets.filter((target) => target !== undefined),
      isComputed: computed.length > 0 || calls.length === 0,
      productTargets: products.every((names) => names !== undefined) ? products.flat() : undefined,
      localPackages: packages.flatMap((call) => values.string(argumentOf(call, "path")) ?? []),
      requirements: Object.fromEntries(packages.flatMap((call) => this.requirement(call))),
      settings: strictestOf(
        (computed.length > 0 ? computed : [undefined]).map((call) => this.settingsOf(call)),
      ),
    };
  }

  private requirement(call: CallNode): [string, string][] {
    const source =
      this.values.string(argumentOf(call, "url")) ??
      this.values.string(argumentOf(call, "id"))?.split(".")[1];
    const last = call.args.findLast(({ label }) => label !== "traits");
    const nodes = this.values.reachedFrom(last?.value);
    const has = (...names: string[]): boolean =>
      [last?.label, ...nodes.map(lastNameOf)].some((name) => names.includes(name ?? ""));
    const [from, limit] = nodes.flatMap((node) => /^\d+\.\d+\.\d+/.exec(plainText(node) ?? "") ?? []);
    if (!source || !from || has("branch", "revision")) return [];
    const range = limit ? `${from}..<${limit}` : rangeOf(from, has("upToNextMinor"));
    return [[packageName(source), has("exact") ? from : range]];
  }

  private callsOf(...names: string[]): CallNode[] {
    return this.values.callsOf(...names).filter(({ callee }) => callee.kind === "member");
  }

  /** What is assigned to this member of anything, as in `target.path = "Sources"`. */
  private givenTo(name: string): { owner: string; value: Expression }[] {
    return this.values.nodes.flatMap((node) => {
      const { target, value } = gift(node) ?? {};
      return value && target?.kind === "member" && target.name === name
        ? { owner: spelling(target.base ?? target), value }
        : [];
    });
  }

  /** An argument, or else what is later assigned. */
  private property(call: CallNode, name: string): Expression | undefined {
    const { parent } = call;
    const variable =
      parent?.kind === "match" ? parent.pattern : parent?.kind === "assignment" ? parent.target : undefined;
    return (
      argumentOf(call, name) ??
      (variable && this.givenTo(name).find(({ owner }) => owner === spelling(variable))?.value)
    );
  }

  private target(call: CallNode, dependencies: ReadonlySet<string | undefined>): DeclaredTarget | undefined {
    const name = this.values.string(argumentOf(call, "name"));
    const pathValue = this.property(call, "path");
    const path = this.values.string(pathValue);
    if (!name || (pathValue && path === undefined && pathValue.first.text !== "nil")) return undefined;
    const isTest = lastNameOf(call) === "testTarget";
    return {
      name,
      isTest,
      isImported: isTest && dependencies.has(name),
      path,
      exclude: this.values.strings(this.property(call, "exclude")) ?? [],
      sources: this.values.strings(this.property(call, "sources")),
      hasPlugins: !!this.property(call, "plugins"),
      linkedNames: compactMap(this.values.reachedFrom(this.property(call, "dependencies")), plainText),
      settings: this.settingsOf(call),
    };
  }

  private packageMode(): number {
    const [modes] = ["swiftLanguageModes", "swiftLanguageVersions"].flatMap((name) => [
      ...this.values.callsOf("Package", "init").flatMap((call) => argumentOf(call, name) ?? []),
      ...this.givenTo(name).map(({ value }) => value),
    ]);
    if (!modes) return toolsVersionOf(this.text)?.major ?? 5;
    const nodes = this.values.reachedFrom(modes);
    const isOnly4 =
      nodes.some((node) => /^v4/.test(lastNameOf(node) ?? "")) &&
      !nodes.some((node) => lastNameOf(node) === "v5");
    return nodes.some(isSwift6Mode) ? 6 : isOnly4 ? 4 : 5;
  }

  private settingsOf(call: CallNode | undefined): BuildSettings {
    const ofOneTarget = this.calls.map((one) => this.property(one, "swiftSettings"));
    // The others go to targets that are not named one by one, as in a loop.
    const shared = this.givenTo("swiftSettings")
      .map(({ value }) => value)
      .filter((value) => !ofOneTarget.includes(value));
    const nodes = [call && this.property(call, "swiftSettings"), ...shared].flatMap((value) =>
      this.values.reachedFrom(value),
    );
    return {
      ...settingsOfFlags([`-swift-version ${this.packageMode()}`, ...flagsOf(nodes)]),
      deploymentTargets: platformVersionsIn(this.values.nodes),
    };
  }
}

/** Throws a `SwiftSyntaxError` for text that does not parse. */
export function readManifest(text: string): Manifest {
  return new ManifestReader(text).read();
}
