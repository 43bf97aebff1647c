/** Reads the specs of one target, with what its other files mean for them. */
import { keepCommentAt } from "../../src/plan/hazards.js";
import { spelledLineBlocker } from "../../src/analysis/line-numbers.js";
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import {
  baseName,
  functionAt,
  headAt,
  modifier,
  typeDeclarationAt,
  variablesIn,
  type TypeView,
} from "../../src/syntax/declarations.js";
import { nodeAt } from "../../src/syntax/node-lookup.js";
import { parse } from "../../src/syntax/parse.js";
import { spelledLinesIn } from "../../src/syntax/spelled-lines.js";
import { contains, nameOf, spelling, words } from "../../src/syntax/tokens.js";
import { SwiftSyntaxError, type SourceFile, type Statement } from "../../src/syntax/tree.js";
import type { Sources } from "../../src/base/workspace.js";
import { DSL, dslCallsIn, EXAMPLES, FOCUS, INCLUSIONS, SPEC_CLASSES, SUITE_HOOKS } from "./dsl.js";
import { checkHooks } from "./hooks.js";
import { testStateOn, testStateValueOf } from "./order.js";
import { specsIn } from "./read.js";
import type { ReadSpec } from "./sides.js";
import { itemsUnder, ofKind } from "./spec.js";
import { State } from "./state.js";
import { Uses } from "./uses.js";

/** What a `QuickConfiguration` can do to every example. */
const CONFIGURING = words("beforeEach afterEach aroundEach beforeSuite afterSuite include exclude");

interface TypeDeclaration {
  readonly file: SourceFile;
  readonly statement: Statement;
  readonly view: TypeView;
  readonly name: string;
  readonly parent: string | undefined;
}

export interface TargetSpecs {
  readonly specs: readonly ReadSpec[];
  /** What keeps them all, and the file that it is in. */
  readonly cause: { readonly file: SourceFile; readonly blocker: Blocker } | undefined;
}

/** A file that does not parse is reported with the target's other files. */
function parsed(path: string, text: string): SourceFile[] {
  try {
    return [parse(path, text)];
  } catch (error) {
    if (error instanceof SwiftSyntaxError) return [];
    throw error;
  }
}

function typesIn(file: SourceFile): TypeDeclaration[] {
  return file.root.statements
    .filter(({ kind }) => kind === "type")
    .map((statement) => {
      const view = typeDeclarationAt(statement.first);
      const [first] = view.keyword.text === "class" ? view.inherits : [];
      return { file, statement, view, name: baseName(view.name), parent: first && baseName(first) };
    });
}

function membersOf(extensions: readonly TypeDeclaration[]): Map<string, boolean> {
  return new Map(
    extensions
      .flatMap(({ statement }) => statement.blocks.at(-1)?.statements ?? [])
      .flatMap((member) => {
        const names =
          member.kind === "function"
            ? [functionAt(member.first)]
            : member.kind === "variable"
              ? variablesIn(member)
              : [];
        return names.map(
          ({ name }) => [nameOf(name), !!modifier(headAt(member.first), "static", "class")] as const,
        );
      }),
  );
}

/** Focus skips every other example of the target, and these hooks run around them all. */
function causeForAll(file: SourceFile, types: readonly TypeDeclaration[]): Blocker | undefined {
  const [focus] = dslCallsIn(file, FOCUS);
  if (focus)
    return blocker("quick-global", `is in a target where ${focus.name} decides what runs`, focus.token);
  const configurations = types.filter((type) => type.file === file && type.parent === "QuickConfiguration");
  const setting = file.words
    .named(CONFIGURING)
    .find(
      (token) =>
        nodeAt(token)?.kind === "member" &&
        configurations.some(({ statement }) => contains(statement, token)),
    );
  const hook = setting ?? dslCallsIn(file, SUITE_HOOKS)[0]?.token;
  return hook && blocker("quick-global", `is in a target where ${hook.text} applies to every spec`, hook);
}

/** No names are resolved yet, so any call may take its line. One in another example than the number is not meant. */
function spelledLineIn(file: SourceFile): Blocker | undefined {
  const spelled = spelledLinesIn(file).find(({ literal, places }) =>
    places.some(
      (place) =>
        !DSL.has(place.text) &&
        dslCallsIn(file, EXAMPLES).every(({ node }) => !contains(node, place) || contains(node, literal)),
    ),
  );
  return spelled && spelledLineBlocker(spelled.line, spelled.literal);
}

export function specsAmong(paths: readonly string[], sources: Sources): TargetSpecs {
  const texts = paths.map((path) => ({ path, ...sources.read(path) })).filter(({ problem }) => !problem);
  const mentionsQuick = ({ text }: { text: string }): boolean =>
    /\b(?:Quick|QuickSpec|AsyncSpec)\b/.test(text);
  if (!texts.some(mentionsQuick)) return { specs: [], cause: undefined };
  const files = texts
    .filter((one) => mentionsQuick(one) || /\bextension\b|\bspec\(/.test(one.text))
    .flatMap(({ path, text }) => parsed(path, text));
  const types = files.flatMap(typesIn);
  const extensionsOf = (name: string): TypeDeclaration[] =>
    types.filter((type) => type.view.keyword.text === "extension" && type.name === name);
  const baseOf = (name: string, depth = 0): string | undefined => {
    const parent = types.find((type) => type.name === name && type.parent)?.parent;
    return SPEC_CLASSES.has(name)
      ? name
      : parent && depth < types.length
        ? baseOf(parent, depth + 1)
        : undefined;
  };
  const inclusions = files
    .flatMap((file) => dslCallsIn(file, INCLUSIONS))
    .map(({ title }) => title && spelling(title));
  const neighbours = {
    baseOf,
    inclusionsOf: (title: string) => inclusions.filter((one) => one === title).length,
  };
  const foreignMembers = new Set(membersOf([...SPEC_CLASSES].flatMap(extensionsOf)).keys());
  const specs = files
    .filter(({ path }) => sources.read(path).isWritable)
    .flatMap((file) => specsIn(file, neighbours))
    .map((spec): ReadSpec => {
      const { file, root, declaration, name, view } = spec;
      if (types.some(({ parent }) => parent === name))
        root.cause ??= blocker("base-class", "is in a spec that has subclasses", view.keyword);
      root.cause ??= spelledLineIn(file);
      root.cause = keepCommentAt(file, declaration, view.keyword, true) ?? root.cause;
      for (const item of itemsUnder(root)) {
        const statement = item.kind === "example" ? (item.token.statement ?? item.place) : item.place;
        if (item.kind === "example" || item.kind === "group")
          item.cause = keepCommentAt(file, statement, statement.first, false) ?? item.cause;
      }
      for (const one of ofKind(itemsUnder(root), "declaration").filter(testStateOn)) {
        if (
          !variablesIn(one.place)[0]?.type &&
          !/^[A-Z]\w* ?\([^]*\)$/.test(spelling(testStateValueOf(one) ?? one.place))
        )
          one.cause ??= blocker(
            "quick-spec",
            `needs ${one.names[0]?.text}, a @TestState whose type is not written`,
            one.place.first,
          );
      }
      checkHooks(spec);
      const uses = new Uses(spec, foreignMembers);
      return { ...spec, uses, state: new State(spec, uses), extensionMembers: membersOf(extensionsOf(name)) };
    });
  const [cause] = files.flatMap((file) =>
    [causeForAll(file, types) ?? []].flat().map((one) => ({ file, blocker: one })),
  );
  return { specs, cause };
}
