/** Writes an `extension XCTestCase` as an extension of the helpers' protocol, beside the old one where that is still needed. */
import {
  adaptModifiers,
  existingProtocol,
  helperProtocolName,
  isInProtocol,
  protocolDeclaration,
} from "../../rules/helpers/helper-protocol.js";
import { staysOnTestCase } from "../../rules/helpers/test-case-namespace.js";
import { insertAfter, insertBefore, render, replace, type Edit } from "../edit/edits.js";
import { withComments } from "../edit/layout.js";
import type { TypeBlock, Unit } from "../model/units.js";
import { branchesAt } from "../syntax/directives.js";
import { indentationAt } from "../syntax/lines.js";
import { finishedEdits } from "./finish.js";
import { indented, removeMembers } from "./members.js";
import type { Planned } from "./suite-draft.js";

export function helpersToWrite(block: TypeBlock, { plan, analysis }: Planned): Unit[] {
  return block.members.filter(
    (unit) => plan.moving.has(unit) && !isInProtocol(unit) && !staysOnTestCase(unit, analysis),
  );
}

/** The protocol stands before its first extension, unless only some builds compile that. */
function declaresProtocol(block: TypeBlock, context: Planned): string {
  const { module, source } = block.header.file;
  const firstWriting = block.type.blocks.find((one) => helpersToWrite(one, context).length > 0);
  if (existingProtocol(module) || firstWriting !== block) return "";
  const code = protocolDeclaration(block.type, context);
  const isEverywhere =
    branchesAt(source, block.body.start).length === 0 &&
    module.targets.every(({ files }) => files.includes(source.path));
  if (!isEverywhere)
    context
      .draftOf(block.header)
      .need({ marker: `protocol ${helperProtocolName(module)}`, code: code.replaceAll("\t", "    ") });
  return isEverywhere ? indented(`${code}\n\n`, source, "") : "";
}

export function testCaseBlockEdits(block: TypeBlock, context: Planned): Edit[] {
  const { source, module, isWritable } = block.header.file;
  const { moving, staying } = context.plan;
  const written = helpersToWrite(block, context);
  const leaving = isWritable ? block.members.filter((unit) => moving.has(unit) && !staying.has(unit)) : [];
  const isEmptied = leaving.length === block.members.length && leaving.length > 0;
  const remainder = removeMembers(
    source,
    isEmptied ? [block.header.statement] : leaving.map(({ statement }) => statement),
  );
  if (written.length === 0) return remainder;

  for (const unit of written) adaptModifiers(unit, context);
  const range = withComments(source, block.header.statement);
  const edits = [
    replace(block.view.name, helperProtocolName(module)),
    ...written.flatMap((unit) => finishedEdits(context.draftOf(unit))),
    ...removeMembers(
      source,
      block.members.filter((unit) => !written.includes(unit)).map(({ statement }) => statement),
    ),
  ];
  const declaration = declaresProtocol(block, context);
  if (isEmptied) return [insertBefore(range, declaration), ...edits];
  return [
    ...remainder,
    insertAfter(range, `\n\n${indentationAt(source.text, range.start)}${declaration}`, {
      rendered: render(source.text, edits, range),
    }),
  ];
}
