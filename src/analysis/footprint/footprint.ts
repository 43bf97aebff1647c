/** All that some code may touch, in the tests and in the code under test. */
import { nameFor } from "./names.js";
import type { Entry } from "./outline.js";
import type { Scope } from "./scope.js";
import { stateIn } from "./stored-state.js";
import { summaryOf } from "./summary.js";
import type { Touch, TouchKind } from "./touch.js";
import { walk, type Start } from "./walk.js";

export class Footprint {
  /** The nearest of each kind, as far as a walk has gone. */
  private readonly nearest = new Map<TouchKind, Touch>();
  /** Absent until a walk has come to the end. */
  private allVariables: readonly Entry[] | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly start: Start,
  ) {}

  /** The nearest touch of one of these kinds. The walk goes no further than it must. */
  find(...kinds: readonly TouchKind[]): Touch | undefined {
    const { nearest } = this;
    if (!this.allVariables && !kinds.some((kind) => nearest.has(kind))) this.walkTo(kinds);
    for (const touch of nearest.values()) if (kinds.includes(touch.kind)) return touch;
    return undefined;
  }

  /** The static and global variables that any of the code may read or assign. */
  variables(): string[] {
    if (!this.allVariables) this.walkTo([]);
    return this.allVariables?.map(({ path }) => path) ?? [];
  }

  private walkTo(kinds: readonly TouchKind[]): void {
    const { nearest } = this;
    const variables: Entry[] = [];
    const isComplete = walk(this.scope, this.start, (touches, entry) => {
      if (touches.length === 0) return "go-on";
      if (entry?.kind === "static-var") variables.push(entry);
      let isFound = false;
      for (const touch of touches) {
        if (nearest.has(touch.kind)) continue;
        nearest.set(touch.kind, touch);
        isFound ||= kinds.includes(touch.kind);
      }
      return isFound ? "stop" : "go-on";
    });
    if (isComplete) this.allVariables = variables.filter(stateIn);
  }

  /** What the tests' own code touches or names on the way. Any other state is the library's own business. */
  ownTouches(): Touch[] {
    const { scope, start } = this;
    const names = new Set(start.code?.flatMap((summary) => summary.names));
    const found: Touch[] = [];
    walk(scope, start, (touches, entry) => {
      if (!entry || entry.outline === scope.own) {
        found.push(...touches);
        for (const name of entry ? summaryOf(entry).names : []) names.add(name);
        return "go-on";
      }
      const name = nameFor(entry.name);
      const kind = (names.has(name) || names.has(name.member)) && stateIn(entry);
      if (kind) found.push({ kind, name: entry.path });
      return "skip";
    });
    return found;
  }
}
