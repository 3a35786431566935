import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { BYTE, INTEGER } from "../../../core/plan/data-type.js";
import { integralBits, isIntegral, isNumeric } from "../../../core/plan/type-traits.js";
import { coerce } from "../coercion/cast-rules.js";
import type { FunctionDefinition } from "../definition.js";
import { parameter, sameAsFirst, takes, toCommonType } from "../parameters.js";
import { wrapAround } from "../sql-forms/exact-sql.js";

function bitwise(name: string, write: (a: string, b: string) => string): FunctionDefinition {
  return {
    name,
    nullIntolerant: true,
    associative: true,
    parameters: [takes.integral, takes.integral],
    unify: toCommonType,
    returns: sameAsFirst,
    label: ([a, b]) => `(${a} ${name} ${b})`,
    duckdb: ([a, b]) => write(a, b),
  };
}

/** As in Java, the count wraps around at the type's width, and so does the result. */
function shift(
  name: string,
  symbol: string,
  write: (value: string, count: string, mask: bigint) => string,
): FunctionDefinition {
  return {
    name,
    aliases: [symbol],
    nullIntolerant: true,
    parameters: [
      parameter("a whole number", isIntegral, INTEGER, (type) => isNumeric(type) || type.kind === "string"),
      takes.integer,
    ],
    unify: ([value, count], settings) => [value.type.kind === "long" ? value : coerce(value, INTEGER, settings), count],
    returns: sameAsFirst,
    label: ([a, b], call) => (call.name === symbol ? `(${a} ${symbol} ${b})` : `${name}(${a}, ${b})`),
    duckdb([value, count], _, { type }) {
      const bits = integralBits(type);
      const mask = 2n ** BigInt(bits) - 1n;
      const shifted = write(`CAST(${value} AS HUGEINT)`, `(${count} & ${bits - 1})`, mask);
      return wrapAround(shifted, bits);
    },
  };
}

export const BITS: readonly FunctionDefinition[] = [
  bitwise("&", (a, b) => `(${a} & ${b})`),
  bitwise("|", (a, b) => `(${a} | ${b})`),
  bitwise("^", (a, b) => `xor(${a}, ${b})`),
  {
    name: "~",
    parameters: [takes.integral],
    returns: sameAsFirst,
    label: ([a]) => `~${a}`,
    duckdb: ([a]) => `(~ ${a})`,
  },
  {
    name: "bit_count",
    parameters: [parameter("a whole number", (type) => isIntegral(type) || type.kind === "boolean", INTEGER)],
    returns: INTEGER,
    duckdb: ([a]) => `bit_count(CAST(${a} AS BIGINT))`,
  },
  {
    name: "bit_get",
    aliases: ["getbit"],
    parameters: [takes.integral, takes.integer],
    returns: BYTE,
    duckdb(values, sql, { args: [{ type }] }) {
      const last = integralBits(type) - 1;
      const outside = (place: string): KindlabError =>
        new KindlabError(
          "INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE",
          `The bits of ${type.sql} are 0 to ${last}, not ${place}.`,
        );
      return sql.reuse(
        values,
        (value, place) =>
          `CASE WHEN ${value} IS NOT NULL AND ${place} NOT BETWEEN 0 AND ${last} THEN ${sql.fail(outside, place)} ELSE (${value} >> ${place}) & 1 END`,
      );
    },
  },
  shift("shiftleft", "<<", (value, count) => `(${value} * (CAST(1 AS HUGEINT) << ${count}))`),
  shift("shiftright", ">>", (value, count) => `(${value} >> ${count})`),
  shift("shiftrightunsigned", ">>>", (value, count, mask) => `((${value} & ${mask}) >> ${count})`),
];
