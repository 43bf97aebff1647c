/** XcodeGen's `project.yml`, for checkouts that leave the project file out. */
import { dirname, join, posix, resolve } from "node:path";
import { cached } from "../../base/caches.js";
import type { Target } from "../../base/workspace.js";
import { buildSettingsIn, moduleIn, xcconfigLevels } from "./build-settings.js";
import { readText } from "../decode.js";
import { yaml } from "./libraries.js";
import type { Module } from "./modules.js";
import { fieldsOf, listOf, stringOf, stringsOf, type Fields } from "./plist.js";
import type { SchemeEntry } from "./schemes.js";
import { sourcesMatching, type SourcePattern } from "./source-globs.js";

interface Spec {
  readonly file: string;
  readonly fields: Fields;
}

/** By their texts. A run asks each spec several questions, and YAML is slow to read. */
const parsedSpecs = new Map<string, Fields>();

/** A spec and those that it includes. One that cannot be read adds nothing. */
function specsAt(file: string, including: readonly string[] = []): Spec[] {
  if (including.includes(file)) return [];
  let fields: Fields;
  try {
    fields = cached(parsedSpecs, readText(file).text, (text) =>
      fieldsOf(yaml().parse(text, { merge: true, logLevel: "error" })),
    );
  } catch {
    return [];
  }
  const included = listOf(fields.include)
    .flatMap((entry) => stringOf(entry) ?? stringOf(fieldsOf(entry).path) ?? [])
    .flatMap((path) => specsAt(resolve(dirname(file), path), [...including, file]));
  return [...included, { file, fields }];
}

function debugOf(configurations: unknown): unknown {
  return Object.entries(fieldsOf(configurations)).find(([name]) => /debug/i.test(name))?.[1];
}

function levelsIn(settings: unknown, groups: Fields): Fields[] {
  const { base, configs, groups: names } = fieldsOf(settings);
  const shared = stringsOf(names).flatMap((name) => levelsIn(groups[name], { ...groups, [name]: undefined }));
  return [...shared, ...[settings, base, debugOf(configs)].map(fieldsOf)];
}

/** The settings of a spec or of a target. A switch may be written as `true`. */
function levelsOf({ file, fields: { settings, configFiles } }: Spec, groups: Fields): Fields[] {
  const files = stringsOf(debugOf(configFiles)).flatMap((path) =>
    xcconfigLevels(resolve(dirname(file), path)),
  );
  return [...files, ...levelsIn(settings, groups)];
}

/** `deploymentTarget` is by platform, or in a target for its one platform. */
function versionsIn({ deploymentTarget, platform }: Fields): [string, string][] {
  const lone = stringOf(deploymentTarget);
  if (lone) return stringsOf(platform).map((name) => [name, lone]);
  return Object.entries(fieldsOf(deploymentTarget)).map(([name, version]) => [name, stringOf(version) ?? ""]);
}

function kindOf(type: string): Target["kind"] {
  if (type === "bundle.ui-testing") return "ui-tests";
  return type === "bundle.unit-test" ? "tests" : "library";
}

function patternsOf(base: string, source: unknown): SourcePattern[] {
  const path = stringOf(source) ?? stringOf(fieldsOf(source).path);
  const { excludes, includes, type } = fieldsOf(source);
  if (path === undefined || type === "folder") return [];
  const patterns = includes ? stringsOf(includes) : [""];
  const excluded = stringsOf(excludes).map((exclude) => posix.join(path, exclude));
  return patterns.map((pattern) => ({ base, pattern: posix.join(path, pattern), excludes: excluded }));
}

export function xcodeGenModules(root: string): Module[] {
  const specs = specsAt(join(root, "project.yml"));
  const groups = Object.fromEntries(
    specs.flatMap(({ fields }) => Object.entries(fieldsOf(fields.settingGroups))),
  );
  const shared = specs.flatMap((spec) => levelsOf(spec, groups));
  const templates = new Map(specs.flatMap(({ fields }) => Object.entries(fieldsOf(fields.targetTemplates))));
  return specs.flatMap(({ file, fields }) =>
    Object.entries(fieldsOf(fields.targets)).map(([name, target]) => {
      const layers = [...stringsOf(fieldsOf(target).templates).map((id) => templates.get(id)), target].map(
        (layer) => fieldsOf(JSON.parse(JSON.stringify(layer ?? {}).replaceAll("${target_name}", name))),
      );
      const type = layers.flatMap((layer) => stringOf(layer.type) ?? []).at(-1) ?? "";
      const levels = [...shared, ...layers.flatMap((layer) => levelsOf({ file, fields: layer }, groups))];
      const settings = buildSettingsIn(levels);
      const versions = [...specs.map((spec) => fieldsOf(spec.fields.options)), ...layers].flatMap(versionsIn);
      return {
        name: moduleIn(levels, name),
        kind: kindOf(type),
        ...sourcesMatching(
          layers.flatMap(({ sources }) => listOf(sources)).flatMap((it) => patternsOf(dirname(file), it)),
        ),
        dependencies: [],
        isProduct: /^(?:framework|library)/.test(type),
        ...settings,
        deploymentTargets: { ...Object.fromEntries(versions), ...settings.deploymentTargets },
      };
    }),
  );
}

/** What the spec asks of each package, with `path` made absolute. */
export function xcodeGenPackages(root: string): Fields[] {
  return specsAt(join(root, "project.yml")).flatMap(({ file, fields }) =>
    Object.values(fieldsOf(fields.packages))
      .map(fieldsOf)
      .map((one) => ({ ...one, path: stringsOf(one.path).map((path) => resolve(dirname(file), path)) })),
  );
}

/** The test targets of the spec's schemes. A scheme that has test plans follows those. */
function testablesAt(path: string): Spec[] {
  return specsAt(path).flatMap(({ file, fields }) =>
    [
      ...Object.values(fieldsOf(fields.schemes)).map((scheme) => fieldsOf(fieldsOf(scheme).test)),
      ...Object.values(fieldsOf(fields.targets)).map((target) => fieldsOf(fieldsOf(target).scheme)),
    ]
      .filter(({ testPlans }) => listOf(testPlans).length === 0)
      .flatMap(({ targets, testTargets }) => listOf(targets ?? testTargets))
      .map((testable) => ({ file, fields: { name: stringOf(testable), ...fieldsOf(testable) } })),
  );
}

export function xcodeGenTestedTargets(path: string): string[] {
  return testablesAt(path).flatMap(({ fields }) => stringOf(fields.name) ?? []);
}

/** The tests that the spec's schemes skip or select. */
export function xcodeGenSchemeEntries(path: string): SchemeEntry[] {
  return testablesAt(path).flatMap(({ file, fields: { name, skippedTests, selectedTests } }) => {
    const target = stringOf(name) ?? "";
    const effect = selectedTests ? "selected" : "skipped";
    return stringsOf(selectedTests ?? skippedTests).map((test) => ({ file, target, effect, test }) as const);
  });
}
