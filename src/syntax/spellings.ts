/**
 * Gives each distinct spelling a number and one string. V8 keeps a single copy of each property name and of each
 * literal in our code, and compares or looks up such strings by address, which every later stage does a lot.
 */

/** By their numbers. 0 stands for none. */
const spellings = [""];
/** A hash table with open addressing. Each slot is a hash and then where its record starts. */
let slots = new Int32Array(1 << 13);
/** A record is a spelling's number, its length and its codes. Strings lie far apart, and are slow to compare. */
let records = new Int32Array(1 << 14);
let recordsEnd = 1;

/** The one copy that V8 keeps. Of the ways to get it, this is the quickest. */
function interned(spelling: string): string {
  return Symbol.for(spelling).description as string;
}

/** Start with 0, and mix in each UTF-16 unit. */
export function mixed(hash: number, code: number): number {
  return (Math.imul(hash, 0x1f3d5b79) + code) | 0;
}

function firstSlot(hash: number): number {
  return (Math.imul(hash, 0x2c1b3c6d) >>> 7) & (slots.length - 2);
}

function store(hash: number, record: number): void {
  let slot = firstSlot(hash);
  while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 2);
  slots[slot] = hash;
  slots[slot + 1] = record;
}

function makeRoom(length: number): void {
  if (recordsEnd + length + 2 > records.length) {
    const old = records;
    (records = new Int32Array(2 * (old.length + length))).set(old);
  }
  if (4 * spellings.length <= slots.length) return;
  const old = slots;
  slots = new Int32Array(2 * old.length);
  for (let slot = 0; slot < old.length; slot += 2)
    if (old[slot + 1] !== 0) store(old[slot] as number, old[slot + 1] as number);
}

function add(spelling: string, hash: number): number {
  makeRoom(spelling.length);
  store(hash, recordsEnd);
  records[recordsEnd++] = spellings.length;
  records[recordsEnd++] = spelling.length;
  for (let at = 0; at < spelling.length; at++) records[recordsEnd++] = spelling.charCodeAt(at);
  return spellings.push(interned(spelling)) - 1;
}

/** The number of the part of `text` that has this hash. `codes` are those of `text`. */
export function numberAt(text: string, codes: Uint16Array, start: number, end: number, hash: number): number {
  const table = slots;
  const stored = records;
  for (let slot = firstSlot(hash); ; slot = (slot + 2) & (table.length - 2)) {
    const record = table[slot + 1] as number;
    if (record === 0) return add(text.slice(start, end), hash);
    if (table[slot] !== hash || stored[record + 1] !== end - start) continue;
    let at = start;
    for (const shift = record + 2 - start; at < end && stored[shift + at] === codes[at];) at++;
    if (at === end) return stored[record] as number;
  }
}

export function numberOf(spelling: string): number {
  let hash = 0;
  for (let at = 0; at < spelling.length; at++) hash = mixed(hash, spelling.charCodeAt(at));
  for (let slot = firstSlot(hash); slots[slot + 1] !== 0; slot = (slot + 2) & (slots.length - 2)) {
    const number = records[slots[slot + 1] as number] as number;
    if (slots[slot] === hash && spellings[number] === spelling) return number;
  }
  return add(spelling, hash);
}

export function spellingOf(number: number): string {
  return spellings[number] as string;
}

/** Every number so far is below it. */
export function spellingCount(): number {
  return spellings.length;
}
