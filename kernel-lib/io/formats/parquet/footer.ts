import { KindlabError, unsupported } from "../../../core/errors/kindlab-error.js";
import type { OpenFile } from "../../../host/files.js";
import { host } from "../../../host/index.js";
import { viewOf } from "../../files/byte-arrays.js";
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
const PROPERTY = { key: 1, value: 2 };
export const CODEC = { none: 0, lzo: 3, hadoopLz4: 5 };

export const MAGIC = "PAR1";
const ENCRYPTED_MAGIC = "PARE";

export const LENGTH_BYTES = 4;
/** The footer's length, then the magic. */
const TAIL_BYTES = LENGTH_BYTES + MAGIC.length;

/** A file whose own offsets are not trusted: one that points outside it is a RangeError. */
export class BoundedFile {
  readonly size: number;
  readonly #file: OpenFile;

  constructor(path: string) {
    this.size = host.files.status(path)?.size ?? 0;
    this.#file = host.files.open(path, "read");
  }

  read(position: number, length: number): Uint8Array {
    if (position < 0 || length < 0 || position + length > this.size) {
      throw new RangeError("The bytes lie outside the file.");
    }
    return this.#file.read(position, length);
  }

  close(): void {
    this.#file.close();
  }
}

export function notParquet(file: InputFile): KindlabError {
  return new KindlabError(
    "FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER",
    `${file.name} is not a Parquet file, or is cut short.`,
  );
}

/** A file's `FileMetaData`. */
export function readFooter(file: InputFile): ThriftStruct {
  let source: BoundedFile | undefined;
  try {
    source = new BoundedFile(file.path);
    const end = source.size - TAIL_BYTES;
    const tail = source.read(end, TAIL_BYTES);
    const magic = host.bytes.toText(tail.subarray(LENGTH_BYTES), "latin1");
    if (magic === ENCRYPTED_MAGIC) throw encrypted(file);
    if (magic !== MAGIC) throw notParquet(file);
    const length = viewOf(tail).getUint32(0, true);
    const footer = new ThriftReader(source.read(end - length, length)).struct();
    if (footer.fields.has(FILE.encryption)) throw encrypted(file);
    return footer;
  } catch (error) {
    throw error instanceof RangeError ? notParquet(file) : fileError(error, "read", file.name);
  } finally {
    source?.close();
  }
}

function encrypted(file: InputFile): KindlabError {
  return unsupported(`Encrypted Parquet, as in ${file.name},`, "Have it written again without encryption.");
}

/** The keys and values that the writer left. */
export function propertiesOf(footer: ThriftStruct): Map<string, string> {
  return new Map(
    footer.structs(FILE.properties).map((pair) => [pair.text(PROPERTY.key) ?? "", pair.text(PROPERTY.value) ?? ""]),
  );
}

export function codecsOf(footer: ThriftStruct): Set<number | undefined> {
  const chunks = footer.structs(FILE.rowGroups).flatMap((group) => group.structs(ROW_GROUP.columns));
  return new Set(chunks.map((chunk) => chunk.struct(CHUNK.metadata)?.number(CHUNK_METADATA.codec)));
}
