/** XcodeGen's `project.yml`, for checkouts that leave the project file out. */
import { dirname, join, posix, resolve } from "node:path";
import type { Target } from "../workspace.js";
import { isStrictlyConcurrentIn, moduleIn } from "./build-settings.js";
import { textAt } from "./disk.js";
import { yaml } from "./libraries.js";
import type { Module } from "./modules.js";
import { fieldsOf, listOf, stringOf, stringsOf, type Fields } from "./plist.js";
import type { SchemeEntry } from "./schemes.js";
import { filesMatching } from "./source-globs.js";

interface Spec {
  readonly file: string;
  readonly fields: Fields;
}

/** A spec and those that it includes. One that cannot be read adds nothing. */
function specsAt(file: string, including: readonly string[] = []): Spec[] {
  const text = including.includes(file) ? undefined : textAt(file);
  if (text === undefined) return [];
  let fields: Fields;
  try {
    fields = fieldsOf(yaml().parse(text, { merge: true, logLevel: "error" }));
  } catch {
    return [];
  }
  const included = listOf(fields.include)
    .flatMap((entry) => stringOf(entry) ?? stringOf(fieldsOf(entry).path) ?? [])
    .flatMap((path) => specsAt(resolve(dirname(file), path), [...including, file]));
  return [...included, { file, fields }];
}

function levelsOf(settings: unknown): Fields[] {
  const { base, configs } = fieldsOf(settings);
  const { Debug, debug } = fieldsOf(configs);
  return [settings, base, Debug ?? debug].map(fieldsOf);
}

function kindOf(type: string): Target["kind"] {
  if (type === "bundle.ui-testing") return "ui-tests";
  return type === "bundle.unit-test" ? "tests" : "library";
}

function filesOf(folder: string, source: unknown): string[] {
  const path = stringOf(source) ?? stringOf(fieldsOf(source).path);
  const { excludes, includes, type } = fieldsOf(source);
  if (path === undefined || type === "folder") return [];
  const patterns = includes ? stringsOf(includes) : [""];
  const excluded = stringsOf(excludes).map((exclude) => posix.join(path, exclude));
  return patterns.flatMap((pattern) => filesMatching(folder, posix.join(path, pattern), excluded));
}

export function xcodeGenModules(root: string): Module[] {
  const specs = specsAt(join(root, "project.yml"));
  const shared = specs.flatMap(({ fields }) => levelsOf(fields.settings));
  const templates = new Map(specs.flatMap(({ fields }) => Object.entries(fieldsOf(fields.targetTemplates))));
  return specs.flatMap(({ file, fields }) =>
    Object.entries(fieldsOf(fields.targets)).map(([name, target]) => {
      const layers = [...stringsOf(fieldsOf(target).templates).map((id) => templates.get(id)), target].map(
        (layer) => fieldsOf(JSON.parse(JSON.stringify(layer ?? {}).replaceAll("${target_name}", name))),
      );
      const type = layers.flatMap((layer) => stringOf(layer.type) ?? []).at(-1) ?? "";
      const levels = [...shared, ...layers.flatMap(({ settings }) => levelsOf(settings))];
      return {
        name: moduleIn(levels, name),
        kind: kindOf(type),
        files: layers.flatMap(({ sources }) => listOf(sources)).flatMap((it) => filesOf(dirname(file), it)),
        dependencies: [],
        isProduct: /^(?:framework|library)/.test(type),
        isStrictlyConcurrent: isStrictlyConcurrentIn(levels),
      };
    }),
  );
}

/** The tests that the spec's schemes skip or select. */
export function xcodeGenSchemeEntries(path: string): SchemeEntry[] {
  return specsAt(path).flatMap(({ file, fields }) => {
    const testables = [
      ...Object.values(fieldsOf(fields.schemes)).map((scheme) => fieldsOf(fieldsOf(scheme).test).targets),
      ...Object.values(fieldsOf(fields.targets)).map((it) => fieldsOf(fieldsOf(it).scheme).testTargets),
    ];
    return testables
      .flatMap(listOf)
      .map(fieldsOf)
      .flatMap(({ name, skippedTests, selectedTests }) => {
        const target = stringOf(name) ?? "";
        const effect = selectedTests ? "selected" : "skipped";
        return stringsOf(selectedTests ?? skippedTests).map(
          (test) => ({ file, target, effect, test }) as const,
        );
      });
  });
}
