/** Tuist's `Project.swift`, for checkouts that leave the project file out. Only literal targets are read. */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { callAt, labelled, type Call } from "../syntax/calls.js";
import { parse } from "../syntax/parse.js";
import { spelling, tokensIn } from "../syntax/tokens.js";
import { SwiftSyntaxError, type SourceFile, type Span, type Token } from "../syntax/tree.js";
import type { Target } from "../workspace.js";
import { moduleNameOf } from "./build-settings.js";
import { textAt } from "./disk.js";
import type { Module } from "./modules.js";
import { filesMatching } from "./source-globs.js";

const STRICT = /"SWIFT_VERSION" ?: ?"[6-9]|"SWIFT_STRICT_CONCURRENCY" ?: ?"complete"|swiftVersion\("[6-9]/;

function stringsIn(value: Span | undefined): Token[] {
  return value ? tokensIn(value, ({ kind }) => kind === "string") : [];
}

function contentsOf({ text }: Token): string {
  return text.slice(1, -1);
}

function literalOf(call: Call, label: string): string | undefined {
  const value = labelled(call, label)?.value;
  return value?.first.kind === "string" && value.first === value.last ? contentsOf(value.first) : undefined;
}

/** Where a path that starts with `//` begins. */
function tuistRoot(folder: string): string {
  const isRoot = ["Tuist", "Tuist.swift", ".git"].some((name) => existsSync(join(folder, name)));
  return isRoot || dirname(folder) === folder ? folder : tuistRoot(dirname(folder));
}

function filesOf(folder: string, call: Call): string[] {
  const paths = ["sources", "buildableFolders"].flatMap((label) => stringsIn(labelled(call, label)?.value));
  const isExclusion = (token: Token): boolean =>
    [token, token.group].some((start) => /^exclud(?:ing|ed)$/.test(start?.previous.previous.text ?? ""));
  const excludes = paths.filter(isExclusion).map(contentsOf);
  return paths
    .filter((token) => !isExclusion(token))
    .map(contentsOf)
    .flatMap((path) =>
      path.startsWith("//")
        ? filesMatching(tuistRoot(folder), path.slice(2), excludes)
        : filesMatching(folder, path, excludes),
    );
}

function kindOf(product: string): Target["kind"] {
  if (product === "uiTests") return "ui-tests";
  return product === "unitTests" ? "tests" : "library";
}

function manifestAt(path: string): SourceFile | undefined {
  const text = textAt(path);
  try {
    return text === undefined ? undefined : parse(path, text);
  } catch (error) {
    if (error instanceof SwiftSyntaxError) return undefined;
    throw error;
  }
}

export function tuistModules(root: string): Module[] {
  const manifest = manifestAt(join(root, "Project.swift"));
  if (!manifest) return [];
  const calls = (...names: string[]): Call[] =>
    tokensIn(manifest.root, ({ text }) => names.includes(text)).flatMap((token) => callAt(token) ?? []);
  const isStrict = (call: Call): boolean =>
    call.args.some(({ label, value }) => label === "settings" && STRICT.test(spelling(value)));
  return calls("target", "Target").flatMap((call) => {
    const name = literalOf(call, "productName") ?? literalOf(call, "name");
    const product = labelled(call, "product")?.value.last.text;
    if (!name || !product) return [];
    return {
      name: moduleNameOf(name),
      kind: kindOf(product),
      files: filesOf(root, call),
      dependencies: [],
      isProduct: /framework|library/i.test(product),
      isStrictlyConcurrent: [call, ...calls("Project")].some(isStrict),
    };
  });
}
