const MIN_MATCH = 4;
/** Below this, a loop is quicker than a call of `copy`. */
const SHORT_RUN = 32;

/** Unpacks one LZ4 block into `output` from `start`, and returns where it ends. Throws a RangeError if it is damaged. */
function unpackBlock(block: Buffer, output: Buffer, start: number): number {
  let from = 0;
  let to = start;
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = block[from++] === 255) length += block.readUInt8(from);
    return length;
  };

  while (from < block.length) {
    const token = block[from++];
    const literals = lengthFrom(token >> 4);
    if (from + literals > block.length || to + literals > output.length) throw damaged();
    if (literals < SHORT_RUN) for (let i = 0; i < literals; i++) output[to + i] = block[from + i];
    else block.copy(output, to, from, from + literals);
    from += literals;
    to += literals;
    if (from === block.length) break;

    const distance = block.readUInt16LE(from);
    from += 2;
    const end = to + lengthFrom(token & 15) + MIN_MATCH;
    if (distance === 0 || distance > to - start || end > output.length) throw damaged();
    // A match may overlap what it writes.
    for (; to < end; to++) output[to] = output[to - distance];
  }
  return to;
}

/** Hadoop gives each frame's unpacked size, and then blocks that each start with their own size. */
function unpackFrames(packed: Buffer, output: Buffer): number {
  let from = 0;
  let to = 0;
  while (from < packed.length) {
    const frameEnd = to + packed.readUInt32BE(from);
    from += 4;
    while (to < frameEnd) {
      const blockEnd = from + 4 + packed.readUInt32BE(from);
      if (blockEnd > packed.length) throw damaged();
      to = unpackBlock(packed.subarray(from + 4, blockEnd), output, to);
      from = blockEnd;
    }
  }
  return to;
}

/** A page in Parquet's older LZ4 codec. Spark writes Hadoop's frames under that name, and early Arrow a bare block. */
export function unpackLz4(packed: Buffer, size: number): Buffer {
  const output = Buffer.alloc(size);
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
