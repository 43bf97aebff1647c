import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { keptPage } from "../scripts/docs/kept.js";
import { rulesPage } from "../scripts/docs/rules.js";
import { REPOSITORY } from "./sandbox.js";

it.each([
  ["docs/rules.md", rulesPage],
  ["docs/kept.md", keptPage],
])("%s is what `npm run docs` writes", async (path, generate) => {
  expect(readFileSync(join(REPOSITORY, path), "utf8")).toBe(await generate());
});
