// The yardstick: reads each file of a list and parses it with tree-sitter, on one thread, and does nothing else.
const { readFileSync } = require("node:fs");
const Parser = require("tree-sitter");
const swift = require("tree-sitter-swift");

const CHUNK = 16_384;
const parser = new Parser();
parser.setLanguage(swift);
for (const path of readFileSync(process.argv[2], "utf8").split("\n")) {
  const text = readFileSync(path, "utf8");
  parser.parse((offset) => text.slice(offset, offset + CHUNK));
}
