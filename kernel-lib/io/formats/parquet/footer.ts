import { type FileHandle, open } from "node:fs/promises";
import { KindlabError, unsupported } from "../../../core/errors/kindlab-error.js";
import { fileError } from "../../files/file-error.js";
import type { InputFile } from "../../files/input-file.js";
import { ThriftReader, type ThriftStruct } from "./thrift.js";

// The numbers of the fields of parquet.thrift that are used here.
export const FILE = { schema: 2, rowGroups: 4, properties: 5, encryption: 8 };
export const ROW_GROUP = { columns: 1, offset: 5, packedSize: 6 };
export const CHUNK = { offset: 2, metadata: 3, indexes: [4, 5, 6, 7] };
export const CHUNK_METADATA = {
  codec: 4,
  size: 6,
  packedSize: 7,
  dataOffset: 9,
  indexOffset: 10,
  dictionaryOffset: 11,
  bloomFilter: [14, 15],
};
export const CODEC = { none: 0, lzo: 3, hadoopLz4: 5 };

export const MAGIC = "PAR1";
const ENCRYPTED_MAGIC = "PARE";
/** The footer's length, then the magic. */
const TAIL_BYTES = 8;

export async function readBytes(handle: FileHandle, position: number, length: number): Promise<Buffer> {
  const { size } = await handle.stat();
  if (position < 0 || position + length > size) throw new RangeError("The bytes lie outside the file.");
  const bytes = Buffer.alloc(length);
  await handle.read(bytes, 0, length, position);
  return bytes;
}

export function notParquet(file: InputFile): KindlabError {
  return new KindlabError(
    "FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER",
    `${file.name} is not a Parquet file, or is cut short.`,
  );
}

/** A file's `FileMetaData`. */
export async function readFooter(file: InputFile): Promise<ThriftStruct> {
  let handle: FileHandle | undefined;
  try {
    handle = await open(file.path);
    const end = (await handle.stat()).size - TAIL_BYTES;
    const tail = await readBytes(handle, end, TAIL_BYTES);
    const magic = tail.toString("latin1", 4);
    if (magic === ENCRYPTED_MAGIC) throw encrypted(file);
    if (magic !== MAGIC) throw notParquet(file);
    const length = tail.readUInt32LE(0);
    const footer = new ThriftReader(await readBytes(handle, end - length, length)).struct();
    if (footer.fields.has(FILE.encryption)) throw encrypted(file);
    return footer;
  } catch (error) {
    throw error instanceof RangeError ? notParquet(file) : fileError(error, "read", file.name);
  } finally {
    await handle?.close();
  }
}

function encrypted(file: InputFile): KindlabError {
  return unsupported(`Encrypted Parquet, as in ${file.name},`, "Have it written again without encryption.");
}

/** The keys and values that the writer left. */
export function propertiesOf(footer: ThriftStruct): Map<string, string> {
  return new Map(footer.structs(FILE.properties).map((pair) => [pair.text(1) ?? "", pair.text(2) ?? ""]));
}

export function codecsOf(footer: ThriftStruct): Set<number | undefined> {
  const chunks = footer.structs(FILE.rowGroups).flatMap((group) => group.structs(ROW_GROUP.columns));
  return new Set(chunks.map((chunk) => chunk.struct(CHUNK.metadata)?.number(CHUNK_METADATA.codec)));
}
