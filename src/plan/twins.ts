/** Helpers that need a second, Swift Testing, form beside the first, and the names that those get. */
import { capitalized } from "../syntax/tokens.js";
import { cached } from "../base/caches.js";
import { groupBy, type Multimap } from "../base/multimap.js";
import { typeNamed } from "../analysis/units/collect.js";
import {
  declarationOf,
  hostOf,
  isInSuite,
  membersOf,
  ownerOf,
  type Module,
  type NamedType,
  type Reference,
  type Unit,
} from "../analysis/units/units.js";
import { isAnchored, isNamespaced } from "../analysis/units/test-case-names.js";
import { operandCount } from "../analysis/libraries/xctest.js";
import { SwiftSymbol } from "../semantic/symbols.js";
import type { Analysis } from "../analysis/analysis.js";
import { hasSameShape, TWIN_SUFFIX } from "./counterparts.js";
import { hasFixedSignature } from "../analysis/effects/effects.js";
import { soleVariableIn } from "../syntax/node-queries.js";
import type { Token } from "../syntax/tree.js";
import type { Sides } from "./sides.js";

/** `assertShort` gives `expectShort`, and `XCTUnwrapFirst` gives `requireFirst`. */
function preferredName(name: string): string {
  const [, kind, rest = ""] = /^(?:XCT(?:Async)?)?([aA]ssert|Unwrap)(.*)$/.exec(name) ?? [];
  if (kind && rest !== "")
    return `${kind === "Unwrap" ? "require" : "expect"}${name.includes("AsyncAssert") ? "Async" : ""}${rest}`;
  return name.startsWith("XCT") ? `expect${capitalized(name.slice(3))}` : name + TWIN_SUFFIX;
}

function twinLikeByName({ units }: Module): Multimap<string, Unit> {
  const isTwinLike = ({ name }: Unit): boolean =>
    name.startsWith("expect") || name.startsWith("require") || name.includes(TWIN_SUFFIX);
  return groupBy(units.filter(isTwinLike), ({ name }) => name);
}

/** The name of a function, a computed property, or of an alias or a variable at the top level, which may hold a copied mock. */
export function renameableName({
  function: view,
  variable,
  statement,
  block,
  head,
}: Unit): Token | undefined {
  if (variable?.isComputed) return variable.name;
  if (variable) return block ? undefined : soleVariableIn(statement)?.name;
  return view?.name ?? (statement.kind === "typealias" && !block ? head.keyword.next : undefined);
}

/** Whether only code that spells its name can use it: no protocol asks for it, and no subclass overrides it. */
function isUsedByNameAlone(unit: Unit): boolean {
  const owner = ownerOf(unit);
  if (unit.function) return !hasFixedSignature(unit);
  if (!owner || !unit.variable?.isComputed) return !!renameableName(unit);
  const { symbols, witnesses } = unit.file.module;
  return !owner.implicit.includes(unit) && !witnesses.has(unit) && symbols.named(unit.name).length === 1;
}

export class Twins {
  private readonly byName = new Map<Module, Multimap<string, Unit>>();
  private asserting: ReadonlySet<Unit> | undefined;

  constructor(private readonly analysis: Analysis) {}

  /** Overloads share a name, so they are renamed together. */
  familyOf(unit: Unit): readonly Unit[] {
    return (ownerOf(unit)?.members ?? unit.file.module.globals)
      .get(unit.name)
      .filter((other) => !other.isPrivate || other.file === unit.file);
  }

  /** Whether its Swift Testing form stands beside it, and not in a suite's other half or in the helpers' protocol. */
  standsAlone(unit: Unit): boolean {
    return !hostOf(unit) || (!!unit.heads && isAnchored(unit)) || isNamespaced(unit, this.analysis);
  }

  canRename(unit: Unit): boolean {
    // `if let clerk` also declares a local of the name, and `$clerk` spells it otherwise.
    const isPlainUse = ({ from, token }: Reference): boolean =>
      token.text === unit.name && !from.locals?.bindingOf(token);
    return (
      !!renameableName(unit) &&
      this.standsAlone(unit) &&
      this.familyOf(unit).every(isUsedByNameAlone) &&
      (!unit.variable || this.analysis.graph.referencesTo(unit).every(isPlainUse))
    );
  }

  nameFor(unit: Unit): string {
    const base = unit.function ? preferredName(unit.name) : unit.name + TWIN_SUFFIX;
    const { module } = unit.file;
    const isTaken = (name: string): boolean =>
      !this.named(module, name).every((other) => this.mayBeTwin(other, unit)) ||
      (this.named(module, name).length === 0 &&
        module.symbols.libraries.some(({ byName }) => byName.has(name)));
    let name = base;
    for (let number = 2; isTaken(name); number++) name = `${base}${number}`;
    return name;
  }

