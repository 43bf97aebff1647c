/**
 * Gives all tokens that are spelt alike one string. V8 keeps a single copy of each property name and of each
 * literal in our code, and compares or looks up such strings by address, which every later stage does a lot.
 */

const SLOTS = 1 << 15;
/** The spelling last seen for each hash. */
const recent = new Array<string>(SLOTS).fill("");
const names = Object.create(null) as Record<string, true>;

function asPropertyName(spelling: string): string {
  names[spelling] = true;
  const [name = spelling] = Object.keys(names);
  delete names[name];
  return name;
}

export function spellingAt(text: string, start: number, end: number): string {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  const slot = hash & (SLOTS - 1);
  const known = recent[slot] ?? "";
  let isSame = known.length === end - start;
  for (let at = start; isSame && at < end; at++)
    isSame = known.charCodeAt(at - start) === text.charCodeAt(at);
  return isSame ? known : (recent[slot] = asPropertyName(text.slice(start, end)));
}
