/**
 * Goes through all that some code may run. A member is followed once both its name and its type have come up, because
 * no code can get hold of a value without naming its type somewhere. So this finds too much rather than too little,
 * whatever protocols and closures lie between.
 */
import { nameFor, type Name } from "./names.js";
import type { Entry, Summary } from "./outline.js";
import type { Scope } from "./scope.js";
import { stateIn } from "./stored-state.js";
import { summaryOf } from "./summary.js";
import { bitsOf, type Touch } from "./touch.js";

export interface Start {
  /** What runs first. An entry is read only when its turn comes. */
  readonly code?: readonly (Summary | Entry)[];
  readonly entries?: readonly Entry[];
  /** The types that the code has a value of. */
  readonly types?: readonly string[];
  /** The types that the code stands in. Their members count only where it names them. */
  readonly inside?: readonly string[];
}

/** With `skip`, the walk follows none of the entry's names. */
type Visit = (entry: Entry) => "go-on" | "skip" | "stop";

export function summaryFor(code: Summary | Entry): Summary {
  return "symbol" in code ? summaryOf(code) : code;
}

export function touchesOf(entry: Entry): readonly Touch[] {
  const kind = stateIn(entry);
  const { touches } = summaryOf(entry);
  return kind ? [{ kind, name: entry.path }, ...touches] : touches;
}

/** The kinds of an entry's touches, as `bitsOf` gives them. */
export function kindsIn(entry: Entry): number {
  return (entry.kinds ??= bitsOf(touchesOf(entry).map(({ kind }) => kind)));
}

const END = -1;
let walks = 0;

/**
 * A member of a type that has come up waits for its name. So a name that a thousand types declare costs no more than
 * the types at hand. Each word has two lists, linked through the places in these arrays.
 */
class Walk {
  readonly queue: Entry[] = [];
  private readonly now = ++walks;
  private readonly waiters: Entry[] = [];
  private readonly laterWaiters: number[] = [];
  /** The labels with which words were called. An empty one is for any other use. */
  private readonly labels: string[] = [];
  private readonly earlierLabels: number[] = [];

  constructor(private readonly scope: Scope) {}

  reach(entry: Entry): void {
    if (entry.reached !== this.now) this.queue.push(entry);
    entry.reached = this.now;
  }

  enter(type: Name): void {
    if (type.entered === this.now) return;
    type.entered = this.now;
    for (const member of this.scope.linksOf(type).members) this.wait(member);
  }

  mentionAll(names: readonly Name[]): void {
    const { now } = this;
    for (let index = 0; index < names.length; index++)
      if ((names[index] as Name).mentioned !== now) this.mention(names[index] as Name);
  }

  private mention(name: Name): void {
    const { label } = name;
    const { meant, members } = this.scope.linksOf(name);
    const word = this.started(name.bare);
    name.mentioned = this.now;
    this.earlierLabels.push(word.lastLabel);
    word.lastLabel = this.labels.push(label) - 1;
    for (let index = 0; index < meant.length; index++) this.reach(meant[index] as Entry);
    for (let at = word.firstWaiter; at !== END; at = this.laterWaiters[at] as number)
      if ((this.waiters[at] as Entry).takesFirst(label)) this.reach(this.waiters[at] as Entry);
    if (name.entered === this.now) return;
    for (let index = 0; index < members.length; index++) {
      const member = members[index] as Entry;
      if (member.isImplicit || this.isNamed(member)) this.reach(member);
      else this.wait(member);
    }
  }

  private isNamed(member: Entry): boolean {
    for (let at = this.started(member.word).lastLabel; at !== END; at = this.earlierLabels[at] as number)
      if (member.takesFirst(this.labels[at] as string)) return true;
    return false;
  }

  private wait(member: Entry): void {
    const word = this.started(member.word);
    const place = this.waiters.push(member) - 1;
    this.laterWaiters.push(END);
    if (word.firstWaiter === END) word.firstWaiter = place;
    else this.laterWaiters[word.lastWaiter] = place;
    word.lastWaiter = place;
  }

  /** The word, without the lists of an earlier walk. */
  private started(word: Name): Name {
    if (word.listed !== this.now) {
      word.listed = this.now;
      word.lastLabel = word.firstWaiter = END;
    }
    return word;
  }
}

/** Visits the entries that `start` leads to, the nearest first, and returns whether it came to the end. */
export function walk(scope: Scope, start: Start, visit: Visit): boolean {
  const { code = [], entries = [], types = [], inside = [] } = start;
  const way = new Walk(scope);
  for (const type of inside) way.enter(nameFor(type));
  for (const part of code) way.mentionAll(summaryFor(part).names);
  way.mentionAll(types.map(nameFor));
  for (const entry of entries) way.reach(entry);
  for (const entry of scope.plainSubscripts) way.reach(entry);

  for (let { queue } = way, index = 0; index < queue.length; index++) {
    const entry = queue[index] as Entry;
    scope.steps++;
    const answer = visit(entry);
    if (answer === "stop") return false;
    if (answer === "go-on") way.mentionAll((entry.names ??= summaryOf(entry).names));
  }
  return true;
}