  /** The twin that an earlier run wrote. */
  existingTwinOf(unit: Unit): Unit | undefined {
    if (
      !renameableName(unit) ||
      !this.standsAlone(unit) ||
      !this.analysis.bound.has(unit) ||
      this.analysis.testingChecks.size === 0
    )
      return undefined;
    return this.named(unit.file.module, this.nameFor(unit)).find(
      (other) =>
        ownerOf(other) === ownerOf(unit) &&
        hasSameShape(unit, other) &&
        (!other.isPrivate || other.file === unit.file),
    );
  }

  /** Gives a test of whether only an earlier run's twin of a helper is needed now. */
  obsoleteTest({ anchors, staying }: Sides): (helper: Unit) => boolean {
    const isReplaced = (unit: Unit): boolean => unit.file.isWritable && !!this.existingTwinOf(unit);
    let needed: ReadonlySet<Unit> | undefined;
    return (helper) => {
      if (!isReplaced(helper)) return false;
      needed ??= this.analysis.graph.reach([...anchors, ...[...staying].filter((unit) => !isReplaced(unit))]);
      return !needed.has(helper);
    };
  }

  /** The mock or other type around `unit` that can be copied whole, as it must be where its witnesses assert. */
  copyableTypeAround(unit: Unit): NamedType | undefined {
    let type = unit.heads?.type ?? ownerOf(unit);
    while (type?.outer?.role === "other") type = type.outer;
    const header = type?.role === "other" ? declarationOf(type)?.header : undefined;
    return header &&
      this.analysis.bound.has(header) &&
      type?.blocks.every((block) => block.header.file.isWritable)
      ? type
      : undefined;
  }

  /** The copy that an earlier run made. */
  existingCopyOf(type: NamedType): NamedType | undefined {
    const home = declarationOf(type)?.header.file;
    const namesake = home && !isInSuite(type) ? typeNamed(type.path + TWIN_SUFFIX, home) : undefined;
    return namesake && this.mayBeCopy(namesake, type) ? namesake : undefined;
  }

  /** Whether the project has given the name of the copy to something else. */
  isCopyNameTaken(type: NamedType): boolean {
    const header = declarationOf(type)?.header;
    if (!header || isInSuite(type) || this.existingCopyOf(type)) return false;
    const name = type.name + TWIN_SUFFIX;
    // Two files may each have a private type of one name.
    const clashes = ({ isType, owner, isPrivate }: SwiftSymbol): boolean =>
      !owner && !(isType && isPrivate && header.isPrivate);
    return !!typeNamed(type.path + TWIN_SUFFIX, header.file) || type.module.symbols.named(name).some(clashes);
  }

  private mayBeCopy(namesake: NamedType, original: NamedType): boolean {
    const [one, other] = [namesake, original].map((type) => declarationOf(type)?.view.keyword.text);
    const members = membersOf(namesake);
    return (
      one === other &&
      (members.length === 0 || members.some(({ name }) => original.members.has(name))) &&
      !members.some((member) => this.lacksCheck(member, original.members.get(member.name)))
    );
  }

  private mayBeTwin(namesake: Unit, original: Unit): boolean {
    const { testingChecks, bound } = this.analysis;
    return (
      testingChecks.has(namesake) ||
      (namesake.name.endsWith(TWIN_SUFFIX) &&
        namesake.file.imports.has("Testing") &&
        !bound.has(namesake) &&
        !this.lacksCheck(namesake, this.familyOf(original)))
    );
  }

  /** Whether `namesake` checks nothing where the one of `originals` that it would replace asserts. */
  private lacksCheck(namesake: Unit, originals: readonly Unit[]): boolean {
    const { graph, bound, testingChecks } = this.analysis;
    if (testingChecks.has(namesake)) return false;
    const asserts = (unit: Unit): boolean =>
      unit.symbols.some(({ text }) => operandCount(text) !== undefined);
    const asserting = (this.asserting ??= graph.reaching([...bound].filter(asserts), (unit) =>
      bound.has(unit),
    ));
    return originals.some((original) => asserting.has(original) && hasSameShape(original, namesake));
  }

  /** `name` is one that a twin could have. */
  private named(module: Module, name: string): readonly Unit[] {
    return cached(this.byName, module, twinLikeByName).get(name);
  }
}
