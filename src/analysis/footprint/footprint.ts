/** All that some code may touch, in the tests and in the code under test. */
import { appended, concatMap, NONE } from "../../base/lists.js";
import type { Entry } from "./outline.js";
import type { Scope } from "./scope.js";
import { stateIn } from "./stored-state.js";
import { summaryOf } from "./summary.js";
import { bitsOf, type Touch, type TouchKind } from "./touch.js";
import { kindsIn, summaryFor, touchesOf, walk, type Start } from "./walk.js";

const SHARED = bitsOf(["shared"]);

export class Footprint {
  /** The nearest of each kind, as far as a walk has gone, and those kinds as bits. */
  private nearest: readonly Touch[] = NONE;
  private found = 0;
  /** How many parts of the starting code are among those. */
  private noted = 0;
  /** Absent until a walk has come to the end. */
  private allVariables: readonly Entry[] | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly start: Start,
  ) {}

  /** The nearest touch of one of these kinds. The walk goes no further than it must. */
  find(...kinds: readonly TouchKind[]): Touch | undefined {
    const wanted = bitsOf(kinds);
    if (!this.allVariables && !(this.found & wanted)) this.walkTo(wanted);
    return this.found & wanted ? this.nearest.find(({ kind }) => kinds.includes(kind)) : undefined;
  }

  /** The static and global variables that any of the code may read or assign. */
  variables(): string[] {
    if (!this.allVariables) this.walkTo(0);
    return this.allVariables?.map(({ path }) => path) ?? [];
  }

  private note(touches: readonly Touch[]): void {
    for (const touch of touches) {
      const bit = bitsOf([touch.kind]);
      if (!(this.found & bit)) this.nearest = appended(this.nearest, touch);
      this.found |= bit;
    }
  }

  private walkTo(wanted: number): void {
    for (let part; (part = this.start.code?.[this.noted]); this.noted++) {
      this.note(summaryFor(part).touches);
      if (this.found & wanted) return;
    }
    const variables: Entry[] = [];
    const isComplete = walk(this.scope, this.start, (entry) => {
      const kinds = kindsIn(entry);
      if (kinds & SHARED && entry.kind === "static-var") variables.push(entry);
      if (kinds & ~this.found) this.note(touchesOf(entry));
      return kinds & wanted ? "stop" : "go-on";
    });
    if (isComplete) this.allVariables = variables.filter(stateIn);
  }

  /** What the tests' own code touches or names on the way. Any other state is the library's own business. */
  ownTouches(): Touch[] {
    const { scope, start } = this;
    const code = start.code?.map(summaryFor) ?? NONE;
    const names = new Set(concatMap(code, (summary) => summary.names));
    const found = concatMap(code, ({ touches }) => touches);
    walk(scope, start, (entry) => {
      if (entry.outline === scope.own) {
        found.push(...touchesOf(entry));
        for (const name of summaryOf(entry).names) names.add(name);
        return "go-on";
      }
      const kind = (names.has(entry.word) || names.has(entry.word.member)) && stateIn(entry);
      if (kind) found.push({ kind, name: entry.path });
      return "skip";
    });
    return found;
  }
}
