/** Writes the grammar's node kinds as a type, so that a misspelt kind does not compile. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Project } from "ts-morph";

interface NodeType {
  type: string;
  named: boolean;
}

const nodeTypesPath = createRequire(import.meta.url).resolve("tree-sitter-swift/src/node-types.json");
const nodeTypes = JSON.parse(readFileSync(nodeTypesPath, "utf8")) as NodeType[];
const kinds = nodeTypes.filter((node) => node.named).map((node) => JSON.stringify(node.type));

const file = new Project().createSourceFile("src/syntax/grammar.generated.ts", "", { overwrite: true });
file.addTypeAlias({
  name: "GrammarKind",
  isExported: true,
  docs: ["Generated from tree-sitter-swift's node-types.json by scripts/generate-grammar.ts."],
  type: [...new Set(kinds)].join("\n| "),
});
file.saveSync();
