import type { SqlWriter } from "../definition.js";

const powerOfTen = (exponent: number): string => `CAST('1${"0".repeat(exponent)}' AS HUGEINT)`;

/** A decimal's digits as a whole number. Through text, because multiplying could overflow. */
function unscaled(value: string): string {
  return `CAST(replace(CAST(${value} AS VARCHAR), '.', '') AS HUGEINT)`;
}

/** An exact quotient, rounded half up to `scale` places. DuckDB would divide decimals as doubles. */
export function divideDecimals(
  [dividend, dividendScale]: [string, number],
  [divisor, divisorScale]: [string, number],
  scale: number,
): string {
  // One place more than is kept decides the rounding.
  const shift = scale + 1 - dividendScale + divisorScale;
  const top = `${unscaled(dividend)} * ${powerOfTen(Math.max(shift, 0))}`;
  const bottom = `${unscaled(divisor)} * ${powerOfTen(Math.max(-shift, 0))}`;
  const digits = `CAST(round((${top}) // (${bottom}), -1) // 10 AS DECIMAL(38,0))`;
  return scaled(digits, scale);
}

function scaled(digits: string, scale: number): string {
  return scale === 0 ? digits : `(${digits} * CAST('0.${"1".padStart(scale, "0")}' AS DECIMAL(${scale},${scale})))`;
}

/** The sum of decimals, or null if it passes 38 digits. Their high and low halves are added apart, so that neither overflows. */
export function wideSum(value: string, scale: number, sql: SqlWriter): string {
  const half = powerOfTen(19);
  const sums = ["//", "%"].map((operator) => sql.aggregate("sum", [`${unscaled(value)} ${operator} ${half}`]));
  return sql.once(sums, (high, low) => scaled(`try(CAST(${high} * ${half} + ${low} AS DECIMAL(38,0)))`, scale));
}

/** A HUGEINT wrapped around into `bits` bits, as Java's integers overflow. */
export function wrapAround(value: string, bits: number): string {
  const half = 2n ** BigInt(bits - 1);
  return `(((${value} + ${half}) & ${half * 2n - 1n}) - ${half})`;
}
