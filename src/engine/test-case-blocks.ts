/** Writes an `extension XCTestCase` as an extension of the helpers' protocol, beside the old one where that is still needed. */
import {
  adaptModifiers,
  existingProtocol,
  helperProtocolName,
  isInProtocol,
  movingHelpers,
  protocolDeclaration,
} from "../../rules/helpers/helper-protocol.js";
import { isLifted, liftedText } from "../../rules/helpers/nested-type.js";
import { staysOnTestCase, widenAnchored } from "../../rules/helpers/test-case-namespace.js";
import { TEST_CASE } from "../analysis/units/collect.js";
import type { Module, TypeBlock, Unit } from "../analysis/units/units.js";
import type { Range } from "../base/ranges.js";
import { insertAfter, insertBefore, render, replace, type Edit } from "../edit/edits.js";
import { withComments } from "../edit/layout.js";
import { keepingComments } from "../edit/lost-comments.js";
import { removeMembers } from "../edit/member-removal.js";
import { finishedEdits } from "../rule-api/finish.js";
import { indented } from "../rule-api/members.js";
import type { Planned } from "../rule-api/suite-draft.js";
import { branchesAt } from "../syntax/directives.js";
import { indentationAt } from "../syntax/lines.js";

export function helpersToWrite(block: TypeBlock, { plan, analysis }: Planned): Unit[] {
  return block.members.filter(
    (unit) => plan.moving.has(unit) && !isInProtocol(unit) && !staysOnTestCase(unit, analysis),
  );
}

function putProtocolInSupportFile({ type, header }: TypeBlock, context: Planned): void {
  const code = protocolDeclaration(type, context).replaceAll("\t", "    ");
  context.draftOf(header).need({ marker: `protocol ${helperProtocolName(type.module)}`, code });
}

/** A helper that is given the test case needs the protocol even where no extension of it is written. */
export function declareBareProtocol(module: Module, context: Planned): void {
  const extension = module.types.get(TEST_CASE);
  const [first] = extension?.blocks ?? [];
  if (!extension || !first || existingProtocol(module) || !movingHelpers(extension, context).takeTestCase)
    return;
  if (extension.blocks.every((block) => helpersToWrite(block, context).length === 0))
    putProtocolInSupportFile(first, context);
}

/** The protocol stands before its first extension, unless only some builds compile that. */
function declaresProtocol(block: TypeBlock, context: Planned): string {
  const { module, source } = block.header.file;
  const firstWriting = block.type.blocks.find((one) => helpersToWrite(one, context).length > 0);
  if (existingProtocol(module) || firstWriting !== block) return "";
  const isEverywhere =
    branchesAt(source, block.body.start).length === 0 &&
    module.targets.every(({ files }) => files.includes(source.path));
  if (!isEverywhere) putProtocolInSupportFile(block, context);
  return isEverywhere ? indented(`${protocolDeclaration(block.type, context)}\n\n`, source, "") : "";
}

/** Whether the extension of `XCTestCase` loses this member. */
export function leavesTestCase(unit: Unit, context: Planned): boolean {
  const { moving, staying } = context.plan;
  return staysOnTestCase(unit, context.analysis)
    ? isLifted(unit, context)
    : moving.has(unit) && !staying.has(unit);
}

/** `inside` gives the file's other edits, such as those inside nested types. */
export function testCaseBlockEdits(
  block: TypeBlock,
  context: Planned,
  inside: (range: Range) => Edit[],
): Edit[] {
  const { source, module, isWritable } = block.header.file;
  const written = helpersToWrite(block, context);
  const leaving = isWritable ? block.members.filter((unit) => leavesTestCase(unit, context)) : [];
  const isEmptied = leaving.length === block.members.length && leaving.length > 0;
  const range = withComments(source, block.header.statement);
  const lifted = liftedText(block, context, inside);
  if (isEmptied && written.length === 0 && lifted.length > 0)
    return keepingComments(source, [replace(block.header.statement, ...lifted.slice(0, -1))]);
  const remainder = [
    ...(lifted.length > 0 ? [insertBefore(range, ...lifted)] : []),
    ...block.members.flatMap((unit) => widenAnchored(unit, context)),
    ...removeMembers(
      source,
      isEmptied ? [block.header.statement] : leaving.map(({ statement }) => statement),
    ),
  ];
  if (written.length === 0) return remainder;

  for (const unit of written) adaptModifiers(unit, context);
  const edits = [
    replace(block.view.name, helperProtocolName(module)),
    ...written.flatMap((unit) => finishedEdits(unit, context)),
    ...removeMembers(
      source,
      block.members.filter((unit) => !written.includes(unit)).map(({ statement }) => statement),
    ),
  ];
  const declaration = declaresProtocol(block, context);
  if (isEmptied) return [insertBefore(range, ...lifted, declaration), ...edits];
  return [
    ...remainder,
    insertAfter(range, `\n\n${indentationAt(source.text, range.start)}${declaration}`, {
      rendered: render(source.text, edits, range),
    }),
  ];
}
