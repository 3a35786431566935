import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { host } from "../../../host/index.js";
import { notify } from "../../../runtime/display/notice.js";
import { joinBytes, startAsText } from "../../files/byte-arrays.js";
import type { InputFile } from "../../files/input-file.js";

/** In bytes, in any form of Unicode. */
const LONGEST_CHARACTER = 4;

const BYTE_ORDER_MARKS: readonly [hex: string, encoding: string][] = [
  ["efbbbf", "utf8"],
  ["fffe0000", "utf32le"],
  ["0000feff", "utf32be"],
  ["fffe", "utf16le"],
  ["feff", "utf16be"],
];

/** A byte-order mark wins over the encoding that was `given`. With neither, all the bytes decide. */
export async function chooseEncoding(
  start: Uint8Array,
  chunks: AsyncIterable<Uint8Array>,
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
  const wholeCharacters = new WholeCharacters();
  for await (const chunk of chunks) {
    const bytes = wholeCharacters.next(chunk);
    if (!host.bytes.isUtf8(bytes)) return marked || isMostlyUtf8(bytes) ? damagedUtf8(file) : legacyEncoding(file);
  }
  if (host.bytes.isUtf8(wholeCharacters.rest)) return "utf8";
  return marked ? damagedUtf8(file) : legacyEncoding(file);
}

/** Cuts chunks of UTF-8 between characters. One that may straddle two chunks waits for the next. */
class WholeCharacters {
  rest: Uint8Array = new Uint8Array(0);

  next(chunk: Uint8Array): Uint8Array {
    const joined = this.rest.length > 0 ? joinBytes([this.rest, chunk]) : chunk;
    const end = startOfUnfinishedCharacter(joined);
    this.rest = joined.subarray(end);
    return joined.subarray(0, end);
  }
}

/** Where the last character starts, if it lacks some of its bytes, and otherwise the end. */
function startOfUnfinishedCharacter(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - LONGEST_CHARACTER); at--) {
    // A first byte starts with as many ones as its character has bytes, a later byte with one, and ASCII with none.
    const leadingOnes = Math.clz32(~bytes[at] << 24);
    if (leadingOnes !== 1) return at + leadingOnes > bytes.length ? at : bytes.length;
  }
  return bytes.length;
}

export function markedEncoding(start: Uint8Array): string | undefined {
  const hex = startAsText(start, LONGEST_CHARACTER, "hex");
  return BYTE_ORDER_MARKS.find(([mark]) => hex.startsWith(mark))?.[1];
}

/** In UTF-16, every other byte of Latin text is zero. */
export function unmarkedUtf16(start: Uint8Array): string | undefined {
  const text = startAsText(start, 4, "latin1");
  if (/^[^\0]\0[^\0]\0/.test(text)) return "utf16le";
  return /^\0[^\0]\0[^\0]/.test(text) ? "utf16be" : undefined;
}

/** Text in a code page is hardly ever valid UTF-8 by chance, so more good characters than bad ones show damage. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  const text = host.bytes.toText(bytes);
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
  write(bytes: Uint8Array): string;
  end(): string | undefined;
}

/** A streaming TextDecoder would do, but in Node it is slower. */
function utf8Decoder(): Decoder {
  const wholeCharacters = new WholeCharacters();
  return {
    write: (bytes) => host.bytes.toText(wholeCharacters.next(bytes)),
    end: () => host.bytes.toText(wholeCharacters.rest),
  };
}

export async function decoderFor(encoding: string): Promise<() => Decoder> {
  if (encoding === "utf8") return utf8Decoder;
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
