/** A protocol may require a suite's `allTests`. The Swift Testing suite has no such list, so it cannot conform. */
import { conformancesOf } from "../../src/analysis/units/roles.js";
import { holdsOnlyLists } from "../../src/analysis/units/suites.js";
import {
  declarationOf,
  familyOf,
  membersOf,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import { baseName } from "../../src/syntax/declarations.js";

function requirementOf({ name, file }: Unit, protocol: string): string | undefined {
  const { symbols } = file.module;
  const owners = symbols.ancestry(protocol);
  return symbols.named(name).find(({ owner }) => owner && owners.has(owner.name))?.typeSpelling;
}

/** The type that a protocol of the suite requires of this list, if one does. */
export function requiredType(list: Unit, suite: NamedType): string | undefined {
  const [type] = conformancesOf(suite).flatMap((protocol) => requirementOf(list, protocol) ?? []);
  return type?.replace(/\bSelf\b/g, suite.name);
}

/** What cannot do without a conformance that requires this list. */
export function* conformanceBlockers(list: Unit, suite: NamedType): Generator<[Unit, Blocker]> {
  const header = declarationOf(suite)?.header;
  for (const protocol of conformancesOf(suite).filter((one) => requirementOf(list, one))) {
    const reason = `${protocol}, which requires ${list.name}`;
    const advice = `Take ${list.name} out of ${protocol}. Swift Testing finds the tests without a list.`;
    const block = suite.blocks.find(({ view }) => view.inherits.some((one) => baseName(one) === protocol));
    if (header && block && !holdsOnlyLists(block))
      yield [header, blocker("unknown-api", `conforms to ${reason}`, header.head.keyword, advice)];
    for (const unit of familyOf(suite).flatMap(membersOf)) {
      const use = unit.references.find(({ targets }) =>
        targets.some((one) => one.block?.type.name === protocol),
      );
      if (use) yield [unit, blocker("unknown-api", `uses ${reason}`, use.token, advice)];
    }
  }
}
