/**
 * Gives all tokens that are spelt alike one string. V8 keeps a single copy of each property name and of each
 * literal in our code, and compares or looks up such strings by address, which every later stage does a lot.
 */

const SLOT_BITS = 15;
/** Longer spellings are rare, and are not shared. */
const WIDTH = 32;
/** For each hash, the spelling last seen with it, and that spelling's codes. */
const spellings = new Array<string>(1 << SLOT_BITS).fill("");
const storedCodes = new Uint16Array(WIDTH << SLOT_BITS);
const names = Object.create(null) as Record<string, true>;

function asPropertyName(spelling: string): string {
  names[spelling] = true;
  const [name = spelling] = Object.keys(names);
  Reflect.deleteProperty(names, name);
  return name;
}

/** `codes` are those of `text`. */
export function spellingAt(text: string, codes: Uint16Array, start: number, end: number): string {
  const length = end - start;
  if (length >= WIDTH) return text.slice(start, end);
  let hash = 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ (codes[at] as number), 0x1f3d5b79);
  const slot = hash >>> (32 - SLOT_BITS);
  const stored = slot * WIDTH;
  let same = 0;
  while (same < length && storedCodes[stored + same] === codes[start + same]) same++;
  if (same < length || storedCodes[stored + length] !== 0) {
    for (; same < length; same++) storedCodes[stored + same] = codes[start + same] as number;
    storedCodes[stored + length] = 0;
    spellings[slot] = asPropertyName(text.slice(start, end));
  }
  return spellings[slot] as string;
}
