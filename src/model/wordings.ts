/** Which of a library's functions and properties hold each word. It is large, and so is kept as numbers. */
import { numberOf, spellingCount } from "../syntax/spellings.js";

export class Wordings {
  private readonly names: string[] = [];
  /** An entry is two numbers: a word's spelling, and the index of the name that holds it. */
  private entries = new Int32Array(1024);
  private size = 0;
  /** For each spelling its first entry, and for each entry the next with its spelling. Both count from 1. */
  private links: { readonly firsts: Int32Array; readonly nexts: Int32Array } | undefined;

  /** `numbers` are those of the spellings in the declaration. */
  add(name: string, numbers: Int32Array): void {
    if (2 * (this.size + numbers.length) > this.entries.length) {
      const old = this.entries;
      (this.entries = new Int32Array(4 * (this.size + numbers.length))).set(old);
    }
    const { entries } = this;
    const holder = this.names.push(name) - 1;
    for (let at = 0; at < numbers.length; at++) {
      if (numbers[at] === 0) continue;
      entries[2 * this.size] = numbers[at] as number;
      entries[2 * this.size++ + 1] = holder;
    }
    this.links = undefined;
  }

  /** In the order that they were added. A name may come more than once. */
  holding(word: string): string[] {
    const { firsts, nexts } = (this.links ??= this.link());
    const found: string[] = [];
    for (let entry = firsts[numberOf(word)] ?? 0, last = -1; entry > 0; entry = nexts[entry] as number) {
      const holder = this.entries[2 * entry - 1] as number;
      if (holder !== last) found.push(this.names[(last = holder)] as string);
    }
    return found;
  }

  private link(): { firsts: Int32Array; nexts: Int32Array } {
    const firsts = new Int32Array(spellingCount());
    const nexts = new Int32Array(this.size + 1);
    for (let entry = this.size; entry > 0; entry--) {
      const number = this.entries[2 * entry - 2] as number;
      nexts[entry] = firsts[number] as number;
      firsts[number] = entry;
    }
    return { firsts, nexts };
  }
}
