/** Bundles the command into one file, which starts much sooner than its many modules would. */
import { chmodSync, cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";

const BIN = "dist/bin/xctest-migrate.cjs";

/** Users get the grammar's binaries from us, since its own package has an install script that downloads. */
function copyGrammar(): void {
  const grammar = dirname(createRequire(import.meta.url).resolve("tree-sitter-swift/package.json"));
  for (const name of ["prebuilds", "LICENSE"]) {
    cpSync(join(grammar, name), join("dist/grammar", name), { recursive: true });
  }
}

function licencesOf(inputs: readonly string[]): string {
  const packages = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []),
  );
  return [...packages]
    .sort()
    .flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => /^licen[cs]e/i.test(name))
        .map(
          (name) =>
            `${folder.replace(/^.*node_modules\//, "")}\n\n${readFileSync(join(folder, name), "utf8")}`,
        ),
    )
    .join("\n\n");
}

copyGrammar();
const { metafile } = await build({
  entryPoints: ["src/cli/main.ts"],
  outfile: BIN,
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  mainFields: ["module", "main"],
  metafile: true,
  logLevel: "warning",
  // Modules find dist/grammar and package.json from where the library build puts them.
  define: { "import.meta.url": "moduleUrl" },
  banner: {
    js: `"use strict";const moduleUrl = require("node:url").pathToFileURL(__dirname + "/../src/cli/main.js").href;`,
  },
});
chmodSync(BIN, 0o755);
writeFileSync("dist/bin/LICENSES.txt", licencesOf(Object.keys(metafile.inputs)));
