/** What an `.xcscheme` says about which tests run. */
import { resolve } from "node:path";
import { xcscheme } from "./libraries.js";

/** A class or test that a scheme names, as `CartTests` or `CartTests/testTotal()`. */
export interface SchemeEntry {
  readonly file: string;
  /** The name of the Xcode target. */
  readonly target: string;
  readonly effect: "skipped" | "selected";
  readonly test: string;
}

/** The XML parser reads on past damage, which suits us. It also prints each fault, and has no option to stop that. */
function quietly<Result>(parse: () => Result): Result {
  const { warn, error } = console;
  console.warn = console.error = (): void => undefined;
  try {
    return parse();
  } finally {
    Object.assign(console, { warn, error });
  }
}

export function schemeEntries(file: string, text: string): SchemeEntry[] {
  if (!/<S(?:kipp|elect)edTests/.test(text)) return [];
  let action;
  try {
    action = quietly(() => xcscheme().parse(text)).testAction;
  } catch {
    // Xcode cannot run such a scheme either.
    return [];
  }
  // A scheme that has test plans keeps its old list, but no longer follows it.
  if (action?.testPlans?.length) return [];
  return (action?.testables ?? []).flatMap((testable) => {
    const target = testable.buildableReference?.blueprintName ?? "";
    const effect = testable.useTestSelectionWhitelist ? "selected" : "skipped";
    const tests = effect === "selected" ? testable.selectedTests : testable.skippedTests;
    return (tests ?? []).map(({ identifier }) => ({ file, target, effect, test: identifier }) as const);
  });
}

/** The paths of the test plans that a scheme runs. */
export function plansOfScheme(file: string, text: string): string[] {
  const container = /^(.*)[\\/](?:[^\\/]+\.(?:xcodeproj|xcworkspace)|\.swiftpm)[\\/]/.exec(file)?.[1];
  const references = text.matchAll(/"container:([^"]+\.xctestplan)"/g);
  return container ? [...references].map(([, path = ""]) => resolve(container, path)) : [];
}

/** Splits `CartTests/testTotal()` into the class and, if there is one, the method without its parentheses. */
export function splitIdentifier(test: string): { suite: string; name?: string } {
  const [suite = "", name] = test.replace(/\(\)$/, "").split("/");
  return name ? { suite, name } : { suite };
}
