/** Loads tree-sitter and its Swift grammar, on first use. */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type Parser from "tree-sitter";

let parser: Parser | undefined;

/** The build copies the grammar's binaries to `dist/grammar`, so that users need not install it. */
function grammarFolder(require: NodeJS.Require): string {
  const copied = fileURLToPath(new URL("../../grammar", import.meta.url));
  return existsSync(copied) ? copied : dirname(require.resolve(join("tree-sitter-swift", "package.json")));
}

export function swiftParser(): Parser {
  if (parser) return parser;
  const require = createRequire(import.meta.url);
  const TreeSitter = require("tree-sitter") as typeof Parser;
  const loadBinding = require("node-gyp-build") as (folder: string) => Parser.Language;
  parser = new TreeSitter();
  parser.setLanguage(loadBinding(grammarFolder(require)));
  return parser;
}
