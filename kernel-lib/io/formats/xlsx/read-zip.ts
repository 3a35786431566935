import { crc32, createInflateRaw } from "node:zlib";
import { DamagedWorkbook } from "./damaged-workbook.js";
import { MAX_PART_BYTES } from "./limits.js";

const END_MARK = Buffer.from("PK\x05\x06", "latin1");
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
/** In place of a size or an offset that is given in the Zip64 field. */
const IN_ZIP64 = 0xffffffff;
const STORED = 0;
const CHUNK_BYTES = 2 ** 16;

interface Entry {
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packed: Buffer;
}

/** Writers differ in a part's case, slashes and percent signs. */
function keyOf(name: string): string {
  return name.replaceAll("\\", "/").replace(/^\//, "").replaceAll("%20", " ").toLowerCase();
}

/** A zip archive in memory, whose files are unpacked a piece at a time. */
export class ZipArchive {
  readonly #entries: Map<string, Entry>;

  constructor(bytes: Buffer) {
    try {
      this.#entries = readDirectory(bytes);
    } catch (error) {
      // An offset that points outside the file.
      throw error instanceof RangeError ? new DamagedWorkbook() : error;
    }
  }

  has(name: string): boolean {
    return this.#entries.has(keyOf(name));
  }

  async *read(name: string): AsyncGenerator<Buffer> {
    const entry = this.#entries.get(keyOf(name));
    if (!entry) throw new DamagedWorkbook();
    if (entry.size > MAX_PART_BYTES) throw new DamagedWorkbook("unpacks to more than 1 GiB. Save the sheet as CSV.");

    let size = 0;
    let checksum = 0;
    for await (const chunk of unpack(entry)) {
      size += chunk.length;
      if (size > entry.size) throw new DamagedWorkbook();
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.checksum) throw new DamagedWorkbook();
  }
}

async function* unpack({ method, packed }: Entry): AsyncGenerator<Buffer> {
  if (method === STORED) {
    for (let at = 0; at < packed.length; at += CHUNK_BYTES) yield packed.subarray(at, at + CHUNK_BYTES);
    return;
  }
  try {
    yield* createInflateRaw({ chunkSize: CHUNK_BYTES }).end(packed);
  } catch {
    throw new DamagedWorkbook();
  }
}

function directoryStart(bytes: Buffer): number {
  const end = bytes.lastIndexOf(END_MARK);
  if (end < 20) throw new DamagedWorkbook();
  if (bytes.readUInt32LE(end - 20) !== ZIP64_LOCATOR) return bytes.readUInt32LE(end + 16);
  const zip64End = Number(bytes.readBigUInt64LE(end - 12));
  return Number(bytes.readBigUInt64LE(zip64End + 48));
}

function readDirectory(bytes: Buffer): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  let at = directoryStart(bytes);
  while (bytes.readUInt32LE(at) === DIRECTORY_ENTRY) {
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
    const wideNumbers = zip64Numbers(bytes.subarray(nameEnd, extraEnd));
    const widened = (value: number): number => (value === IN_ZIP64 ? (wideNumbers.shift() ?? value) : value);
    const size = widened(bytes.readUInt32LE(at + 24));
    const packedSize = widened(bytes.readUInt32LE(at + 20));
    const header = widened(bytes.readUInt32LE(at + 42));
    const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);

    entries.set(keyOf(bytes.toString("utf8", at + 46, nameEnd)), {
      method: bytes.readUInt16LE(at + 10),
      checksum: bytes.readUInt32LE(at + 16),
      size,
      packed: bytes.subarray(start, start + packedSize),
    });
    at = extraEnd + bytes.readUInt16LE(at + 32);
  }
  return entries;
}

function zip64Numbers(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const length = Math.floor(extra.readUInt16LE(at + 2) / 8);
    return Array.from({ length }, (_, i) => Number(extra.readBigUInt64LE(at + 4 + 8 * i)));
  }
  return [];
}
