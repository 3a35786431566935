import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import { type DataType, INTEGER, LONG, STRING } from "../../../core/plan/data-type.js";
import { murmur3 } from "../../../core/random/murmur3.js";
import { xxHash64 } from "../../../core/random/xx-hash.js";
import { daysOfDate } from "../../../core/values/engine-values.js";
import { unscaledDecimal } from "../../../core/values/unscaled-decimal.js";
import type { FunctionDefinition } from "../definition.js";
import { takes } from "../parameters.js";
import { inJavaScript } from "../sql-forms/in-javascript.js";

const whole = (value: number | bigint, size: 4 | 8): Buffer =>
  Buffer.from(BigInt64Array.of(BigInt(value)).buffer, 0, size);

/** Java's `BigInteger.toByteArray`. */
function twosComplement(value: bigint): Buffer {
  let size = 1;
  while (BigInt.asIntN(8 * size, value) !== value) size++;
  return Buffer.from(
    BigInt.asUintN(8 * size, value)
      .toString(16)
      .padStart(2 * size, "0"),
    "hex",
  );
}

/** The bytes that Spark hashes for an exact value, one piece after another. A null has none. */
function piecesOf(value: unknown, type: DataType): Buffer[] {
  if (value === null) return [];
  switch (type.kind) {
    case "array":
      return (value as unknown[]).flatMap((item) => piecesOf(item, type.elementType));
    case "struct":
      return [...(value as Iterable<unknown>)].flatMap((item, i) => piecesOf(item, type.fields[i].dataType));
    case "string":
    case "binary":
      return [Buffer.from(value as string)];
    case "float":
    case "double": {
      // Adding 0 turns -0 into 0.
      const number = Number.isNaN(value) ? Number.NaN : (value as number) + 0;
      return [Buffer.from((type.kind === "float" ? Float32Array : Float64Array).from([number]).buffer)];
    }
    case "decimal": {
      const digits = unscaledDecimal(value as string, type.scale) ?? 0n;
      return [type.precision <= 18 ? whole(digits, 8) : twosComplement(digits)];
    }
    case "date":
      return [whole(daysOfDate(value as Date), 4)];
    case "interval":
      return [whole(value as bigint, type.inMonths ? 4 : 8)];
    default:
      return [whole(value as bigint, /long|timestamp/.test(type.kind) ? 8 : 4)];
  }
}

function rowHash<Hash>(
  name: string,
  returns: DataType,
  seed: Hash,
  mix: (bytes: Buffer, seed: Hash) => Hash,
): FunctionDefinition {
  return {
    name,
    parameters: [takes.any],
    rest: takes.any,
    unify(args, _, mismatch) {
      if (args.some(({ type }) => /\b(map<|vector|matrix)/.test(type.simpleString())))
        throw mismatch("HASH_MAP_TYPE", "a map or a vector has no hash.");
      return args;
    },
    returns,
    nullable: false,
    duckdb(args, sql, call) {
      const parameters = call.args.map((arg) => arg.type);
      const compute = (...values: unknown[]): Hash =>
        values.flatMap((value, i) => piecesOf(value, parameters[i])).reduce((hash, piece) => mix(piece, hash), seed);
      return sql.javascript({ name, parameters, returns, compute, isExact: true }, args);
    },
  };
}

export const HASHES: readonly FunctionDefinition[] = [
  rowHash("hash", INTEGER, 42, murmur3),
  rowHash("xxhash64", LONG, 42n, xxHash64),
  { name: "md5", parameters: [takes.bytes], returns: STRING, duckdb: ([a]) => `md5(${a})` },
  { name: "sha1", aliases: ["sha"], parameters: [takes.bytes], returns: STRING, duckdb: ([a]) => `sha1(${a})` },
  {
    name: "sha2",
    nullIntolerant: true,
    parameters: [takes.bytes, takes.integer],
    returns: STRING,
    nullable: true,
    duckdb: inJavaScript((data: string, bits: number) =>
      [0, 224, 256, 384, 512].includes(bits)
        ? createHash(`sha${bits || 256}`)
            .update(data)
            .digest("hex")
        : null,
    ),
  },
  { name: "crc32", parameters: [takes.bytes], returns: LONG, duckdb: inJavaScript((data: string) => crc32(data)) },
];
