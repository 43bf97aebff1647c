/**
 * RxBlocking waits by spinning its thread's run loop, which on the main actor does not drain the main queue. That is
 * harmless for a sequence that ends while it is subscribed to. RxSwift leaves the thread only by a scheduler that
 * it is given, so what its own code could do does not count.
 */
import { cachedPerOwner } from "../../base/caches.js";
import { words } from "../../syntax/tokens.js";
import type { Graph } from "../graph/graph.js";
import { familyOf, ownerOf, wordsOf, type Unit } from "../units/units.js";
import type { Footprints } from "./index.js";
import { nameFor, type Name } from "./names.js";
import type { Entry, Summary } from "./outline.js";
import { summaryOf } from "./summary.js";
import type { Touch, TouchKind } from "./touch.js";
import { touchesOf, walk } from "./walk.js";

const RX_MODULES = words("RxSwift RxCocoa RxRelay RxTest RxBlocking");
const TO_BLOCKING = words("toBlocking");
/** Its operators give these without anyone naming them, and the project may extend them. */
const RX_TYPES = [
  ...words("Observable PrimitiveSequence Infallible ConnectableObservable Reactive BlockingObservable"),
];
/** The requirements of its protocols, which the project's own types may meet. */
const CALLED_BY_RX: Summary = {
  names: [
    ...words("subscribe on dispose connect asObservable schedule scheduleRelative schedulePeriodic"),
  ].map((word) => nameFor(word).member),
  touches: [],
  object: undefined,
};
/** The schedulers of other threads, and the traits and bindings of RxCocoa, which use the main one. */
const SCHEDULING =
  /\b(?:(?:Main|ConcurrentMain|\w*Queue)Scheduler|Driver|Signal|SharedSequence|as(?:Driver|Signal|SharedSequence)|rx|Binder|Control(?:Event|Property))\b/;

const unitsReaching = cachedPerOwner((names: ReadonlySet<string>, graph: Graph): ReadonlySet<Unit> =>
  graph.reaching(graph.units.filter((unit) => wordsOf(unit, names).length > 0)),
);

export function blocksOnSequence(test: Unit, graph: Graph): boolean {
  return test.role === "test" && unitsReaching(TO_BLOCKING, graph).has(test);
}

function schedulingAmong(
  touches: readonly Touch[],
  names: readonly Name[],
  kinds: readonly TouchKind[],
): string | undefined {
  return (
    touches.find(({ kind, name }) => kinds.includes(kind) || SCHEDULING.test(name))?.name ??
    names.find(({ word }) => SCHEDULING.test(word))?.word
  );
}

/** The nearest name by which the test or its set-up may give work to another thread or to the main queue. */
export function schedulingIn(test: Unit, footprints: Footprints): string | undefined {
  const scope = footprints.scopeOf(test.file.module);
  const owner = ownerOf(test);
  const start = scope.own.byStatement.get(test.statement);
  if (!start || !owner) return "code that cannot be read";
  const isRx = ({ outline }: Entry): boolean => RX_MODULES.has(outline.target.name);
  // Without RxSwift's source, each of its operators is unknown too.
  const kinds: TouchKind[] = [
    "main",
    "concurrent",
    ...(scope.isModule("RxSwift") ? (["unknown"] as const) : []),
  ];
  let found: string | undefined;
  walk(
    scope,
    {
      code: [CALLED_BY_RX],
      entries: [start],
      types: familyOf(owner).map(({ name }) => name),
      inside: RX_TYPES,
    },
    (entry) => {
      if (isRx(entry)) return "skip";
      found = schedulingAmong(touchesOf(entry), summaryOf(entry).names, kinds);
      return found ? "stop" : "go-on";
    },
  );
  return found;
}
