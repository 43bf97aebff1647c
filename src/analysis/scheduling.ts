/** XCTest ran one test at a time. A suite gives that up only as far as the code shows that it does not matter. */
import { cached } from "../base/caches.js";
import { lineageOf, membersOf, type Module, type NamedType, type Unit } from "./units/units.js";
import type { RewriteOptions } from "../base/options.js";
import type { Target, Workspace } from "../base/workspace.js";
import type { Footprints } from "./footprint/index.js";
import { describeTouch, NOT_INDEPENDENT } from "./footprint/touch.js";
import { requestedReason } from "./isolation-requests.js";

export type Schedule =
  | { readonly kind: "parallel" }
  | {
      /** With `main-actor`, the tests are synchronous and so cannot overlap on the main actor. */
      readonly kind: "main-actor" | "test-plan" | "turns";
      /** Completes "CartTests …". */
      readonly reason: string;
    };

const PARALLEL: Schedule = { kind: "parallel" };

export class Scheduling {
  private readonly schedules = new Map<NamedType, Schedule>();
  private readonly neighbours = new Map<Module, readonly Target[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly options: RewriteOptions,
    private readonly footprints: Footprints,
    /** The units that reach a check in a callback, which only a turn can hand to its test. */
    private readonly checkingInCallbacks: ReadonlySet<Unit>,
  ) {}

  of(suite: NamedType): Schedule {
    return cached(this.schedules, suite, () => this.decide(suite));
  }

  /** The test targets that run in one process with the module's, its own first. Xcode gives each a process. */
  neighboursOf(module: Module): readonly Target[] {
    return cached(this.neighbours, module, ({ targets }) => {
      const { kind, targets: planned, otherTests = [] } = this.workspace;
      const others = kind === "xcode" ? [] : [...planned, ...otherTests];
      return [...new Set([...targets, ...others.filter((target) => target.kind === "tests")])];
    });
  }

  private decide(suite: NamedType): Schedule {
    const { options, footprints } = this;
    const { module } = suite;
    const requested = requestedReason("serialized", suite, options);
    if (requested) return { kind: "turns", reason: requested };
    if (options.serialized === "never") return PARALLEL;
    if (
      lineageOf(suite)
        .flatMap(membersOf)
        .some((unit) => this.checkingInCallbacks.has(unit))
    )
      return { kind: "turns", reason: "checks in a callback, which may run on another thread" };
    const kind = module.targets.every(({ canRunSerially }) => canRunSerially) ? "test-plan" : "turns";
    if (options.serialized === "always") return { kind, reason: "is covered by --serialized always" };
    const neighbours = this.neighboursOf(module);
    const own = footprints.inSuite(suite, NOT_INDEPENDENT);
    const busy = own ? undefined : footprints.inSuite(suite, ["busy"]);
    const touch = own ?? (busy && neighbours.some((target) => this.waitsOnClock(target)) ? busy : undefined);
    if (!touch) return PARALLEL;
    const isEnough =
      options.mainActor !== "never" && neighbours.every((target) => this.isSynchronous(target));
    return { kind: isEnough ? "main-actor" : kind, reason: describeTouch(touch) };
  }

  private waitsOnClock(target: Target): boolean {
    const all = this.footprints.ofTarget(target);
    return !!all.find("waits") || (!!all.find("time") && !!all.find("awaits"));
  }

  /** Whether all that its tests may do to each other happens within their bodies, in any order and with no pause. */
  private isSynchronous(target: Target): boolean {
    const all = this.footprints.ofTarget(target);
    if (all.find("shared", "waits", "blocks", "concurrent", "takes-turns")) return false;
    return (
      !all.find("unknown") || (!all.find("awaits") && !this.footprints.ofSetUpIn(target).find("unknown"))
    );
  }
}
