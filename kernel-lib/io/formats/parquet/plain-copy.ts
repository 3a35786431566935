import { KindlabError } from "../../../core/errors/kindlab-error.js";
import type { OpenFile } from "../../../host/files.js";
import { host } from "../../../host/index.js";
import { scratchPath } from "../../../runtime/scratch.js";
import { joinBytes, viewOf } from "../../files/byte-arrays.js";
import { fileError } from "../../files/file-error.js";
import type { InputFile } from "../../files/input-file.js";
import { BoundedFile, CHUNK, CHUNK_METADATA, CODEC, FILE, LENGTH_BYTES, MAGIC, ROW_GROUP } from "./footer.js";
import { unpackLz4 } from "./lz4.js";
import { encodeStruct, ThriftReader, type ThriftStruct, TYPE } from "./thrift.js";

const PAGE = { type: 1, size: 2, packedSize: 3, checksum: 4, version2: 8 };
const PAGE_VERSION_2 = { definitionBytes: 5, repetitionBytes: 6, isPacked: 7 };
const DICTIONARY_PAGE = 2;

/** The copies made so far, so that a cell which is run again makes no more. */
const copies = new Map<string, string>();

/**
 * The path of a copy of a file that the engine cannot read as it is. The copy has `footer`, which is changed to match,
 * and its pages in Hadoop's LZ4 are unpacked.
 */
export async function plainCopy(file: InputFile, footer: ThriftStruct): Promise<string> {
  const version = JSON.stringify([file.path, file.size, file.modified]);
  const known = copies.get(version);
  if (known) return known;

  const path = scratchPath("plain.parquet");
  const source = new BoundedFile(file.path);
  let target: OpenFile | undefined;
  try {
    target = host.files.open(path, "write");
    await copyFile(source, target, footer);
  } catch (error) {
    host.files.removeFile(path);
    if (!(error instanceof RangeError)) throw fileError(error, "write", host.paths.dirname(path));
    throw new KindlabError("FAILED_READ_FILE.NO_HINT", `${file.name} is damaged: a page cannot be unpacked.`);
  } finally {
    source.close();
    target?.close();
  }
  copies.set(version, path);
  return path;
}

async function copyFile(source: BoundedFile, target: OpenFile, footer: ThriftStruct): Promise<void> {
  const magic = host.bytes.fromText(MAGIC);
  target.write(0, magic);
  let offset = MAGIC.length;
  for (const group of footer.structs(FILE.rowGroups)) {
    group.delete(ROW_GROUP.offset, ROW_GROUP.packedSize);
    for (const chunk of group.structs(ROW_GROUP.columns)) {
      offset = copyChunk(source, target, chunk, offset);
      await host.timers.yieldToEvents();
    }
  }
  const encoded = encodeStruct(footer);
  const length = new Uint8Array(LENGTH_BYTES);
  viewOf(length).setUint32(0, encoded.length, true);
  target.write(offset, joinBytes([encoded, length, magic]));
}

/** Copies one column of one row group to `start`, and returns where it ends. */
function copyChunk(source: BoundedFile, target: OpenFile, chunk: ThriftStruct, start: number): number {
  const metadata = chunk.struct(CHUNK.metadata);
  if (!metadata) throw new RangeError("A column has no metadata.");
  const dataOffset = metadata.number(CHUNK_METADATA.dataOffset) ?? 0;
  // Some writers give 0 for no dictionary.
  const firstOffset = metadata.number(CHUNK_METADATA.dictionaryOffset) || dataOffset;
  const pages = source.read(firstOffset, metadata.number(CHUNK_METADATA.packedSize) ?? 0);
  const isLz4 = metadata.number(CHUNK_METADATA.codec) === CODEC.hadoopLz4;

  chunk.delete(...CHUNK.indexes);
  chunk.set(CHUNK.offset, TYPE.i64, start);
  metadata.delete(CHUNK_METADATA.indexOffset, CHUNK_METADATA.dictionaryOffset, ...CHUNK_METADATA.bloomFilter);
  metadata.set(CHUNK_METADATA.dataOffset, TYPE.i64, start);
  if (isLz4) metadata.set(CHUNK_METADATA.codec, TYPE.i32, CODEC.none);

  let end = start;
  const reader = new ThriftReader(pages);
  while (reader.position < pages.length) {
    const header = reader.struct();
    const packed = pages.subarray(reader.position, reader.position + (header.number(PAGE.packedSize) ?? 0));
    reader.position += packed.length;
    const body = isLz4 ? unpackPage(header, packed) : packed;
    header.set(PAGE.packedSize, TYPE.i32, body.length).delete(PAGE.checksum);
    const page = joinBytes([encodeStruct(header), body]);
    target.write(end, page);
    end += page.length;
    if (header.number(PAGE.type) === DICTIONARY_PAGE) {
      metadata.set(CHUNK_METADATA.dictionaryOffset, TYPE.i64, start).set(CHUNK_METADATA.dataOffset, TYPE.i64, end);
    }
  }
  metadata.set(CHUNK_METADATA.packedSize, TYPE.i64, end - start);
  if (isLz4) metadata.set(CHUNK_METADATA.size, TYPE.i64, end - start);
  return end;
}

function unpackPage(header: ThriftStruct, packed: Uint8Array): Uint8Array {
  const size = header.number(PAGE.size) ?? 0;
  const version2 = header.struct(PAGE.version2);
  if (!version2) return unpackLz4(packed, size);
  if (version2.flag(PAGE_VERSION_2.isPacked) === false) return packed;
  // Such a page starts with its levels, which are never packed.
  const definitionBytes = version2.number(PAGE_VERSION_2.definitionBytes) ?? 0;
  const levelBytes = definitionBytes + (version2.number(PAGE_VERSION_2.repetitionBytes) ?? 0);
  return joinBytes([packed.subarray(0, levelBytes), unpackLz4(packed.subarray(levelBytes), size - levelBytes)]);
}
