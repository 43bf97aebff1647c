/** What a target's build settings mean for its tests, wherever they are written. */
import type { BuildSettings } from "../base/workspace.js";
import { isOlder } from "../base/versions.js";

/** `ApproachableConcurrency` stands for these. */
export const APPROACHABLE_FEATURES = [
  "DisableOutwardActorInference",
  "GlobalActorIsolatedTypesUsability",
  "InferIsolatedConformances",
  "InferSendableFromCaptures",
  "NonisolatedNonsendingByDefault",
];

/** What a command line of `swiftc` turns on. Of two language modes, the last counts. */
export function settingsOfFlags(flags: readonly string[]): BuildSettings {
  const line = flags.join(" ").replace(/-Xfrontend|["']/g, "");
  const valuesOf = (flag: string): string[] =>
    [...line.matchAll(new RegExp(`-(?:${flag})[\\s=]+(\\w[\\w=.]*)`, "g"))].map(([, value = ""]) => value);
  const features = valuesOf("enable-(?:upcoming|experimental)-feature").flatMap((name) =>
    name === "ApproachableConcurrency" ? APPROACHABLE_FEATURES : name,
  );
  const mode = Number.parseInt(valuesOf("swift-version").at(-1) ?? "");
  return {
    isStrictlyConcurrent:
      mode >= 6 ||
      valuesOf("strict-concurrency").includes("complete") ||
      features.some((name) => /^StrictConcurrency(?:=complete)?$/.test(name)),
    checksIsolation:
      mode >= 6 ||
      features.includes("DynamicActorIsolation") ||
      flags.includes("-enable-actor-data-race-checks"),
    isSwift4: mode === 4,
    hasInternalImports: features.includes("InternalImportsByDefault"),
    isMainActorByDefault: valuesOf("default-isolation").includes("MainActor"),
    features: [...new Set(features)].sort(),
  };
}

/** Of the versions that are given for a platform, the oldest. */
export function oldestOf(versions: readonly (readonly [string, string])[]): Record<string, string> {
  return Object.fromEntries(
    versions.toSorted(([, a], [, b]) => Number(isOlder(a, b)) - Number(isOlder(b, a))),
  );
}

/** The settings to write for, where the same files are compiled in several ways. */
export function strictestOf(all: readonly BuildSettings[]): BuildSettings {
  return {
    isStrictlyConcurrent: all.some((it) => it.isStrictlyConcurrent),
    checksIsolation: all.some((it) => it.checksIsolation),
    isSwift4: all.some((it) => it.isSwift4),
    hasInternalImports: all.some((it) => it.hasInternalImports),
    isMainActorByDefault: all.some((it) => it.isMainActorByDefault),
    features: [...new Set(all.flatMap((it) => it.features ?? []))].sort(),
    deploymentTargets: oldestOf(all.flatMap((it) => Object.entries(it.deploymentTargets ?? {}))),
  };
}
