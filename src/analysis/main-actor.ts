/** XCTest ran each synchronous test on the main thread. It stays there unless all that it reaches is known not to care. */
import { cached } from "../base/caches.js";
import type { Graph } from "./graph/graph.js";
import { isStored, lineageOf, ownerOf, type TypeBlock, type Unit } from "./units/units.js";
import type { RewriteOptions } from "../base/options.js";
import type { Effects } from "./effects/effects.js";
import { attribute, modifier } from "../syntax/declarations.js";
import { describeTouch, MAY_NEED_MAIN, NOT_INDEPENDENT } from "./footprint/touch.js";
import { requestedReason } from "./isolation-requests.js";
import type { Footprints } from "./footprint/index.js";
import { trappingClosureIn } from "./effects/trapping-closures.js";

export function isMarkedMainActor(unit: Unit): boolean {
  const owner = unit.heads?.type ?? ownerOf(unit);
  const blocks = owner ? lineageOf(owner).flatMap((type) => type.blocks) : [];
  const heads = [
    unit.head,
    ...blocks
      .filter((block: TypeBlock) => !block.isExtension || block === unit.block)
      .map(({ view }) => view),
  ];
  if (heads.some((head) => attribute(head, "@MainActor"))) return true;
  const isDefault = unit.file.module.targets.every(({ isMainActorByDefault }) => isMainActorByDefault);
  // A subclass of XCTestCase is nonisolated as that is, but the suite that it becomes is not.
  return isDefault && !heads.some((head) => modifier(head, "nonisolated"));
}

export class MainActorNeeds {
  /** Each reason completes "CartTests …". */
  private readonly reasons = new Map<Unit, string | null>();

  constructor(
    private readonly graph: Graph,
    effects: Effects,
    private readonly footprints: Footprints,
    private readonly options: RewriteOptions,
  ) {
    this.followWaits(effects);
  }

  /** Why this function must gain `@MainActor`, if it must. */
  of(unit: Unit): string | undefined {
    const reason = unit.role === "test" ? this.reasonFor(unit) : this.reasons.get(unit);
    return reason && !isMarkedMainActor(unit) ? reason : undefined;
  }

  /** Whether XCTest ran this property's initializer, set-up or tear-down on the main thread, and that may matter. */
  isNeededBy(unit: Unit): boolean {
    if (this.options.mainActor !== "auto" || unit.function?.async) return false;
    // Every instance is made before the first turn is given, and only the main actor keeps those apart.
    return !!this.footprints.inCode(
      unit,
      isStored(unit) ? [...MAY_NEED_MAIN, ...NOT_INDEPENDENT] : MAY_NEED_MAIN,
    );
  }

  /** The same, where the code shows that it does matter. */
  isDemandedBy(unit: Unit): boolean {
    return (
      this.options.mainActor === "auto" && !unit.function?.async && !!this.footprints.inCode(unit, ["main"])
    );
  }

  private reasonFor(test: Unit): string | null {
    return cached(this.reasons, test, () => {
      const { options, footprints } = this;
      // XCTest runs an async test on any thread already.
      if (test.function?.async) return null;
      const requested = test.block && requestedReason("main-actor", test.block.type, options);
      if (requested) return requested;
      if (options.mainActor !== "auto") return null;
      // A walk for each test would take long, so the whole suite decides unless the attribute could do harm.
      const touch = trappingClosureIn(test, footprints)
        ? footprints.inTest(test, ["main"])
        : footprints.inSuitesOf(test, MAY_NEED_MAIN);
      return touch ? describeTouch(touch) : null;
    });
  }

  /** A helper that becomes async would leave the main actor unless it is marked, and so its callers must be. */
  private followWaits({ waiting }: Effects): void {
    // A returned closure has the actor of the helper that makes it.
    const becomesAsync = new Set([...waiting.becomesAsync, ...waiting.returnWaits]);
    const { graph } = this;
    const needed = new Map<Unit, string>();
    const standsAlone = (test: Unit): boolean =>
      graph.referencesTo(test).length === 0 &&
      !test.references.some(({ targets }) => targets.some((target) => becomesAsync.has(target)));
    for (const unit of becomesAsync) {
      // Its reason spreads to nothing, so it is worked out when it is asked for.
      if (unit.role === "test" && standsAlone(unit)) continue;
      const isCalledOnMain = (): boolean =>
        graph.referencesTo(unit).some(({ from }) => from.function?.async && isMarkedMainActor(from));
      const isIsolated =
        unit.role === "test" ? isMarkedMainActor(unit) : !isMarkedMainActor(unit) && isCalledOnMain();
      const isHook = unit.role === "set-up" || unit.role === "tear-down";
      const reason = isIsolated
        ? "is isolated to the main actor"
        : unit.role === "test"
          ? this.reasonFor(unit)
          : isHook && this.isNeededBy(unit) && "waits in its set-up or tear-down";
      if (reason) needed.set(unit, reason);
    }
    for (const [unit, reason] of needed) {
      this.reasons.set(unit, reason);
      const callees = unit.references.flatMap(({ targets }) => targets);
      const callers = unit.role === "test" ? [] : graph.referencesTo(unit).map(({ from }) => from);
      for (const other of [...callees, ...callers])
        if (becomesAsync.has(other) && !needed.has(other)) needed.set(other, reason);
    }
  }
}
