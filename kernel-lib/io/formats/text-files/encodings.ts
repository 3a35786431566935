import { isUtf8 } from "node:buffer";
import { StringDecoder } from "node:string_decoder";
import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { host } from "../../../host/index.js";
import { notify } from "../../../runtime/display/notice.js";
import type { InputFile } from "../../files/input-file.js";

const BYTE_ORDER_MARKS: readonly [hex: string, encoding: string][] = [
  ["efbbbf", "utf8"],
  ["fffe0000", "utf32le"],
  ["0000feff", "utf32be"],
  ["fffe", "utf16le"],
  ["feff", "utf16be"],
];

/** A byte-order mark wins over the encoding that was `given`. With neither, all the bytes decide. */
export async function chooseEncoding(
  start: Buffer,
  chunks: AsyncIterable<Buffer>,
  file: InputFile,
  given: string | undefined,
): Promise<string> {
  const marked = markedEncoding(start);
  if (marked && marked !== "utf8") return marked;
  if (!marked) {
    const named = given && !/^utf-?8(-sig)?$/i.test(given) ? given : undefined;
    const other = named ?? unmarkedUtf16(start);
    if (other) return other;
  }
  let carried: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const joined = carried.length > 0 ? Buffer.concat([carried, chunk]) : chunk;
    // A character may straddle two chunks, so the last one waits for the next.
    const end = startOfLastCharacter(joined);
    if (!isUtf8(joined.subarray(0, end)))
      return marked || isMostlyUtf8(joined) ? damagedUtf8(file) : legacyEncoding(file);
    carried = joined.subarray(end);
  }
  if (isUtf8(carried)) return "utf8";
  return marked ? damagedUtf8(file) : legacyEncoding(file);
}

/** Where the last character starts, if it may be unfinished, and otherwise the end. */
function startOfLastCharacter(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 4); at--) {
    if (bytes[at] < 0x80) break;
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

export function markedEncoding(start: Buffer): string | undefined {
  const hex = start.toString("hex", 0, 4);
  return BYTE_ORDER_MARKS.find(([mark]) => hex.startsWith(mark))?.[1];
}

/** In UTF-16, every other byte of Latin text is zero. */
export function unmarkedUtf16(start: Buffer): string | undefined {
  const text = start.toString("latin1", 0, 4);
  if (/^[^\0]\0[^\0]\0/.test(text)) return "utf16le";
  return /^\0[^\0]\0[^\0]/.test(text) ? "utf16be" : undefined;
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
    message: `${host.paths.basename(name)} is UTF-8 with a few stray bytes, which are read as \ufffd. If it is in a code page, give the option encoding.`,
  });
  return "utf-8";
}

function legacyEncoding({ name }: InputFile): string {
  const advice = 'If accented letters look wrong, name its code page, as in { encoding: "cp850" }.';
  notify({
    level: "hint",
    message: `${host.paths.basename(name)} is not UTF-8, so it was read as Windows-1252. ${advice}`,
  });
  return "windows-1252";
}

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

export async function decoderFor(encoding: string): Promise<() => Decoder> {
  if (encoding === "utf8") return () => new StringDecoder("utf8");
  const iconv = await converterFor(encoding);
  return () => iconv.getDecoder(encoding, { stripBOM: false });
}

/** The converter, once it is known to have this encoding. */
export async function converterFor(encoding: string): Promise<typeof import("iconv-lite")> {
  const { default: iconv } = await import("iconv-lite");
  if (iconv.encodingExists(encoding)) return iconv;
  throw new KindlabError(
    "INVALID_PARAMETER_VALUE.CHARSET",
    `'${encoding}' is not an encoding. Try "utf-8", "windows-1252" or "cp850".`,
  );
}
