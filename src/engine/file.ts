/** Puts one file's new text together from the drafts that the plan chose. */
import { frameworksUsedBy } from "../../rules/files/foundation.js";
import { testingAccess } from "../../rules/files/import-access.js";
import { importEdits } from "../../rules/files/imports.js";
import { isManifestRemoved, pruneManifest } from "../../rules/files/manifests.js";
import { qualifyClashes, scopedImports } from "../../rules/files/name-clash.js";
import { dropLiftedQualifiers } from "../../rules/helpers/nested-type.js";
import { usesNamespace } from "../../rules/helpers/test-case-namespace.js";
import { doubledEdits, isDoubled } from "../../rules/helpers/twin-extension.js";
import { twinTypeEdits } from "../../rules/helpers/twin-type.js";
import { helperEdits } from "../../rules/helpers/twin.js";
import { libraryImports } from "../../rules/libraries/imports.js";
import { parallelSuiteEdits } from "../../rules/suites/parallel-suites.js";
import { suiteBlockEdits } from "../../rules/suites/split.js";
import { testCaseExtensions } from "../analysis/units/roles.js";
import { holdsOnlyLists } from "../analysis/units/suites.js";
import { isAnchored } from "../analysis/units/test-case-names.js";
import {
  hostOf,
  type ModuleFile,
  type NamedType,
  type TypeBlock,
  type Unit,
} from "../analysis/units/units.js";
import { bothLibrariesEdits, reportsToBoth } from "../../rules/helpers/both-libraries.js";
import { concatMap } from "../base/lists.js";
import { within, type Range } from "../base/ranges.js";
import { render, type Edit } from "../edit/edits.js";
import { keepingComments } from "../edit/lost-comments.js";
import { removeMembers } from "../edit/member-removal.js";
import type { Twins } from "../plan/twins.js";
import type { Planned } from "../rule-api/suite-draft.js";
import { callAt } from "../syntax/calls.js";
import { contains } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";
import { helpersToWrite, leavesTestCase, testCaseBlockEdits } from "./test-case-blocks.js";

/** A list that goes, or an extension that holds only such lists. */
function isRemoved(unit: Unit, context: Planned): boolean {
  if (unit.role === "manifest") return isManifestRemoved(unit, context);
  const block = unit.heads;
  return !!block && holdsOnlyLists(block) && block.members.every((member) => isRemoved(member, context));
}

function stillNeedsXCTest(unit: Unit, context: Planned): boolean {
  const { moving, staying, stayingSuites } = context.plan;
  const host = hostOf(unit);
  if (unit.role === "manifest") return !isRemoved(unit, context);
  if (testCaseExtensions(unit.file.module).length > 0 && usesNamespace(unit, context)) return true;
  if (unit.heads?.type.role === "suite") return stayingSuites.has(unit.heads.type) && !unit.heads.isExtension;
  if (unit.heads?.type.role === "test-case")
    return (
      unit.heads.members.length === 0 ||
      !unit.heads.members.every((member) => leavesTestCase(member, context))
    );
  const remains =
    host?.role === "suite"
      ? stayingSuites.has(host) && !context.plan.moved.has(unit)
      : !context.isObsolete(unit) && !reportsToBoth(unit, context);
  return (
    remains &&
    unit.symbols.length > 0 &&
    (staying.has(unit) || !moving.has(unit) || !context.analysis.bound.has(unit))
  );
}

/** A default of `#_sourceLocation`, which helpers and confirmations have, is expanded in the caller's file. */
function needsTesting(unit: Unit, context: Planned): boolean {
  const draft = unit.heads && context.suiteDraftOf(unit.heads.type);
  if (draft)
    return (
      unit.heads === draft.declaration &&
      (draft.traits.length + draft.newTests.length > 0 ||
        [...draft.newProperties, ...draft.newLifecycle].some((code) => /Issue\.|SuiteTrait/.test(code)))
    );
  if (!context.plan.moving.has(unit)) return false;
  const usesOnlySupport = (token: Token): boolean =>
    token.text === "XCTestExpectation"
      ? !callAt(token)
      : /^(?:XCTestCase|setUp|tearDown|continueAfterFailure|addTeardownBlock)/.test(token.text);
  if (unit.role === "test") return true;
  const { locations } = context.analysis;
  const passesLocation = unit.references.some(({ targets }) => locations.convertedAmong(targets).length > 0);
  return (
    !!locations.parametersOf(unit) ||
    passesLocation ||
    (context.analysis.bound.has(unit) && !unit.symbols.every(usesOnlySupport))
  );
}

