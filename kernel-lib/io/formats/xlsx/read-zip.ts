import { host } from "../../../host/index.js";
import { viewOf } from "../../files/byte-arrays.js";
import { DamagedWorkbook } from "./damaged-workbook.js";
import { MAX_PART_BYTES } from "./limits.js";
import {
  DESCRIPTION,
  DIRECTORY_ENTRY,
  END_RECORD,
  EXTRA_FIELD,
  IN_ZIP64,
  LOCAL_HEADER,
  METHOD,
  ZIP64_END_RECORD,
  ZIP64_FIELD_ID,
  ZIP64_LOCATOR,
} from "./zip-layout.js";

const MARK_BYTES = 4;
const WIDE_NUMBER_BYTES = 8;
const CHUNK_BYTES = 2 ** 16;

interface Entry {
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packed: Uint8Array;
}

/** Writers differ in a part's case, slashes and percent signs. */
function keyOf(name: string): string {
  return name.replaceAll("\\", "/").replace(/^\//, "").replaceAll("%20", " ").toLowerCase();
}

/** A zip archive in memory, whose files are unpacked a piece at a time. */
export class ZipArchive {
  readonly #entries: Map<string, Entry>;

  constructor(bytes: Uint8Array) {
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

  async *read(name: string): AsyncGenerator<Uint8Array> {
    const entry = this.#entries.get(keyOf(name));
    if (!entry) throw new DamagedWorkbook();
    if (entry.size > MAX_PART_BYTES) throw new DamagedWorkbook("unpacks to more than 1 GiB. Save the sheet as CSV.");

    let size = 0;
    let checksum = 0;
    for await (const chunk of unpack(entry)) {
      size += chunk.length;
      if (size > entry.size) throw new DamagedWorkbook();
      checksum = host.bytes.crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.checksum) throw new DamagedWorkbook();
  }
}

async function* unpack({ method, packed }: Entry): AsyncGenerator<Uint8Array> {
  if (method === METHOD.stored) return yield* chunksOf(packed, CHUNK_BYTES);
  try {
    yield* host.bytes.decompress(chunksOf(packed, packed.length), "deflate-raw", CHUNK_BYTES);
  } catch {
    throw new DamagedWorkbook();
  }
}

async function* chunksOf(bytes: Uint8Array, size: number): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

function directoryStart(view: DataView): number {
  // A comment of any length may follow the end record.
  let end = view.byteLength - MARK_BYTES;
  while (end >= 0 && view.getUint32(end, true) !== END_RECORD.mark) end--;
  const locator = end - ZIP64_LOCATOR.bytes;
  if (locator < 0) throw new DamagedWorkbook();
  if (view.getUint32(locator, true) !== ZIP64_LOCATOR.mark) return view.getUint32(end + END_RECORD.directory, true);
  const zip64End = Number(view.getBigUint64(locator + ZIP64_LOCATOR.endRecord, true));
  return Number(view.getBigUint64(zip64End + ZIP64_END_RECORD.directory, true));
}

function readDirectory(bytes: Uint8Array): Map<string, Entry> {
  const view = viewOf(bytes);
  const entries = new Map<string, Entry>();
  let at = directoryStart(view);
  while (view.getUint32(at, true) === DIRECTORY_ENTRY.mark) {
    const description = at + DIRECTORY_ENTRY.description;
    const nameStart = at + DIRECTORY_ENTRY.bytes;
    const nameEnd = nameStart + view.getUint16(description + DESCRIPTION.nameLength, true);
    const extraEnd = nameEnd + view.getUint16(description + DESCRIPTION.extraLength, true);

    // The Zip64 field holds those of these three that are too large, in this order.
    const wideNumbers = zip64Numbers(viewOf(bytes.subarray(nameEnd, extraEnd)));
    const widened = (value: number): number => (value === IN_ZIP64 ? (wideNumbers.shift() ?? value) : value);
    const size = widened(view.getUint32(description + DESCRIPTION.size, true));
    const packedSize = widened(view.getUint32(description + DESCRIPTION.packedSize, true));
    const start = dataStart(view, widened(view.getUint32(at + DIRECTORY_ENTRY.offset, true)));

    entries.set(keyOf(host.bytes.toText(bytes.subarray(nameStart, nameEnd))), {
      method: view.getUint16(description + DESCRIPTION.method, true),
      checksum: view.getUint32(description + DESCRIPTION.checksum, true),
      size,
      packed: bytes.subarray(start, start + packedSize),
    });
    at = extraEnd + view.getUint16(at + DIRECTORY_ENTRY.commentLength, true);
  }
  return entries;
}

function dataStart(view: DataView, localHeader: number): number {
  const description = localHeader + LOCAL_HEADER.description;
  const nameLength = view.getUint16(description + DESCRIPTION.nameLength, true);
  const extraLength = view.getUint16(description + DESCRIPTION.extraLength, true);
  return localHeader + LOCAL_HEADER.bytes + nameLength + extraLength;
}

function zip64Numbers(extra: DataView): number[] {
  let at = 0;
  while (at + EXTRA_FIELD.bytes <= extra.byteLength) {
    const start = at + EXTRA_FIELD.bytes;
    const length = extra.getUint16(at + EXTRA_FIELD.length, true);
    if (extra.getUint16(at + EXTRA_FIELD.id, true) === ZIP64_FIELD_ID) {
      const count = Math.floor(length / WIDE_NUMBER_BYTES);
      return Array.from({ length: count }, (_, i) => Number(extra.getBigUint64(start + i * WIDE_NUMBER_BYTES, true)));
    }
    at = start + length;
  }
  return [];
}
