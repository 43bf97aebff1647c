/** The memory that the lexer works in. Fresh memory is slow to touch, so one text's is used for the next. */

export interface Room {
  /** The UTF-16 units of the text and then two zeros. They read much faster than a string. */
  readonly codes: Uint16Array;
  /** One for each token. */
  readonly numbers: Int32Array;
}

function newRoom(size: number): Room & { readonly bytes: Buffer } {
  const bytes = Buffer.allocUnsafeSlow(2 * (size + 2));
  return { bytes, codes: new Uint16Array(bytes.buffer), numbers: new Int32Array(size + 1) };
}

const SHARED_SIZE = 1 << 20;
const shared = newRoom(SHARED_SIZE);

/** Good until the next call. */
export function roomFor(text: string): Room {
  const room = text.length > SHARED_SIZE ? newRoom(text.length) : shared;
  room.bytes.writeUInt32LE(0, room.bytes.write(text, "utf16le"));
  return room;
}
