import { invalidArgument, KindlabError } from "../../../core/errors/kindlab-error.js";
import { host } from "../../../host/index.js";
import { fileError } from "../../files/file-error.js";
import type { InputFile } from "../../files/input-file.js";
import type { Options } from "../../options.js";
import { chooseEncoding, decoderFor } from "./encodings.js";
import { removeScratchFile, writeScratchFile } from "./scratch-file.js";
import { codecOf, SIGNATURE_BYTES, whyNotText } from "./signatures.js";

const CHUNK_BYTES = 1 << 20;
const UTF8_MARK_AS_LATIN1 = "\xef\xbb\xbf";

/** A file whose compression and encoding are known. Close it, since it may have copies in the scratch folder. */
export interface TextFile {
  /** Its text, a piece at a time, without any byte-order mark. */
  read(): AsyncGenerator<string>;
  /** As `read`, for finding ASCII marks. Other characters may be garbled, which spares decoding them. */
  readAscii(): AsyncGenerator<string>;
  /** Where its text lies as plain UTF-8. */
  utf8Path(): Promise<string>;
  close(): Promise<void>;
}

/** A file's text, whatever its compression and encoding. */
export async function* readText(file: InputFile, encoding?: string): AsyncGenerator<string> {
  const text = await openText(file, encoding);
  try {
    yield* text.read();
  } finally {
    await text.close();
  }
}

/** Finds how to read a file. Readers pass over it several times, so a compressed one is unpacked once, to disk. */
export async function openText(file: InputFile, encoding?: string): Promise<TextFile> {
  const start = firstBytes(file);
  const codec = codecOf(start, file.name);
  if (!codec) return openPlain(file, start, encoding, []);

  const { decompress } = await import("./decompress.js");
  const unpacked = { ...file, path: await writeScratchFile("unpacked", decompress(file, codec)) };
  try {
    const inner = firstBytes(unpacked);
    if (codecOf(inner)) throw notText(file, "It is compressed twice. Unpack it first.");
    return await openPlain(unpacked, inner, encoding, [unpacked.path]);
  } catch (error) {
    removeScratchFile(unpacked.path);
    throw error;
  }
}

const notText = ({ name }: InputFile, advice: string): KindlabError =>
  new KindlabError("FAILED_READ_FILE.NO_HINT", `${name} is not a text file. ${advice}`);

/** `copies` are the scratch files to remove when it is closed. */
async function openPlain(
  file: InputFile,
  start: Uint8Array,
  given: string | undefined,
  copies: string[],
): Promise<TextFile> {
  const advice = whyNotText(start, file.name);
  if (advice) throw notText(file, advice);

  async function* bytes(): AsyncGenerator<Uint8Array> {
    try {
      yield* host.files.readChunks(file.path, { chunkBytes: CHUNK_BYTES });
    } catch (error) {
      throw fileError(error, "read", file.name);
    }
  }

  const encoding = await chooseEncoding(start, bytes(), file, given);
  const newDecoder = await decoderFor(encoding);
  let utf8Path = encoding === "utf8" ? file.path : undefined;

  async function* read(): AsyncGenerator<string> {
    const decoder = newDecoder();
    let isFirst = true;
    for await (const chunk of bytes()) {
      const text = decoder.write(chunk);
      yield isFirst ? text.replace(/^\ufeff/, "") : text;
      isFirst = false;
    }
    yield decoder.end() ?? "";
  }

  async function* readLatin1(): AsyncGenerator<string> {
    let isFirst = true;
    for await (const chunk of bytes()) {
      const text = host.bytes.toText(chunk, "latin1");
      yield isFirst && text.startsWith(UTF8_MARK_AS_LATIN1) ? text.slice(UTF8_MARK_AS_LATIN1.length) : text;
      isFirst = false;
    }
  }

  return {
    read,
    readAscii: encoding === "utf8" ? readLatin1 : read,
    async utf8Path() {
      if (utf8Path === undefined) {
        utf8Path = await writeScratchFile("utf8", read());
        copies.push(utf8Path);
      }
      return utf8Path;
    },
    async close() {
      for (const path of copies) removeScratchFile(path);
    },
  };
}

/** Enough of a file to tell its kind. */
export function firstBytes({ path, name }: InputFile): Uint8Array {
  try {
    const file = host.files.open(path, "read");
    try {
      return file.read(0, SIGNATURE_BYTES);
    } finally {
      file.close();
    }
  } catch (error) {
    throw fileError(error, "read", name);
  }
}

/** What ends a line, if the options name it. */
export function lineSepOf(options: Options): string | undefined {
  const lineSep = options.text("lineSep");
  if (lineSep === "") throw invalidArgument("The option lineSep cannot be empty.");
  return lineSep;
}

/** The lines of a text, a batch at a time. Without `lineSep`, they end at LF, CR or CRLF. */
export async function* linesOf(pieces: AsyncIterable<string>, lineSep?: string): AsyncGenerator<string[]> {
  let rest = "";
  for await (const piece of pieces) {
    // A last CR may be half of a CRLF.
    const lines = (rest + piece).split(lineSep ?? /\r\n|\n|\r(?!$)/);
    rest = lines.pop() as string;
    yield lines;
  }
  if (rest) yield [lineSep ? rest : rest.replace(/\r$/, "")];
}
