/** How to spell Swift Testing's names in a module that may have types of the same names. */
import type { Module, ModuleFile } from "../model/units.js";
import { words } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";

/** The types that `import Testing` brings. */
export const TESTING_NAMES = words(`
  Attachable Attachment Bug Comment ConditionTrait Confirmation ExitStatus ExitTest Expectation Issue SourceContext
  SourceLocation SuiteTrait Tag Test TestTrait Trait`);

const clashes = new WeakMap<Module, ReadonlySet<string>>();

/** Uses of those names that meant a type from a module whose source is out of reach. */
export function unseenClashesIn(file: ModuleFile): Token[] {
  if (file.imports.has("Testing")) return [];
  const isUse = ({ text, previous }: Token): boolean =>
    TESTING_NAMES.has(text) &&
    !file.module.known.types(text).some(({ keyword }) => keyword !== "extension") &&
    !["<", "associatedtype"].includes(previous.text);
  return file.units.flatMap(({ foreign }) => foreign.filter(isUse));
}

/** `Issue`, or `Testing.Issue` where the module sees an `Issue` of the project's. */
export function testingName(
  module: Module,
  name: "Issue" | "Comment" | "SourceLocation" | "Test" | "Attachment",
): string {
  const unseen =
    clashes.get(module) ?? new Set(module.files.flatMap(unseenClashesIn).map(({ text }) => text));
  clashes.set(module, unseen);
  return module.known.type(name) || unseen.has(name) ? `Testing.${name}` : name;
}

export function swiftName(module: Module, name: "Error" | "Result"): string {
  return module.known.type(name) ? `Swift.${name}` : name;
}
