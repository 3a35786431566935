import { INTEGER } from "../../plan/data-type.js";
import { integralBits, isIntegral } from "../../plan/type-traits.js";
import { coerce } from "../cast-rules.js";
import type { FunctionDefinition } from "../definition.js";
import { wrapAround } from "../exact-sql.js";
import { parameter, sameAsFirst, takes, toCommonType } from "../parameters.js";

function bitwise(name: string, write: (a: string, b: string) => string): FunctionDefinition {
  return {
    name,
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
    parameters: [takes.integral, takes.integer],
    unify: ([value, count], settings) => [value.type.kind === "long" ? value : coerce(value, INTEGER, settings), count],
    returns: sameAsFirst,
    label: ([a, b], call) => (call.name === symbol ? `(${a} ${symbol} ${b})` : `${name}(${a}, ${b})`),
    duckdb([value, count], _, { type }) {
      const bits = integralBits(type);
      return wrapAround(write(`CAST(${value} AS HUGEINT)`, `(${count} & ${bits - 1})`, 2n ** BigInt(bits) - 1n), bits);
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
    parameters: [parameter("a whole number", (type) => isIntegral(type) || type.kind === "boolean")],
    returns: INTEGER,
    duckdb: ([a]) => `bit_count(CAST(${a} AS BIGINT))`,
  },
  shift("shiftleft", "<<", (value, count) => `(${value} * (CAST(1 AS HUGEINT) << ${count}))`),
  shift("shiftright", ">>", (value, count) => `(${value} >> ${count})`),
  shift("shiftrightunsigned", ">>>", (value, count, mask) => `((${value} & ${mask}) >> ${count})`),
];
