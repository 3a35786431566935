import { KindlabError } from "../../../core/errors/kindlab-error.js";

function charsetOf(name: string): { encoding: BufferEncoding; isBigEndian: boolean; mark: string } {
  const known: Record<string, BufferEncoding> = {
    "UTF-8": "utf8",
    "US-ASCII": "ascii",
    "ISO-8859-1": "latin1",
    "UTF-16": "utf16le",
    "UTF-16LE": "utf16le",
    "UTF-16BE": "utf16le",
  };
  const key = name.toUpperCase();
  if (Object.hasOwn(known, key))
    return { encoding: known[key], isBigEndian: /^UTF-16(BE)?$/.test(key), mark: key === "UTF-16" ? "\ufeff" : "" };
  throw new KindlabError(
    "INVALID_PARAMETER_VALUE.CHARSET",
    `'${name}' is not a charset here. Use one of ${Object.keys(known).join(", ")} or UTF-32.`,
  );
}

const miscoded = (charset: string): KindlabError =>
  new KindlabError("MALFORMED_CHARACTER_CODING", `A value is not valid in ${charset}. Try another charset.`);

const isUtf32 = (charset: string): boolean => charset.toUpperCase() === "UTF-32";

function encodeUtf32(text: string): Buffer {
  const codes = Uint32Array.from([...text], (character) => character.codePointAt(0) as number);
  return Buffer.from(codes.buffer).swap32();
}

/** The high byte comes first, unless a byte order mark says otherwise. */
function decodeUtf32(data: Buffer): string {
  if (data.length % 4) throw miscoded("UTF-32");
  const isLittleEndian = data.length > 0 && data.readUInt32LE() === 0xfeff;
  let text = "";
  for (let at = 0; at < data.length; at += 4) {
    const code = isLittleEndian ? data.readUInt32LE(at) : data.readUInt32BE(at);
    if (code > 0x10ffff) throw miscoded("UTF-32");
    text += String.fromCodePoint(code);
  }
  return text.replace(/^\ufeff/, "");
}

export function encode(text: string, charset: string): Buffer {
  if (isUtf32(charset)) return encodeUtf32(text);
  const { encoding, isBigEndian, mark } = charsetOf(charset);
  const data = Buffer.from(text && mark + text, encoding);
  if (!data.toString(encoding).endsWith(text)) throw miscoded(charset);
  return isBigEndian ? data.swap16() : data;
}

export function decode(given: Uint8Array, charset: string): string {
  if (isUtf32(charset)) return decodeUtf32(Buffer.from(given));
  const { encoding, isBigEndian, mark } = charsetOf(charset);
  const data = Buffer.from(given);
  if (encoding === "utf16le" && data.length % 2) throw miscoded(charset);
  if (isBigEndian && !(mark && data[0] === 0xff && data[1] === 0xfe)) data.swap16();
  const text = data.toString(encoding);
  if (!Buffer.from(text, encoding).equals(data)) throw miscoded(charset);
  return mark && text.startsWith(mark) ? text.slice(1) : text;
}
