import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { REPOSITORY } from "./sandbox.js";

/** Imports of types count too. */
function importsOf(path: string) {
  return ts
    .preProcessFile(readFileSync(join(REPOSITORY, path), "utf8"))
    .importedFiles.filter(({ fileName }) => /^\..*\.js$/.test(fileName))
    .map(({ fileName }) => join(dirname(path), fileName.replace(/js$/, "ts")));
}

it("has no import cycle in src and rules", () => {
  const cycles: string[] = [];
  const done = new Set<string>();
  const visit = (path: string, chain: string[]) => {
    if (chain.includes(path)) cycles.push([...chain.slice(chain.indexOf(path)), path].join(" > "));
    else if (!done.has(path)) importsOf(path).forEach((next) => visit(next, [...chain, path]));
    done.add(path);
  };
  for (const folder of ["src", "rules"])
    for (const name of readdirSync(join(REPOSITORY, folder), { recursive: true, encoding: "utf8" }))
      if (name.endsWith(".ts")) visit(join(folder, name), []);
  expect(done).toContain(join("src", "index.ts"));
  expect(cycles).toEqual([]);
});
