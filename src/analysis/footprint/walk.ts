/**
 * Goes through all that some code may run. A member is followed once both its name and its type have come up, because
 * no code can get hold of a value without naming its type somewhere. So this finds too much rather than too little,
 * whatever protocols and closures lie between.
 */
import { concatMap } from "../../base/lists.js";
import { nameFor, type Name } from "./names.js";
import type { Entry, Summary } from "./outline.js";
import type { Scope } from "./scope.js";
import { stateIn } from "./stored-state.js";
import { summaryOf } from "./summary.js";
import type { Touch } from "./touch.js";

export interface Start {
  readonly code?: readonly Summary[];
  readonly entries?: readonly Entry[];
  /** The types that the code has a value of. */
  readonly types?: readonly string[];
  /** The types that the code stands in. Their members count only where it names them. */
  readonly inside?: readonly string[];
}

function touchesOf(entry: Entry): readonly Touch[] {
  const kind = stateIn(entry);
  const { touches } = summaryOf(entry);
  return kind ? [{ kind, name: entry.path }, ...touches] : touches;
}

let walks = 0;

/** Visits the nearest first, and returns whether it came to the end. With `skip`, it follows none of an entry's names. */
export function walk(
  scope: Scope,
  { code = [], entries = [], types = [], inside = [] }: Start,
  visit: (touches: readonly Touch[], entry?: Entry) => "go-on" | "skip" | "stop",
): boolean {
  const now = ++walks;
  const queue: Entry[] = [];
  const reach = (entry: Entry): void => {
    if (entry.reached !== now) queue.push(entry);
    entry.reached = now;
  };
  const mention = (name: Name): void => {
    name.mentioned = now;
    const { meant, owners, members } = scope.linksOf(name);
    for (let index = 0; index < meant.length; index++) {
      const entry = meant[index] as Entry;
      const owner = owners[index];
      entry.named = now;
      if (!owner || owner.mentioned === now || owner.entered === now) reach(entry);
    }
    if (name.entered !== now)
      for (const entry of members) if (entry.named === now || entry.isImplicit) reach(entry);
  };
  const mentionAll = (names: readonly Name[]): void => {
    for (const name of names) if (name.mentioned !== now) mention(name);
  };

  if (visit(concatMap(code, ({ touches }) => touches)) === "stop") return false;
  for (const type of inside) nameFor(type).entered = now;
  for (const { names } of code) mentionAll(names);
  mentionAll(types.map(nameFor));
  entries.forEach(reach);
  scope.plainSubscripts.forEach(reach);

  for (const entry of queue) {
    scope.steps++;
    const answer = visit((entry.touches ??= touchesOf(entry)), entry);
    if (answer === "stop") return false;
    if (answer === "go-on") mentionAll(summaryOf(entry).names);
  }
  return true;
}
