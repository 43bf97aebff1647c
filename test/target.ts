/** Small test targets, written inline. */
import type { MigrateOptions } from "../src/index.js";
import { LIBRARY } from "./fixtures/cases.js";
import { inPackage, migrated, type Migrated } from "./migrated.js";

/** Migrates a target with a file for each piece of code, `Tests/MarketTests/0.swift` and so on. */
export function migratedTarget(
  code: string | readonly string[],
  options?: MigrateOptions,
): Promise<Migrated> {
  const files = [code]
    .flat()
    .map((text, index) => [`Tests/MarketTests/${index}.swift`, `import XCTest\nimport Market\n${text}\n`]);
  return migrated(inPackage({ ...LIBRARY, ...Object.fromEntries(files) }), options);
}

/** Each test as `Suite.testName`, with `moved` or the reason for which it stays. */
export async function decisions(
  code: string | readonly string[],
  options?: MigrateOptions,
): Promise<Record<string, string>> {
  const { tests } = await migratedTarget(code, options);
  return Object.fromEntries(tests.map(({ suite, name, keptBy }) => [`${suite}.${name}`, keptBy ?? "moved"]));
}
