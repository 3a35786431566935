import { KindlabError } from "../../../core/errors/kindlab-error.js";
import type { Encoding } from "../../../host/bytes.js";
import { host } from "../../../host/index.js";

// Spark's `encode` and `decode`. Text that a charset cannot hold is an error, and so are bytes that are not in it.

interface Charset {
  readonly encoding: Encoding;
  /** It has only the first half of Latin-1. */
  readonly isAscii?: boolean;
  readonly isBigEndian?: boolean;
  readonly hasByteOrderMark?: boolean;
}

const CHARSETS: Readonly<Record<string, Charset>> = {
  "UTF-8": { encoding: "utf8" },
  "US-ASCII": { encoding: "latin1", isAscii: true },
  "ISO-8859-1": { encoding: "latin1" },
  "UTF-16": { encoding: "utf16le", isBigEndian: true, hasByteOrderMark: true },
  "UTF-16LE": { encoding: "utf16le" },
  "UTF-16BE": { encoding: "utf16le", isBigEndian: true },
};

const BYTE_ORDER_MARK = "\ufeff";
const NOT_ASCII = /[\u0080-\uffff]/;
const MAX_CODE_POINT = 0x10ffff;
const UTF32_BYTES = 4;

function charsetNamed(name: string): Charset {
  const key = name.toUpperCase();
  if (Object.hasOwn(CHARSETS, key)) return CHARSETS[key];
  throw new KindlabError(
    "INVALID_PARAMETER_VALUE.CHARSET",
    `'${name}' is not a charset here. Use one of ${Object.keys(CHARSETS).join(", ")} or UTF-32.`,
  );
}

const malformed = (charset: string): KindlabError =>
  new KindlabError("MALFORMED_CHARACTER_CODING", `A value is not valid in ${charset}. Try another charset.`);

const isUtf32 = (charset: string): boolean => charset.toUpperCase() === "UTF-32";

/** A copy of UTF-16 in the other byte order. */
function swapPairs(data: Uint8Array): Uint8Array {
  const swapped = new Uint8Array(data.length);
  for (let at = 0; at < data.length; at += 2) {
    swapped[at] = data[at + 1];
    swapped[at + 1] = data[at];
  }
  return swapped;
}

function withoutByteOrderMark(text: string): string {
  return text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
}

function encodeUtf32(text: string): Uint8Array {
  const characters = [...text];
  const view = new DataView(new ArrayBuffer(characters.length * UTF32_BYTES));
  for (const [i, character] of characters.entries()) {
    view.setUint32(i * UTF32_BYTES, character.codePointAt(0) as number);
  }
  return new Uint8Array(view.buffer);
}

/** Big-endian, unless a byte order mark says otherwise. */
function decodeUtf32(data: Uint8Array): string {
  if (data.length % UTF32_BYTES !== 0) throw malformed("UTF-32");
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const isLittleEndian = data.length > 0 && view.getUint32(0, true) === BYTE_ORDER_MARK.charCodeAt(0);
  let text = "";
  for (let at = 0; at < data.length; at += UTF32_BYTES) {
    const code = view.getUint32(at, isLittleEndian);
    if (code > MAX_CODE_POINT) throw malformed("UTF-32");
    text += String.fromCodePoint(code);
  }
  return withoutByteOrderMark(text);
}

export function encode(text: string, charset: string): Uint8Array {
  if (isUtf32(charset)) return encodeUtf32(text);
  const { encoding, isAscii, isBigEndian, hasByteOrderMark } = charsetNamed(charset);
  const marked = hasByteOrderMark && text !== "" ? BYTE_ORDER_MARK + text : text;
  const data = host.bytes.fromText(marked, encoding);
  if (host.bytes.toText(data, encoding) !== marked || (isAscii && NOT_ASCII.test(text))) throw malformed(charset);
  return isBigEndian ? swapPairs(data) : data;
}

export function decode(data: Uint8Array, charset: string): string {
  if (isUtf32(charset)) return decodeUtf32(data);
  const { encoding, isAscii, isBigEndian, hasByteOrderMark } = charsetNamed(charset);
  if (encoding === "utf16le" && data.length % 2 !== 0) throw malformed(charset);
  if (encoding === "utf8" && !host.bytes.isUtf8(data)) throw malformed(charset);
  const isMarkedLittleEndian = hasByteOrderMark && data[0] === 0xff && data[1] === 0xfe;
  const text = host.bytes.toText(isBigEndian && !isMarkedLittleEndian ? swapPairs(data) : data, encoding);
  if (isAscii && NOT_ASCII.test(text)) throw malformed(charset);
  return hasByteOrderMark ? withoutByteOrderMark(text) : text;
}