/** `inner` is sorted by start. */
function blockEdits(block: TypeBlock, context: Planned, inner: readonly Edit[]): Edit[] {
  const inside = (range: Range): Edit[] =>
    within(inner, { start: range.start, end: range.end + 1 }).filter((edit) => contains(range, edit));
  if (block.type.role === "test-case") return testCaseBlockEdits(block, context, inside);
  const draft = context.suiteDraftOf(block.type);
  return draft && !isRemoved(block.header, context) ? suiteBlockEdits(block, draft, inside) : [];
}

function manifestEdits(file: ModuleFile, context: Planned): Edit[] {
  const lists = file.units.filter(({ role }) => role === "manifest");
  if (lists.length === 0) return [];
  const removed = file.units.filter(
    (unit) => isRemoved(unit, context) && !(unit.block && isRemoved(unit.block.header, context)),
  );
  // A suite that moves whole drops its lists along with its other changes.
  const own = removed.filter(({ block }) => !block || context.plan.stayingSuites.has(block.type));
  return [
    ...removeMembers(
      file.source,
      own.map(({ statement }) => statement),
    ),
    ...lists.filter((unit) => !isRemoved(unit, context)).flatMap((unit) => pruneManifest(unit, context)),
  ];
}

/** The file's new text. Nothing where the file has become empty. */
export function rewriteFile(
  file: ModuleFile,
  context: Planned,
  twins: Twins,
  isFinished: boolean,
): string | undefined {
  const { source, units } = file;
  if (units.length > 0 && units.every((unit) => isRemoved(unit, context))) return undefined;
  const usesTesting = units.some(
    (unit) =>
      needsTesting(unit, context) &&
      (hostOf(unit)?.role !== "test-case" ||
        twins.standsAlone(unit) ||
        !unit.block ||
        helpersToWrite(unit.block, context).includes(unit)) &&
      !twins.existingTwinOf(unit),
  );
  const isCopied = (unit: Unit): boolean =>
    context.plan.copied.size > 0 && context.plan.copied.has(twins.copyableTypeAround(unit) as NamedType);
  const doubled = file.blocks.filter((block) => isDoubled(block, context) && !isCopied(block.header));
  const isAlone = (unit: Unit): boolean =>
    twins.standsAlone(unit) &&
    !isCopied(unit) &&
    !doubled.some((block) => block === (unit.heads ?? unit.block));
  const inner = [
    ...dropLiftedQualifiers(file, context),
    ...concatMap(units.filter(isAlone), (unit) => helperEdits(unit, context, twins)),
    ...doubled.flatMap((block) => doubledEdits(block, context, twins)),
    ...file.blocks
      .filter(({ header }) => (!header.block || isAnchored(header)) && isCopied(header))
      .flatMap((block) => twinTypeEdits(block, context, twins)),
    ...concatMap(units, (unit) => bothLibrariesEdits(unit, context)),
    ...concatMap(units, (unit) => parallelSuiteEdits(unit, context)),
    ...(usesTesting ? qualifyClashes(file) : []),
  ].sort((a, b) => a.start - b.start);
  const edits = [
    ...inner,
    ...concatMap(file.blocks, (block) => blockEdits(block, context, inner)),
    ...manifestEdits(file, context),
  ];
  const isChanged = edits.length > 0 || (usesTesting && !file.imports.has("Testing"));
  const dropsXCTest =
    file.imports.has("XCTest") &&
    (isChanged || isFinished) &&
    !units.some((unit) => stillNeedsXCTest(unit, context));
  if (!isChanged && !dropsXCTest) return source.text;

  const asked = file.blocks.flatMap((block) =>
    block.isExtension ? [] : (context.suiteDraftOf(block.type)?.imports ?? []),
  );
  const { added, unused } = libraryImports(
    file,
    context,
    units.some((unit) => stillNeedsXCTest(unit, context)),
  );
  const modules = [
    ...[...asked, ...added, ...(usesTesting ? ["Testing"] : [])].map((name) => ({ name, isOptional: false })),
    ...(dropsXCTest ? frameworksUsedBy(file, units, context.analysis.workspace.kind === "xcode") : []),
  ];
  const scoped = usesTesting && !file.imports.has("Testing") ? scopedImports(file) : [];
  const access = testingAccess(file, context);
  const imports = keepingComments(
    source,
    importEdits(file, { dropsXCTest, unused, modules, scoped, access }),
  );
  return render(source.text, [...edits, ...imports]);
}
