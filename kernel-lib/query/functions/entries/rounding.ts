import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { type DataType, DecimalType, INTEGER, LONG, MAX_PRECISION } from "../../../core/plan/data-type.js";
import { type Expression, literal } from "../../../core/plan/expression.js";
import { integralBits, isFloating } from "../../../core/plan/type-traits.js";
import { coerce } from "../coercion/cast-rules.js";
import { boundedDecimal, decimalFor } from "../coercion/decimal-rules.js";
import { constantOf } from "../constant-value.js";
import type { FunctionDefinition } from "../definition.js";
import { constant, takes } from "../parameters.js";
import { wrapAround } from "../sql-forms/exact-sql.js";

/** No number has a digit further from its point. */
const MAX_PLACES = 400;
const MAX_DOUBLE_EXPONENT = 308;
/** From here on, every double is a whole number. */
const FIRST_WITHOUT_FRACTION = 2 ** 52;

const placesOf = (args: readonly Expression[]): number =>
  Math.max(-MAX_PLACES, Math.min(Number(constantOf(args[1]) ?? 0), MAX_PLACES));

/**
 * Spark rounds a double as it prints, so 1.005 goes up although it is stored as 1.00499…. That is the same as comparing
 * it with the double nearest to the halfway point.
 */
function roundAsPrinted(x: string, places: number, toEven: boolean): string {
  const unit = `1e${Math.min(Math.abs(places), MAX_DOUBLE_EXPONENT)}`;
  const scaleUp = places >= 0 ? "*" : "/";
  const scaleBack = places >= 0 ? "/" : "*";
  const whole = `floor(abs(${x}) ${scaleUp} ${unit})`;
  const half = `(${whole} + 0.5) ${scaleBack} ${unit}`;
  const goesUp = toEven ? `abs(${x}) > ${half} OR (abs(${x}) = ${half} AND ${whole} % 2 = 1)` : `abs(${x}) >= ${half}`;
  const rounded = `(${whole} + CAST(${goesUp} AS INTEGER)) ${scaleBack} ${unit}`;
  return `CASE WHEN ${whole} < ${FIRST_WITHOUT_FRACTION} THEN sign(${x}) * ${rounded} + 0e0 ELSE ${x} END`;
}

function toWhole(name: string, aliases: string[]): FunctionDefinition {
  return {
    name,
    aliases,
    overload: (args, make, called) => (args.length === 2 ? make(`${called} to places`, ...args) : undefined),
    parameters: [takes.numeric],
    returns([{ type }]) {
      if (type.kind !== "decimal") return LONG;
      return type.scale === 0 ? type : boundedDecimal(type.precision - type.scale + 1, 0);
    },
    nullable: true,
    label: ([a], call) => `${call.name === name ? name.toUpperCase() : call.name}(${a})`,
    duckdb([a], sql, { args: [{ type }], settings }) {
      if (!isFloating(type)) return type.kind === "decimal" ? `${name}(${a})` : a;
      // Java turns NaN into 0, and outside ANSI mode anything out of range into the nearest long.
      const overflow = (value: string): KindlabError =>
        new KindlabError("ARITHMETIC_OVERFLOW", `${name}(${value}) is too large for a BIGINT.`);
      const nearestLong = (x: string): string => `CASE WHEN ${x} > 0 THEN ${2n ** 63n - 1n} ELSE ${-(2n ** 63n)} END`;
      const tooLarge = (x: string): string => (settings.ansi ? sql.fail(overflow, x) : nearestLong(x));
      const outside = (x: string): string =>
        `CASE WHEN isnan(${x}) THEN 0 WHEN ${x} IS NOT NULL THEN ${tooLarge(x)} END`;
      return sql.reuse([a], (x) => `coalesce(TRY_CAST(${name}(${x}) AS BIGINT), ${outside(x)})`);
    },
  };
}

/** One in the last place that is kept, as an exact number. */
const unitAt = (places: number): string => (places > 0 ? `0.${"1".padStart(places, "0")}` : `1${"0".repeat(-places)}`);

/** `exact` is the SQL that rounds a decimal. */
function toPlaces(
  name: string,
  exact: (x: string, places: number) => string,
  { toEven = false } = {},
): FunctionDefinition {
  return {
    name,
    parameters: [takes.numeric, constant(takes.integer)],
    defaults: [literal(0, INTEGER)],
    returns(args) {
      const { type } = args[0];
      const places = placesOf(args);
      if (type.kind !== "decimal") return type;
      const scale = Math.max(0, Math.min(type.scale, places));
      const whole = Math.max(type.precision - type.scale + 1, 1 - places);
      return new DecimalType(Math.min(whole + scale, MAX_PRECISION), scale);
    },
    nullable: true,
    duckdb([a], sql, { args, settings }) {
      const { type } = args[0];
      const places = placesOf(args);
      if (constantOf(args[1]) === null) return "NULL";
      if (isFloating(type)) return sql.reuse([`CAST(${a} AS DOUBLE)`], (x) => roundAsPrinted(x, places, toEven));
      const scale = type.kind === "decimal" ? type.scale : 0;
      if (places >= scale) return a;
      const rounded = sql.reuse([`CAST(${a} AS DECIMAL(${MAX_PRECISION},${scale}))`], (x) => exact(x, places));
      if (type.kind === "decimal") return rounded;
      return settings.ansi
        ? sql.risky(`CAST(${rounded} AS HUGEINT)`)
        : wrapAround(`CAST(${rounded} AS HUGEINT)`, integralBits(type));
    },
  };
}

/** As Spark casts a number to a decimal, before it rounds up or down to some places. */
function decimalTypeFor(type: DataType): DecimalType {
  if (type.kind === "float") return new DecimalType(14, 7);
  return decimalFor(type) ?? new DecimalType(30, 15);
}

/** `ceil` or `floor` with a number of places. It moves a truncated value by `step` if the value lies `beyond` it. */
function towards(name: string, beyond: ">" | "<", step: "+" | "-"): FunctionDefinition {
  return {
    ...toPlaces(
      `${name} to places`,
      (x, places) =>
        `trunc(${x}, ${places}) ${step} CASE WHEN ${x} ${beyond} trunc(${x}, ${places}) THEN ${unitAt(places)} ELSE 0 END`,
    ),
    sparkName: name,
    unify: ([value, places], settings) => [coerce(value, decimalTypeFor(value.type), settings), places],
    label: (args, call) => `${call.name.split(" ")[0]}(${args.join(", ")})`,
  };
}

export const ROUNDING: readonly FunctionDefinition[] = [
  toPlaces("round", (x, places) => `round(${x}, ${places})`),
  toPlaces(
    "bround",
    (x, places) =>
      `CASE WHEN abs(${x}) % (2 * ${unitAt(places)}) * 2 = ${unitAt(places)} THEN trunc(${x}, ${places}) ELSE round(${x}, ${places}) END`,
    { toEven: true },
  ),
  toWhole("ceil", ["ceiling"]),
  toWhole("floor", []),
  { ...towards("ceil", ">", "+"), aliases: ["ceiling to places"] },
  towards("floor", "<", "-"),
];
