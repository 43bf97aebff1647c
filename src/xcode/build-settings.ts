/** The build settings that matter to a migration, resolved in Xcode's order. */
import { basename, dirname, join } from "node:path";
import { xcconfig } from "./libraries.js";
import { fieldsOf, stringOf, stringsOf, type Fields } from "./plist.js";
import { objectsAt, type XcodeProject, type XcodeTarget } from "./project.js";

/** Lowest precedence first. */
export type SettingLevels = readonly Fields[];

/** The name that `import` uses for a product. */
export function moduleNameOf(product: string): string {
  return product.replace(/[^\p{L}\p{N}_]/gu, "_").replace(/^\d/, "_");
}

export function settingIn(levels: SettingLevels, key: string, expanding: readonly string[] = []): string {
  if (expanding.includes(key)) return "";
  const reference = /\$[({](\w+)((?::[^(){}]*)?)[)}]/g;
  return levels.reduce((inherited, level) => {
    if (level[key] === undefined) return inherited;
    return stringsOf(level[key])
      .join(" ")
      .replace(reference, (_, name: string, operators: string) => {
        if (name === "inherited" || name === key) return inherited;
        const value = settingIn(levels, name, [...expanding, key]);
        return operators.includes("identifier") ? moduleNameOf(value) : value;
      });
  }, "");
}

export function moduleIn(levels: SettingLevels, targetName: string): string {
  const all = [{ TARGET_NAME: targetName }, ...levels];
  return moduleNameOf(settingIn(all, "PRODUCT_MODULE_NAME") || settingIn(all, "PRODUCT_NAME") || targetName);
}

export function isStrictlyConcurrentIn(levels: SettingLevels): boolean {
  return (
    Number.parseInt(settingIn(levels, "SWIFT_VERSION")) >= 6 ||
    settingIn(levels, "SWIFT_STRICT_CONCURRENCY") === "complete" ||
    settingIn(levels, "OTHER_SWIFT_FLAGS").includes("-strict-concurrency=complete")
  );
}

function baseSettings(project: XcodeProject, configuration: Fields): Fields {
  const { baseConfigurationReference, baseConfigurationReferenceAnchor } = configuration;
  const base = project.paths.get(
    stringOf(baseConfigurationReference ?? baseConfigurationReferenceAnchor) ?? "",
  );
  if (!base) return {};
  const path = join(base, stringOf(configuration.baseConfigurationReferenceRelativePath) ?? "");
  try {
    const config = stringOf(configuration.name);
    return xcconfig().flattenBuildSettings(xcconfig().parseFile(path), { config });
  } catch {
    // CocoaPods and secrets leave references to files that a fresh clone does not have.
    return {};
  }
}

/** The settings of the configuration that tests run in: Debug, or else the first. */
export function settingsOf(project: XcodeProject, target: XcodeTarget): SettingLevels {
  const levels = [project.root, target.fields].flatMap(({ buildConfigurationList }) => {
    const all = objectsAt(project, objectsAt(project, buildConfigurationList)[0]?.buildConfigurations);
    const configuration = all.find(({ name }) => name === "Debug") ?? all[0];
    return configuration ? [baseSettings(project, configuration), fieldsOf(configuration.buildSettings)] : [];
  });
  return [{ PROJECT_NAME: basename(dirname(project.file), ".xcodeproj") }, ...levels];
}
