/** Gives a suite the static members that its traits read. Like the traits, they were written before the plan. */
import { concatMap, NONE } from "../../src/base/lists.js";
import { renamed } from "../../src/edit/renaming.js";
import { cachedPerOwner } from "../../src/base/caches.js";
import { familyOf, membersOf, rootOf, type NamedType, type Unit } from "../../src/analysis/units/units.js";
import type { Planned, SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { modifier } from "../../src/syntax/declarations.js";
import { textOf } from "../../src/syntax/lines.js";
import { span } from "../../src/syntax/tokens.js";

/** Each trait of each subclass asks, and a base class may have thousands. */
const halfNamesUnder = cachedPerOwner((root: NamedType, context: Planned): ReadonlyMap<string, string> => {
  const halves = familyOf(root).filter((type) => context.plan.movingSuites.has(type));
  return new Map(halves.map((type) => [type.name, context.nameOf(type)]));
});

/** Inside a class that is split, the names of its hierarchy mean the Swift Testing halves. */
function withHalfNames(code: string, { suite, context }: SuiteDraft): string {
  return renamed(code, halfNamesUnder(rootOf(suite), context));
}

function staticCopyOf({ file, head, span: { last } }: Unit): string {
  const access = modifier(head, "private", "fileprivate");
  return `${access ? `${access.text} ` : ""}static ${textOf(file.source, span(head.keyword, last))}`;
}

export function addTraitMembers(draft: SuiteDraft): void {
  const { suite, context, members } = draft;
  const written = new Set<string>();
  for (const unit of members) {
    const own = context.draftIfAny(unit);
    if (!own?.traits.length) continue;
    own.traits = own.traits.map((trait) => withHalfNames(trait, draft));
    for (const code of own.staticFunctions.filter((one) => !written.has(one))) {
      written.add(code);
      if (unit.block?.isExtension) draft.newInExtensions.add(unit.block, withHalfNames(code, draft));
      else draft.newLifecycle.push(withHalfNames(code, draft));
    }
  }
  const users = concatMap(familyOf(suite), membersOf).filter((unit) => context.plan.moving.has(unit));
  for (const property of new Set(
    concatMap(users, (unit) => context.draftIfAny(unit)?.staticCopies ?? NONE),
  )) {
    if (property.block?.type !== suite) continue;
    const copy = withHalfNames(staticCopyOf(property), draft);
    if (property.block.isExtension) draft.newInExtensions.add(property.block, copy);
    else draft.newProperties.push(copy);
  }
}
