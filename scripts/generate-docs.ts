/** Writes the pages of `docs/` that are made from the rules and the fixtures. */
import { writeFileSync } from "node:fs";
import { keptPage } from "./docs/kept.js";
import { rulesPage } from "./docs/rules.js";

writeFileSync("docs/rules.md", await rulesPage());
writeFileSync("docs/kept.md", await keptPage());
