/** Reads `project.pbxproj`: its objects, where each file is, and which files each target compiles. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { stored } from "../../base/caches.js";
import { compactMap } from "../../base/lists.js";
import { foldersUpFrom } from "../../base/paths.js";
import { readText, withoutMark } from "../decode.js";
import { existingFiles, isCompiled, walk } from "../walk.js";
import { pbxproj } from "./libraries.js";
import { fieldsOf, stringOf, stringsOf, type Fields } from "./plist.js";

export interface XcodeProject {
  /** The path of `project.pbxproj`. */
  readonly file: string;
  readonly text: string;
  /** The folder that holds the `.xcodeproj`, or the one that it names as its own. */
  readonly folder: string;
  readonly objects: ReadonlyMap<string, Fields>;
  readonly root: Fields;
  /** The absolute path of each group and file reference, by id. */
  readonly paths: ReadonlyMap<string, string>;
  readonly targets: readonly XcodeTarget[];
}

export interface XcodeTarget {
  readonly id: string;
  /** As schemes and test plans spell it. */
  readonly name: string;
  readonly fields: Fields;
  /** The id of its Sources build phase. */
  readonly sourcesPhase: string | undefined;
  /** The folders whose files it compiles without listing them. */
  readonly synchronizedFolders: readonly string[];
  /** Whether it lists Swift files that are not on disk, as those that a build phase writes. */
  readonly hasUnseenFiles: boolean;
  /** In any language. */
  readonly files: readonly string[];
}

type Graph = Pick<XcodeProject, "objects" | "paths">;

/** What depends on the text alone, and not on what is on disk. */
interface ProjectGraph extends Omit<XcodeProject, "targets"> {
  readonly synchronizedGroups: readonly (readonly [string, Fields])[];
}

/** A project file that cannot be read. The message gives the cause. */
export class XcodeProjectError extends Error {
  constructor(
    readonly file: string,
    cause: string,
  ) {
    super(cause);
  }
}

/** The objects that a field refers to. */
export function objectsAt({ objects }: Pick<Graph, "objects">, ids: unknown): Fields[] {
  return stringsOf(ids)
    .map((id) => objects.get(id))
    .filter((object) => object !== undefined);
}

function locate(objects: Graph["objects"], mainGroup: unknown, folder: string): Map<string, string> {
  const paths = new Map<string, string>();
  const visit = (id: string, parent: string): void => {
    const object = objects.get(id);
    if (!object || paths.has(id)) return;
    const tree = stringOf(object.sourceTree) ?? "<group>";
    // Other trees, such as the SDK and the build products, hold none of the user's sources.
    if (!["<group>", "<absolute>", "SOURCE_ROOT"].includes(tree)) return;
    const path = resolve(tree === "<group>" ? parent : folder, stringOf(object.path) ?? "");
    paths.set(id, path);
    for (const child of stringsOf(object.children)) visit(child, path);
  };
  for (const id of stringsOf(mainGroup)) visit(id, folder);
  // A reference that no group lists is still compiled.
  for (const [id, { isa }] of objects) if (isa === "PBXFileReference") visit(id, folder);
  return paths;
}

/** Whether a file is one of `paths`, or lies below one. */
function coveredBy(paths: readonly string[]): (file: string) => boolean {
  const listed = new Set(paths.map((path) => resolve(path)));
  return (file) => listed.size > 0 && foldersUpFrom(file).some((path) => listed.has(path));
}

/** An exception takes a file out of a target that owns the folder, and puts it into any other. */
function synchronizedFiles(graph: ProjectGraph, target: string, owned: readonly string[]): string[] {
  return graph.synchronizedGroups.flatMap(([id, group]) => {
    const folder = graph.paths.get(id);
    if (!folder) return [];
    const exceptions = objectsAt(graph, group.exceptions)
      .filter((set) => stringOf(set.target) === target)
      .flatMap((set) => stringsOf(set.membershipExceptions).map((path) => join(folder, path)));
    const isOwner = owned.includes(id);
    if (!isOwner && exceptions.length === 0) return [];
    const copiedWhole = stringsOf(group.explicitFolders).map((path) => join(folder, path));
    const [isException, isCopied] = [coveredBy(exceptions), coveredBy(copiedWhole)];
    return walk(folder, { takes: isCompiled })
      .files.map(({ via }) => via)
      .filter((file) => isException(file) !== isOwner && !isCopied(file));
  });
}

