/** Helpers that need a second, Swift Testing, form beside the first, and the names that those get. */
import { cached } from "../model/caches.js";
import { typeNamed } from "../model/collect.js";
import { groupBy, type Multimap } from "../model/multimap.js";
import {
  declarationOf,
  familyOf,
  hostOf,
  lineageOf,
  ownerOf,
  type Module,
  type NamedType,
  type Unit,
} from "../model/units.js";
import { ownTests } from "../model/suites.js";
import { spelling } from "../syntax/tokens.js";
import type { Analysis } from "./analysis.js";
import { hasFixedSignature } from "./effects.js";
import { locationParameters } from "../model/locations.js";

/** Ends the name of the Swift Testing half of a class that is split. */
export const HALF_SUFFIX = "Suite";
/** Ends the name of a twin that is no assertion, such as a mock. */
export const TWIN_SUFFIX = "ForTesting";

function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `assertShort` gives `expectShort`, and `XCTUnwrapFirst` gives `requireFirst`. */
function preferredName(name: string): string {
  const [, kind, rest = ""] = /^(?:XCT(?:Async)?)?([aA]ssert|Unwrap)(.*)$/.exec(name) ?? [];
  if (kind && rest !== "")
    return `${kind === "Unwrap" ? "require" : "expect"}${name.includes("AsyncAssert") ? "Async" : ""}${rest}`;
  return name.startsWith("XCT") ? `expect${capital(name.slice(3))}` : name + TWIN_SUFFIX;
}

function twinLikeByName({ units }: Module): Multimap<string, Unit> {
  const isTwinLike = ({ name }: Unit): boolean =>
    name.startsWith("expect") || name.startsWith("require") || name.includes(TWIN_SUFFIX);
  return groupBy(units.filter(isTwinLike), ({ name }) => name);
}

function shape(unit: Unit): string {
  const location = locationParameters(unit);
  const parameters =
    unit.function?.parameters.filter(
      (one) => one !== location?.file && one !== location?.line && one.name !== "sourceLocation",
    ) ?? [];
  return parameters
    .map(
      ({ label, type }) => `${label}:${spelling(type).replace("XCTestExpectation", "PendingConfirmation")}`,
    )
    .join();
}

export class Twins {
  private readonly byName = new Map<Module, Multimap<string, Unit>>();

  constructor(private readonly analysis: Analysis) {}

  /** Overloads share a name, so they are renamed together. */
  familyOf(unit: Unit): readonly Unit[] {
    return (ownerOf(unit)?.members ?? unit.file.module.globals)
      .get(unit.name)
      .filter((other) => !other.isPrivate || other.file === unit.file);
  }

  canRename(unit: Unit): boolean {
    return !hostOf(unit) && this.familyOf(unit).every((one) => one.function && !hasFixedSignature(one));
  }

  nameFor(unit: Unit): string {
    const base = preferredName(unit.name);
    const { module } = unit.file;
    const isTaken = (name: string): boolean =>
      this.named(module, name).some((other) => !this.analysis.testingChecks.has(other)) ||
      (this.named(module, name).length === 0 &&
        module.known.libraries.some(({ functions }) => functions.has(name)));
    let name = base;
    for (let number = 2; isTaken(name); number++) name = `${base}${number}`;
    return name;
  }

  /** The twin that an earlier run wrote. */
  existingTwinOf(unit: Unit): Unit | undefined {
    if (
      !unit.function ||
      hostOf(unit) ||
      !this.analysis.bound.has(unit) ||
      this.analysis.testingChecks.size === 0
    )
      return undefined;
    return this.named(unit.file.module, this.nameFor(unit)).find(
      (other) =>
        ownerOf(other) === ownerOf(unit) &&
        shape(other) === shape(unit) &&
        (!other.isPrivate || other.file === unit.file),
    );
  }

  /** The Swift Testing half that an earlier run wrote for a base class, if it still runs every kind of set-up. */
  existingHalfOf(base: NamedType): NamedType | undefined {
    const half = base.subclasses.length > 0 ? base.module.types.get(base.name + HALF_SUFFIX) : undefined;
    if (!half || half.role !== "other" || ownTests(base).length > 0) return undefined;
    const hooks = familyOf(base).flatMap(({ implicit }) =>
      implicit.filter(({ role, isStatic }) => role === "set-up" && !isStatic),
    );
    const hasHook = (hook: Unit): boolean => lineageOf(half).some(({ members }) => members.has(hook.name));
    return hooks.every(hasHook) ? half : undefined;
  }

  /** The mock or other type around `unit` that can be copied whole, as it must be where its witnesses assert. */
  copyableTypeAround(unit: Unit): NamedType | undefined {
    let type = unit.heads?.type ?? ownerOf(unit);
    while (type?.outer?.role === "other") type = type.outer;
    const header =
      type?.role === "other" && type.outer?.role !== "test-case" ? declarationOf(type)?.header : undefined;
    return header &&
      this.analysis.bound.has(header) &&
      type?.blocks.every((block) => block.header.file.isWritable)
      ? type
      : undefined;
  }

  /** The copy that an earlier run made. */
  existingCopyOf(type: NamedType): NamedType | undefined {
    const home = declarationOf(type)?.header.file;
    return home && !type.outer ? typeNamed(type.name + TWIN_SUFFIX, home) : undefined;
  }

  /** `name` is one that a twin could have. */
  private named(module: Module, name: string): readonly Unit[] {
    return cached(this.byName, module, twinLikeByName).get(name);
  }
}
