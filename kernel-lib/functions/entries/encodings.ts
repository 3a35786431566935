import { KindlabError } from "../../errors/kindlab-error.js";
import { BINARY, BOOLEAN, LONG, STRING } from "../../plan/data-type.js";
import { literal } from "../../plan/expression.js";
import { isNumeric } from "../../plan/type-traits.js";
import type { FunctionDefinition } from "../definition.js";
import { inJavaScript } from "../in-javascript.js";
import { constant, parameter, takes } from "../parameters.js";

const { bytes, string, integer } = takes;
const unsigned = (value: number | bigint): bigint => BigInt.asUintN(64, BigInt(value));

function fromHex(text: string): Buffer | null {
  return /^[\da-f]*$/i.test(text) ? Buffer.from(text.length % 2 ? `0${text}` : text, "hex") : null;
}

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
    `'${name}' is not a charset here. Use one of ${Object.keys(known).join(", ")}.`,
  );
}

const miscoded = (charset: string): KindlabError =>
  new KindlabError("MALFORMED_CHARACTER_CODING", `A value is not valid in ${charset}. Try another charset.`);

function encode(text: string, charset: string): Buffer {
  const { encoding, isBigEndian, mark } = charsetOf(charset);
  const data = Buffer.from(text && mark + text, encoding);
  if (!data.toString(encoding).endsWith(text)) throw miscoded(charset);
  return isBigEndian ? data.swap16() : data;
}

function decode(given: Uint8Array, charset: string): string {
  const { encoding, isBigEndian, mark } = charsetOf(charset);
  const data = Buffer.from(given);
  if (encoding === "utf16le" && data.length % 2) throw miscoded(charset);
  if (isBigEndian && !(mark && data[0] === 0xff && data[1] === 0xfe)) data.swap16();
  const text = data.toString(encoding);
  if (!Buffer.from(text, encoding).equals(data)) throw miscoded(charset);
  return mark && text.startsWith(mark) ? text.slice(1) : text;
}

/** As in Spark, the number is an unsigned long, and a negative target base asks for a signed result. */
function convertBase(text: string, from: number, to: number, ansi: boolean): string | null {
  const [, sign, digits] = /^(-?)(.*)$/s.exec(text.trim()) as RegExpExecArray;
  if (![from, Math.abs(to)].every((base) => base >= 2 && base <= 36) || !(sign || digits)) return null;
  let value = 0n;
  for (const digit of Array.from(digits, (it) => Number.parseInt(it, from))) {
    if (Number.isNaN(digit)) break;
    value = value * BigInt(from) + BigInt(digit);
  }
  if (value !== unsigned(value)) {
    if (ansi) throw new KindlabError("ARITHMETIC_OVERFLOW", `conv('${text}') does not fit in 64 bits.`);
    value = unsigned(-1);
  }
  const isHigh = value >= 2n ** 63n;
  if (to > 0) return (sign ? unsigned(isHigh ? -1n : -value) : value).toString(to).toUpperCase();
  return (sign || isHigh ? "-" : "") + (isHigh ? unsigned(-value) : value).toString(-to).toUpperCase();
}

function toBinary(name: string): FunctionDefinition {
  const read = (text: string, format: string): Buffer | null => {
    if (/^utf-?8$/i.test(format)) return Buffer.from(text);
    const isBase64 =
      /^base64$/i.test(format) &&
      /^(?:[\da-z+/]{4})*(?:[\da-z+/]{2}(?:==)?|[\da-z+/]{3}=?)?$/i.test(text.replace(/\s/g, ""));
    const data = /^hex$/i.test(format) ? fromHex(text) : isBase64 ? Buffer.from(text, "base64") : null;
    if (data || name !== "to_binary") return data;
    throw new KindlabError(
      "CONVERSION_INVALID_INPUT",
      `'${text}' cannot be read as ${format}. The formats are hex, base64 and utf-8, and try_to_binary gives null instead.`,
    );
  };
  return {
    name,
    parameters: [string, constant(string)],
    optional: 1,
    returns: BINARY,
    nullable: true,
    duckdb: inJavaScript((text: string, format = "hex") => read(text, format)),
  };
}

export const ENCODINGS: readonly FunctionDefinition[] = [
  {
    name: "bin",
    parameters: [takes.long],
    returns: STRING,
    duckdb: inJavaScript((value: number) => unsigned(value).toString(2)),
  },
  {
    name: "hex",
    parameters: [
      parameter("a number or a string", (type) => /^(long|string|binary)$/.test(type.kind), LONG, isNumeric),
    ],
    returns: STRING,
    duckdb: ([a]) => `hex(${a})`,
  },
  { name: "unhex", parameters: [string], returns: BINARY, nullable: true, duckdb: inJavaScript(fromHex) },
  {
    name: "conv",
    parameters: [string, integer, integer],
    returns: STRING,
    nullable: true,
    duckdb: (args, sql, call) =>
      inJavaScript(convertBase)([...args, String(call.settings.ansi)], sql, {
        ...call,
        args: [...call.args, literal(true, BOOLEAN)],
      }),
  },
  {
    name: "base64",
    parameters: [bytes],
    returns: STRING,
    duckdb: inJavaScript((data: string) =>
      Buffer.from(data)
        .toString("base64")
        .replace(/.{76}(?=.)/g, "$&\r\n"),
    ),
  },
  {
    name: "unbase64",
    parameters: [string],
    returns: BINARY,
    duckdb: inJavaScript((text: string) => Buffer.from(text.replace(/[-_]/g, ""), "base64")),
  },
  { name: "encode", parameters: [string, string], returns: BINARY, nullable: true, duckdb: inJavaScript(encode) },
  {
    name: "decode",
    parameters: [
      parameter(
        "binary data",
        (type) => type.equals(BINARY),
        BINARY,
        (type) => type.kind === "string",
      ),
      string,
    ],
    // With more arguments it is Oracle's: a value, then what to look for and what to give in turn, then any default.
    rest: takes.any,
    overload(args, make) {
      const [value, ...rest] = args;
      if (rest.length < 2) return undefined;
      const branches = rest.map((arg, i) => (i % 2 === 0 && i < rest.length - 1 ? make("<=>", value, arg) : arg));
      return make.named(`decode(${args.map(make.labelOf).join(", ")})`, make("case", ...branches));
    },
    returns: STRING,
    nullable: true,
    duckdb: inJavaScript(decode),
  },
  toBinary("to_binary"),
  toBinary("try_to_binary"),
];
