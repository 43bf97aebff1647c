/** Splits a workspace into the sets of targets that can be planned, and written, apart from each other. */
import type { Sources, Target, Workspace } from "../workspace.js";
import { groupBy } from "./multimap.js";

/** Each inner list is one module: targets that share files. */
export type TargetGroup = readonly (readonly Target[])[];

function connected<Item>(items: readonly Item[], keysOf: (item: Item) => Iterable<string>): Item[][] {
  const leaders = new Map<Item, Item>();
  const leaderOf = (item: Item): Item => {
    let leader = item;
    for (let next; (next = leaders.get(leader));) leader = next;
    return leader;
  };
  const holders = new Map<string, Item>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      const holder = holders.get(key) ?? item;
      holders.set(key, holder);
      if (leaderOf(holder) !== leaderOf(item)) leaders.set(leaderOf(item), leaderOf(holder));
    }
  }
  return [...groupBy(items, leaderOf).entries()].map(([, members]) => [...members]);
}

/** Searching the text finds a little too much, which only makes a group larger than it need be. */
function mayImport(target: Target, modules: readonly string[], sources: Sources): string[] {
  const missing = new Set(modules);
  for (const path of target.files) {
    if (missing.size === 0) break;
    const { text } = sources.read(path);
    for (const module of missing) if (text.includes(`import ${module}`)) missing.delete(module);
  }
  return modules.filter((module) => !missing.has(module));
}

function importsXCTest(target: Target, sources: Sources): boolean {
  return target.files.some((path) => {
    const { text } = sources.read(path);
    return (
      text.includes("import XCTest") && /^[ \t]*(?:@\w+ +|public +|internal +)*import XCTest\b/m.test(text)
    );
  });
}

export function groupTargets({ targets }: Workspace, sources: Sources): TargetGroup[] {
  const supports = targets.filter((target) => target.kind === "library" && importsXCTest(target, sources));
  const names = supports.map(({ name }) => name);
  const tests = connected(
    targets.filter(({ kind }) => kind !== "library"),
    ({ files }) => files,
  );
  const modules = [...connected(supports, ({ files }) => files), ...tests];
  const groups = connected(modules, (module) =>
    module.flatMap((target) => [
      ...(target.kind === "library" ? [target.name] : []),
      ...mayImport(target, names, sources),
    ]),
  );
  return groups.filter((group) => group.some(([target]) => target?.kind !== "library"));
}
