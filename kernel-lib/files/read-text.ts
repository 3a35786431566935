import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { basename } from "node:path";
import { pipeline } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { createGunzip } from "node:zlib";
import { notify } from "../display/notice.js";
import { KindlabError } from "../errors/kindlab-error.js";
import { fileError } from "./file-error.js";
import type { InputFile } from "./list-files.js";

const CHUNK_BYTES = 1 << 20;

/** The first bytes of files that are mistaken for text, in hex. */
const OTHER_FORMATS: readonly [magic: RegExp, advice: string][] = [
  [/^504b0304/, "It is an xlsx workbook or a zip archive. Use spark.read.xlsx, or unpack it."],
  [/^5041523115/, "It is a Parquet file. Use spark.read.parquet."],
  [/^d0cf11e0/, "It is an old .xls workbook. Save it as .xlsx or as CSV."],
  [/^(425a683.314159|28b52ffd|fd377a585a)/, "It is compressed with something other than gzip. Unpack it first."],
];

/** A file whose compression and encoding are known. */
export interface TextFile {
  /** Whether its bytes on disk are UTF-8 as they stand. */
  readonly isPlain: boolean;
  /** Its text, a piece at a time, without any byte-order mark. */
  read(): AsyncGenerator<string>;
  /** As `read`, for finding ASCII marks. Other characters may be garbled, which spares decoding them. */
  readAscii(): AsyncGenerator<string>;
}

/** A file's text, whatever its compression and encoding. */
export async function* readText(file: InputFile, encoding?: string): AsyncGenerator<string> {
  yield* (await openText(file, encoding)).read();
}

/** Finds how to read a file. A byte-order mark wins over `encoding`; with neither, all its bytes decide. */
export async function openText(file: InputFile, given?: string): Promise<TextFile> {
  const start = await firstBytes(file).catch((error) => Promise.reject(fileError(error, "read", file.name)));
  const other = OTHER_FORMATS.find(([magic]) => magic.test(start));
  if (other) throw new KindlabError("FAILED_READ_FILE.NO_HINT", `${file.name} is not a text file. ${other[1]}`);
  const isGzip = start.startsWith("1f8b");

  async function* bytes(): AsyncGenerator<Buffer> {
    const stream = createReadStream(file.path, { highWaterMark: CHUNK_BYTES });
    try {
      yield* isGzip ? pipeline(stream, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined) : stream;
    } catch (error) {
      throw fileError(error, "read", file.name);
    }
  }

  const encoding = await chooseEncoding(bytes(), file, given);
  const newDecoder = await decoderFor(encoding);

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
    for await (const chunk of bytes()) yield chunk.toString("latin1");
  }

  return { isPlain: encoding === "utf8" && !isGzip, read, readAscii: encoding === "utf8" ? readLatin1 : read };
}

/** In hex. */
export async function firstBytes({ path }: InputFile): Promise<string> {
  const handle = await open(path);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(8), 0, 8, 0);
    return buffer.toString("hex", 0, bytesRead);
  } finally {
    await handle.close();
  }
}

async function chooseEncoding(
  chunks: AsyncIterable<Buffer>,
  file: InputFile,
  given: string | undefined,
): Promise<string> {
  const named = given && !/^utf-?8(-sig)?$/i.test(given) ? given : undefined;
  let carried: Buffer | undefined;
  for await (const chunk of chunks) {
    const marked = carried ? undefined : markedEncoding(chunk);
    if (marked && marked !== "utf8") return marked;
    if (named && !marked && !carried) return named;
    // A character may straddle two chunks, so the last one waits for the next.
    const joined: Buffer = carried?.length ? Buffer.concat([carried, chunk]) : chunk;
    let end = joined.length;
    while (end > 0 && end > joined.length - 4 && joined[end - 1] >= 0x80 && joined[--end] < 0xc0);
    if (!isUtf8(joined.subarray(0, end))) return isMostlyUtf8(joined) ? damagedUtf8(file) : legacyEncoding(file);
    carried = joined.subarray(end);
  }
  return !carried || isUtf8(carried) ? "utf8" : legacyEncoding(file);
}

function markedEncoding(start: Buffer): string | undefined {
  const text = start.toString("latin1", 0, 4);
  if (text.startsWith("\xef\xbb\xbf")) return "utf8";
  if (text.startsWith("\xff\xfe") || /^[^\0]\0[^\0]\0/.test(text)) return "utf16le";
  return text.startsWith("\xfe\xff") || /^\0[^\0]\0[^\0]/.test(text) ? "utf16be" : undefined;
}

/** Text in a code page is hardly ever valid UTF-8 by chance, so more good characters than bad ones show damage. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const text = bytes.toString("utf8");
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  return count(/[^\0-\x7f\ufffd]/gu) > 2 * count(/\ufffd/g);
}

function damagedUtf8({ name }: InputFile): string {
  notify({
    level: "hint",
    message: `${basename(name)} is UTF-8 with a few stray bytes, which are read as \ufffd. If it is in a code page, give the option encoding.`,
  });
  return "utf-8";
}

function legacyEncoding({ name }: InputFile): string {
  const advice = 'If accented letters look wrong, name its code page, as in { encoding: "cp850" }.';
  notify({
    level: "hint",
    message: `${basename(name)} is not UTF-8, so it was read as Windows-1252. ${advice}`,
  });
  return "windows-1252";
}

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

async function decoderFor(encoding: string): Promise<() => Decoder> {
  if (encoding === "utf8") return () => new StringDecoder("utf8");
  const iconv = await codecFor(encoding);
  return () => iconv.getDecoder(encoding);
}

/** The converter, once it is known to have this encoding. */
export async function codecFor(encoding: string): Promise<typeof import("iconv-lite")> {
  const { default: iconv } = await import("iconv-lite");
  if (iconv.encodingExists(encoding)) return iconv;
  throw new KindlabError(
    "INVALID_PARAMETER_VALUE.CHARSET",
    `'${encoding}' is not an encoding. Try "utf-8", "windows-1252" or "cp850".`,
  );
}

/** The lines of a text, a batch at a time, whatever their ends. */
export async function* linesOf(pieces: AsyncIterable<string>): AsyncGenerator<string[]> {
  let rest = "";
  for await (const piece of pieces) {
    // A last CR may be half of a CRLF.
    const lines = (rest + piece).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() as string;
    yield lines;
  }
  if (rest) yield [rest.replace(/\r$/, "")];
}
