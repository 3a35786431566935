import { type FileHandle, open } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { crc32, createDeflateRaw } from "node:zlib";
import { invalidArgument } from "../../../core/errors/kindlab-error.js";
import { MAX_PART_BYTES } from "./limits.js";

/** A file's name in the archive, and its text in pieces. They are not asked for until the files before it are written. */
export type ZipPart = readonly [name: string, text: Iterable<string> | AsyncIterable<string>];

interface Entry {
  readonly name: string;
  readonly offset: number;
  checksum: number;
  size: number;
  packedSize: number;
}

const LOCAL_HEADER_BYTES = 30;
const ZIP_VERSION = 20;
const DEFLATED = 8;
/** 1980-01-01, so that the same rows give the same bytes. */
const FIRST_DOS_DATE = 0x21;

/** Writes an archive, holding only a piece of one file at a time. */
export async function writeZip(path: string, parts: readonly ZipPart[]): Promise<void> {
  const file = await open(path, "w");
  try {
    const entries: Entry[] = [];
    let offset = 0;
    for (const part of parts) {
      const entry = await writeEntry(file, part, offset);
      entries.push(entry);
      offset += LOCAL_HEADER_BYTES + entry.name.length + entry.packedSize;
    }
    const directory = Buffer.concat(entries.map(directoryEntry));
    await file.writeFile(Buffer.concat([directory, endRecord(entries.length, directory.length, offset)]));
  } catch (error) {
    // An error from an open file does not say which file.
    const failure = error as NodeJS.ErrnoException;
    if (failure.syscall) failure.path ??= path;
    throw error;
  } finally {
    await file.close();
  }
}

async function writeEntry(file: FileHandle, [name, text]: ZipPart, offset: number): Promise<Entry> {
  const entry: Entry = { name, offset, checksum: 0, size: 0, packedSize: 0 };
  async function* measure(): AsyncGenerator<Buffer> {
    for await (const piece of text) {
      const bytes = Buffer.from(piece);
      entry.checksum = crc32(bytes, entry.checksum);
      entry.size += bytes.length;
      if (entry.size > MAX_PART_BYTES)
        throw invalidArgument("The workbook would unpack to more than 1 GiB. Write CSV or Parquet instead.");
      yield bytes;
    }
  }
  async function store(packed: AsyncIterable<Buffer>): Promise<void> {
    for await (const bytes of packed) {
      entry.packedSize += bytes.length;
      await file.writeFile(bytes);
    }
  }

  await file.writeFile(localHeader(entry));
  await pipeline(measure, createDeflateRaw(), store);
  // Only now are the sizes known.
  await file.write(localHeader(entry), 0, LOCAL_HEADER_BYTES, offset);
  return entry;
}

/** The fields that an entry's two headers share. */
function describe(entry: Entry): Buffer {
  const fields = Buffer.alloc(26);
  fields.writeUInt16LE(ZIP_VERSION, 0);
  fields.writeUInt16LE(DEFLATED, 4);
  fields.writeUInt16LE(FIRST_DOS_DATE, 8);
  fields.writeUInt32LE(entry.checksum, 10);
  fields.writeUInt32LE(entry.packedSize, 14);
  fields.writeUInt32LE(entry.size, 18);
  fields.writeUInt16LE(entry.name.length, 22);
  return fields;
}

function localHeader(entry: Entry): Buffer {
  return Buffer.concat([Buffer.from("PK\x03\x04"), describe(entry), Buffer.from(entry.name)]);
}

function directoryEntry(entry: Entry): Buffer {
  const header = Buffer.alloc(46);
  header.write("PK\x01\x02");
  header.writeUInt16LE(ZIP_VERSION, 4);
  describe(entry).copy(header, 6);
  header.writeUInt32LE(entry.offset, 42);
  return Buffer.concat([header, Buffer.from(entry.name)]);
}

function endRecord(count: number, directorySize: number, directoryOffset: number): Buffer {
  const record = Buffer.alloc(22);
  record.write("PK\x05\x06");
  record.writeUInt16LE(count, 8);
  record.writeUInt16LE(count, 10);
  record.writeUInt32LE(directorySize, 12);
  record.writeUInt32LE(directoryOffset, 16);
  return record;
}
