import { invalidArgument } from "../../../core/errors/kindlab-error.js";
import type { OpenFile } from "../../../host/files.js";
import { host } from "../../../host/index.js";
import { joinBytes, viewOf } from "../../files/byte-arrays.js";
import { MAX_PART_BYTES } from "./limits.js";
import { DESCRIPTION, DIRECTORY_ENTRY, END_RECORD, LOCAL_HEADER, METHOD } from "./zip-layout.js";

/** A file's name in the archive, and its text in pieces. They are not asked for until the files before it are written. */
export type ZipPart = readonly [name: string, text: Iterable<string> | AsyncIterable<string>];

interface Entry {
  readonly name: string;
  readonly offset: number;
  checksum: number;
  size: number;
  packedSize: number;
}

const ZIP_VERSION = 20;

/** 1980-01-01, so that the same rows give the same bytes. */
const FIRST_DOS_DATE = 0x21;

/** Writes an archive, holding only a piece of one file at a time. */
export async function writeZip(path: string, parts: readonly ZipPart[]): Promise<void> {
  const file = host.files.open(path, "write");
  try {
    const entries: Entry[] = [];
    let offset = 0;
    for (const part of parts) {
      const entry = await writeEntry(file, part, offset);
      entries.push(entry);
      offset = endOf(entry);
    }
    const directory = joinBytes(entries.map(directoryEntry));
    file.write(offset, joinBytes([directory, endRecord(entries.length, directory.length, offset)]));
  } finally {
    file.close();
  }
}

/** Where the data that has been written of an entry ends. */
function endOf({ offset, name, packedSize }: Entry): number {
  return offset + LOCAL_HEADER.bytes + name.length + packedSize;
}

async function writeEntry(file: OpenFile, [name, text]: ZipPart, offset: number): Promise<Entry> {
  const entry: Entry = { name, offset, checksum: 0, size: 0, packedSize: 0 };
  async function* measure(): AsyncGenerator<Uint8Array> {
    for await (const piece of text) {
      const bytes = host.bytes.fromText(piece);
      entry.checksum = host.bytes.crc32(bytes, entry.checksum);
      entry.size += bytes.length;
      if (entry.size > MAX_PART_BYTES) {
        throw invalidArgument("The workbook would unpack to more than 1 GiB. Write CSV or Parquet instead.");
      }
      yield bytes;
    }
  }

  for await (const packed of host.bytes.compress(measure(), "deflate-raw")) {
    file.write(endOf(entry), packed);
    entry.packedSize += packed.length;
  }
  // Only now are the sizes known.
  file.write(offset, localHeader(entry));
  return entry;
}

/** A record's fixed part, empty but for its mark. */
function newRecord({ mark, bytes }: { mark: number; bytes: number }): Uint8Array {
  const record = new Uint8Array(bytes);
  viewOf(record).setUint32(0, mark, true);
  return record;
}

/** The fields that an entry's two headers share. */
function describe(entry: Entry): Uint8Array {
  const description = new Uint8Array(DESCRIPTION.bytes);
  const view = viewOf(description);
  view.setUint16(DESCRIPTION.version, ZIP_VERSION, true);
  view.setUint16(DESCRIPTION.method, METHOD.deflated, true);
  view.setUint16(DESCRIPTION.date, FIRST_DOS_DATE, true);
  view.setUint32(DESCRIPTION.checksum, entry.checksum, true);
  view.setUint32(DESCRIPTION.packedSize, entry.packedSize, true);
  view.setUint32(DESCRIPTION.size, entry.size, true);
  view.setUint16(DESCRIPTION.nameLength, entry.name.length, true);
  return description;
}

function localHeader(entry: Entry): Uint8Array {
  const header = newRecord(LOCAL_HEADER);
  header.set(describe(entry), LOCAL_HEADER.description);
  return joinBytes([header, host.bytes.fromText(entry.name)]);
}

function directoryEntry(entry: Entry): Uint8Array {
  const header = newRecord(DIRECTORY_ENTRY);
  const view = viewOf(header);
  view.setUint16(DIRECTORY_ENTRY.madeBy, ZIP_VERSION, true);
  header.set(describe(entry), DIRECTORY_ENTRY.description);
  view.setUint32(DIRECTORY_ENTRY.offset, entry.offset, true);
  return joinBytes([header, host.bytes.fromText(entry.name)]);
}

function endRecord(count: number, directorySize: number, directoryOffset: number): Uint8Array {
  const record = newRecord(END_RECORD);
  const view = viewOf(record);
  view.setUint16(END_RECORD.countOnDisk, count, true);
  view.setUint16(END_RECORD.count, count, true);
  view.setUint32(END_RECORD.directorySize, directorySize, true);
  view.setUint32(END_RECORD.directory, directoryOffset, true);
  return record;
}
