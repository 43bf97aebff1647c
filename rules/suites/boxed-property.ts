/** A stored property cannot be marked `@available`. So its value is stored as `Any`, behind a computed one that can. */
import { replace } from "../../src/edit/edits.js";
import type { Unit } from "../../src/analysis/units/units.js";
import { indented } from "../../src/rule-api/members.js";
import type { SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { typeText } from "../../src/semantic/types.js";
import { indentationAt, textOf } from "../../src/syntax/lines.js";
import { soleVariableIn } from "../../src/syntax/node-queries.js";
import { capitalized, span, words } from "../../src/syntax/tokens.js";

const PLAIN_MODIFIERS = words("private fileprivate internal public");
const NOT_COPYABLE = /\b(?:Mutex|Atomic)\b/;

/** The type of a property that can be boxed, as it is to be written. */
export function boxedTypeOf(unit: Unit): string | undefined {
  const { head, file, statement, variable, symbols } = unit;
  const value = soleVariableIn(statement)?.value;
  const hasObservers = statement.blocks.some(({ isClosure, last }) => !isClosure && last === statement.last);
  if (!soleVariableIn(statement) || hasObservers || head.attributes.length + symbols.length > 0)
    return undefined;
  if (!head.modifiers.every(({ text }) => PLAIN_MODIFIERS.has(text))) return undefined;
  const type = variable?.type
    ? textOf(file.source, variable.type)
    : value && typeText(file.module.model.typeOf(value));
  return type && !/(?<!\w)_(?!\w)/.test(type) && !NOT_COPYABLE.test(type) ? type : undefined;
}

/** `check` is the `#available` that its class had as an attribute. */
export function box(unit: Unit, check: string, draft: SuiteDraft): void {
  const { name, head, file, statement } = unit;
  const type = boxedTypeOf(unit) as string;
  const value = soleVariableIn(statement)?.value;
  const storage = `stored${capitalized(name)}`;
  const isOptional = /[?!]$/.test(type);
  const plain = type.replace(/[?!]$/, "");
  const made =
    value &&
    `${textOf(file.source, value)}${unit.variable?.type ? ` as ${isOptional ? `${plain}?` : plain}` : ""}`;
  const start = made ? ` = {\n\tguard ${check} else { return nil }\n\treturn ${made}\n}()` : "";
  draft.newProperties.push(`private ${head.keyword.text} ${storage}: Any?${start}`);
  const getter = `${storage} as${isOptional ? "?" : "!"} ${plain}`;
  const accessors =
    head.keyword.text === "let" ? ` ${getter} ` : `\n\tget { ${getter} }\n\tset { ${storage} = newValue }\n`;
  const code = indented(
    `var ${name}: ${type} {${accessors}}`,
    file.source,
    indentationAt(file.source.text, statement.start),
  );
  draft.edit(unit, replace(span(head.keyword, statement.last), code));
  draft.keepsVariables = true;
}
