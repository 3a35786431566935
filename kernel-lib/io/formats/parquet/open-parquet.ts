import { KindlabError, unsupported } from "../../../core/errors/kindlab-error.js";
import type { InputFile } from "../../files/input-file.js";
import { CODEC, codecsOf, notParquet, propertiesOf, readFooter } from "./footer.js";
import { plainCopy } from "./plain-copy.js";
import { correctMapMarks, type StoredStruct, storedSchema } from "./stored-schema.js";
import type { ThriftStruct } from "./thrift.js";

/** What a file's footer says. */
export interface OpenedFile {
  /** How to speak of it. */
  readonly name: string;
  /** What the engine reads: the file, or a copy that it can read. */
  readonly path: string;
  readonly columns: StoredStruct;
  readonly properties: ReadonlyMap<string, string>;
}

export async function openParquet(file: InputFile): Promise<OpenedFile> {
  const footer = readFooter(file);
  const columns = columnsOf(file, footer);
  if (columns.fields.length === 0) throw new KindlabError("FAILED_READ_FILE.NO_HINT", `${file.name} has no columns.`);
  const codecs = codecsOf(footer);
  if (codecs.has(CODEC.lzo)) {
    throw unsupported(`LZO compression, as in ${file.name},`, 'Have it written with { compression: "snappy" }.');
  }

  const hadOldMaps = correctMapMarks(footer);
  const path = hadOldMaps || codecs.has(CODEC.hadoopLz4) ? await plainCopy(file, footer) : file.path;
  return { name: file.name, path, columns, properties: propertiesOf(footer) };
}

function columnsOf(file: InputFile, footer: ThriftStruct): StoredStruct {
  try {
    return storedSchema(footer);
  } catch {
    throw notParquet(file);
  }
}
