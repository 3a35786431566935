import { unsupported } from "../../../core/errors/kindlab-error.js";
import { ArrayType, DOUBLE } from "../../../core/plan/data-type.js";
import type { FunctionDefinition, SqlWriter } from "../definition.js";
import { takes } from "../parameters.js";

// DuckDB finds skewness and kurtosis from sums of powers, which lose every digit for values such as years or timestamps.

/** The count, and the sums of the second to fourth powers of each value's distance from the mean. */
interface Moments {
  n: number;
  m2: number;
  m3: number;
  m4: number;
}

/** In one pass, by the same steps as Spark. */
function centralMoments(values: readonly number[]): Moments {
  const moments = { n: 0, m2: 0, m3: 0, m4: 0 };
  let mean = 0;
  for (const value of values) {
    moments.n++;
    const delta = value - mean;
    const step = delta / moments.n;
    const deltaSquared = delta * delta;
    const stepSquared = step * step;
    mean += step;
    moments.m2 += delta * (delta - step);
    moments.m3 = moments.m3 - 3 * step * moments.m2 + delta * (deltaSquared - stepSquared);
    moments.m4 =
      moments.m4 -
      4 * step * moments.m3 -
      6 * stepSquared * moments.m2 +
      delta * (delta * deltaSquared - step * stepSquared);
  }
  return moments;
}

/** Up to a mean of this many standard deviations, sums of powers keep about six digits. */
const MAX_OFFSET = 300;

/** A list for each row of a window that has no bound would take quadratic time, so there DuckDB's sums must serve. */
function fromPowerSums(name: string, value: string, sql: SqlWriter, write: (where: string) => string): string {
  const where = `isfinite(${value})`;
  const of = (aggregate: string): string => sql.aggregate(aggregate, [value], { where });
  const refusal = sql.fail(() =>
    unsupported(
      `${name} over an unbounded window, of values that lie close together and far from zero,`,
      "Subtract a typical value first, which does not change the result.",
    ),
  );
  return `CASE WHEN NOT ${sql.aggregate("bool_and", [where])} THEN CAST('NaN' AS DOUBLE) WHEN ${of("min")} = ${of("max")} THEN NULL
    WHEN abs(${of("avg")}) > ${MAX_OFFSET} * ${of("stddev_pop")} THEN ${refusal} ELSE ${write(where)} END`;
}

function shape(
  name: string,
  fromMoments: (moments: Moments) => number,
  inDuckDb: (value: string, where: string, sql: SqlWriter) => string,
): FunctionDefinition {
  const compute = (values: readonly number[]): number | null => {
    const moments = centralMoments(values);
    return moments.m2 === 0 ? null : fromMoments(moments);
  };
  return {
    name,
    role: "aggregate",
    parameters: [takes.double],
    returns: DOUBLE,
    duckdb([value], sql) {
      if (sql.over.includes("UNBOUNDED")) {
        return fromPowerSums(name, value, sql, (where) => inDuckDb(value, where, sql));
      }
      const values = sql.aggregate("list", [value], { where: `${value} IS NOT NULL` });
      return sql.javascript({ name, parameters: [new ArrayType(DOUBLE, false)], returns: DOUBLE, compute }, [values]);
    },
  };
}

export const SHAPES: readonly FunctionDefinition[] = [
  shape(
    "skewness",
    ({ n, m2, m3 }) => (Math.sqrt(n) * m3) / Math.sqrt(m2 * m2 * m2),
    (value, where, sql) => {
      // DuckDB's is corrected for the sample's size, and Spark's is not.
      const n = `CAST(${sql.aggregate("count", [value])} AS DOUBLE)`;
      const corrected = sql.aggregate("skewness", [value], { where });
      return `CASE WHEN ${n} = 2 THEN 0 WHEN ${n} > 2 THEN ${corrected} * (${n} - 2) / sqrt(${n} * (${n} - 1)) END`;
    },
  ),
  shape(
    "kurtosis",
    ({ n, m2, m4 }) => (n * m4) / (m2 * m2) - 3,
    (value, where, sql) => sql.aggregate("kurtosis_pop", [value], { where }),
  ),
];
