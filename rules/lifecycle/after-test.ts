/** From Swift 6.1 `init` hands the tear-down to a trait, so that no test has to call it. */
import { rootOf, type NamedType, type Unit } from "../../src/analysis/units/units.js";
import type { Blocker } from "../../src/analysis/reasons.js";
import type { Drafted, SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { TEARS_DOWN_TRAIT, tearsDown } from "../../src/rule-api/support/lifecycle.js";
import { supportBlocker } from "../../src/rule-api/support/taken-names.js";
import { words } from "../../src/syntax/tokens.js";
import { hasScopingTraits, scopeBodyType } from "../suites/turn-taking.js";
import { takenMemberName } from "./new-members.js";

const NEW_NAMES = words("afterTest");

export function tearsDownByTrait(suite: NamedType, { analysis }: Drafted): boolean {
  return hasScopingTraits(rootOf(suite).module, analysis) && hasScopingTraits(suite.module, analysis);
}

export function* afterTestBlockers(suite: NamedType, header: Unit): Generator<readonly [Unit, Blocker]> {
  const cause = supportBlocker([tearsDown(scopeBodyType(suite.module))], header);
  if (cause) yield [header, cause];
  yield* takenMemberName(suite, NEW_NAMES);
}

/** `call` runs the tear-down. A base class offers the trait to other modules, which cannot see its support file. */
export function addAfterTest(draft: SuiteDraft, call: string): void {
  const { suite, context } = draft;
  const root = rootOf(suite);
  if (suite === root) {
    draft.header.need(tearsDown(scopeBodyType(suite.module)));
    draft.preamble.push(`afterTest { ${call} }`);
    draft.needsClass = draft.keepsVariables = true;
    if (suite.module.isSupport)
      draft.newProperties.push("public static var tearsDown: some SuiteTrait & TestTrait { TearsDown() }");
  }
  if (!draft.runsMovedTests) return;
  if (root.module.isSupport) {
    draft.traits.push(`${context.nameOf(root)}.tearsDown`);
    const isImported = draft.declaration.header.file.imports.has(root.module.name);
    if (root.module !== suite.module && !isImported) draft.imports.push(root.module.name);
  } else {
    draft.header.need(tearsDown(scopeBodyType(suite.module)));
    draft.header.need(TEARS_DOWN_TRAIT);
    draft.traits.push(".tearsDown");
  }
}
