import { viewOf } from "../../files/byte-arrays.js";

const MIN_MATCH = 4;
/** A length of four bits that is this large goes on in further bytes, until one is below `FULL_BYTE`. */
const FULL_NIBBLE = 15;
const FULL_BYTE = 255;
const SIZE_BYTES = 4;
/** Below this, a loop is quicker than a call of `set`. */
const SHORT_RUN = 32;

/** Unpacks one LZ4 block into `output` from `start`, and returns where it ends. Throws a RangeError if it is damaged. */
function unpackBlock(block: Uint8Array, output: Uint8Array, start: number): number {
  const view = viewOf(block);
  let from = 0;
  let to = start;
  const lengthFrom = (nibble: number): number => {
    if (nibble !== FULL_NIBBLE) return nibble;
    let length = nibble;
    let byte: number;
    do {
      byte = view.getUint8(from++);
      length += byte;
    } while (byte === FULL_BYTE);
    return length;
  };

  while (from < block.length) {
    const token = block[from++];
    const literals = lengthFrom(token >> 4);
    if (from + literals > block.length || to + literals > output.length) throw damaged();
    if (literals < SHORT_RUN) {
      for (let i = 0; i < literals; i++) output[to + i] = block[from + i];
    } else {
      output.set(block.subarray(from, from + literals), to);
    }
    from += literals;
    to += literals;
    if (from === block.length) break;

    const distance = view.getUint16(from, true);
    from += 2;
    const end = to + lengthFrom(token & FULL_NIBBLE) + MIN_MATCH;
    if (distance === 0 || distance > to - start || end > output.length) throw damaged();
    // A match may overlap what it writes.
    for (; to < end; to++) output[to] = output[to - distance];
  }
  return to;
}

/** Hadoop gives each frame's unpacked size, and then blocks that each start with their own size. */
function unpackFrames(packed: Uint8Array, output: Uint8Array): number {
  const view = viewOf(packed);
  let from = 0;
  let to = 0;
  while (from < packed.length) {
    const frameEnd = to + view.getUint32(from);
    from += SIZE_BYTES;
    while (to < frameEnd) {
      const blockEnd = from + SIZE_BYTES + view.getUint32(from);
      if (blockEnd > packed.length) throw damaged();
      to = unpackBlock(packed.subarray(from + SIZE_BYTES, blockEnd), output, to);
      from = blockEnd;
    }
  }
  return to;
}

/** A page in Parquet's older LZ4 codec. Spark writes Hadoop's frames under that name, and early Arrow a bare block. */
export function unpackLz4(packed: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  try {
    if (unpackFrames(packed, output) === size) return output;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  if (unpackBlock(packed, output, 0) !== size) throw damaged();
  return output;
}

function damaged(): RangeError {
  return new RangeError("The LZ4 data is damaged.");
}