function targetOf(graph: ProjectGraph, id: string, fields: Fields): XcodeTarget {
  const sourcesPhase = stringsOf(fields.buildPhases).find(
    (phase) => graph.objects.get(phase)?.isa === "PBXSourcesBuildPhase",
  );
  const references = objectsAt(graph, objectsAt(graph, sourcesPhase)[0]?.files).map(
    ({ fileRef }) => stringOf(fileRef) ?? "",
  );
  const listed = compactMap(references, (reference) => graph.paths.get(reference)).filter(isCompiled);
  const isUnseen = (reference: string): boolean =>
    !!stringOf(graph.objects.get(reference)?.path)?.endsWith(".swift") &&
    !existsSync(graph.paths.get(reference) ?? "");
  const owned = stringsOf(fields.fileSystemSynchronizedGroups);
  let files: readonly string[] | undefined;
  // An edit reads the project again, and asks the disk about few of its targets.
  return {
    id,
    name: stringOf(fields.name) ?? id,
    fields,
    sourcesPhase,
    synchronizedFolders: owned.flatMap((group) => graph.paths.get(group) ?? []),
    get hasUnseenFiles() {
      return references.some(isUnseen);
    },
    get files() {
      return (files ??= existingFiles([...listed, ...synchronizedFiles(graph, id, owned)]));
    },
  };
}

function contentsOf(file: string, text: string): Fields {
  if (/^<{7} /m.test(text)) throw new XcodeProjectError(file, "it has an unresolved merge conflict");
  try {
    return fieldsOf(pbxproj().parse(withoutMark(text)));
  } catch (error) {
    throw new XcodeProjectError(file, `it is not a project file (${(error as Error).message})`);
  }
}

function graphOf(file: string, text: string): ProjectGraph {
  const contents = contentsOf(file, text);
  const listed = fieldsOf(contents.objects);
  const objects = new Map<string, Fields>();
  const synchronizedGroups: [string, Fields][] = [];
  for (const id of Object.keys(listed)) {
    const object = fieldsOf(listed[id]);
    objects.set(id, object);
    if (object.isa === "PBXFileSystemSynchronizedRootGroup") synchronizedGroups.push([id, object]);
  }
  const [root] = objectsAt({ objects }, contents.rootObject);
  if (!root) throw new XcodeProjectError(file, "it names no project");
  const folder = resolve(dirname(dirname(file)), stringOf(root.projectDirPath) ?? "");
  const paths = locate(objects, root.mainGroup, folder);
  return { file, text, folder, objects, root, paths, synchronizedGroups };
}

/** A run reads each project once to find its targets, and again to edit it. */
const lastGraphs = new Map<string, ProjectGraph>();

export function parseProject(file: string, text: string): XcodeProject {
  const last = lastGraphs.get(file);
  const graph = last?.text === text ? last : stored(lastGraphs, file, graphOf(file, text));
  const targets = stringsOf(graph.root.targets).flatMap((id) => {
    const fields = graph.objects.get(id);
    return fields?.isa === "PBXNativeTarget" ? [targetOf(graph, id, fields)] : [];
  });
  return { ...graph, targets };
}

/** Reads an `.xcodeproj` folder. Throws an `XcodeProjectError`. */
export function readProject(path: string): XcodeProject {
  const file = join(path, "project.pbxproj");
  const { text, problem } = readText(file, "Xcode");
  if (problem) throw new XcodeProjectError(file, problem);
  return parseProject(file, text);
}
