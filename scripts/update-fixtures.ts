/** Writes what the tool makes of each fixture beside it. Arguments name the rules to update; the default is all. */
import { rmSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { CASES, currentResults, FIXTURES, storedResults } from "../test/fixtures/cases.js";
import { writeTexts } from "../test/migrated.js";

const rules = process.argv.slice(2);
const unknown = rules.find((rule) => !CASES.some(({ folder }) => folder === rule));
if (unknown) {
  console.error(`There is no case in fixtures/${unknown}.`);
  process.exit(2);
}

for (const fixture of CASES.filter(({ folder }) => rules.length === 0 || rules.includes(folder))) {
  const [stored, current] = [storedResults(fixture), await currentResults(fixture)];
  if (isDeepStrictEqual(stored, current)) continue;
  const folder = join(FIXTURES, fixture.folder);
  for (const path of Object.keys(stored)) rmSync(join(folder, path));
  writeTexts(folder, current);
  console.log(`Updated ${fixture.folder}/${fixture.name}`);
}
