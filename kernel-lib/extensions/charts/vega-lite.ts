import { DataFrame } from "../../api/data-frame.js";
import { SparkSession } from "../../api/spark-session.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { describeValue, isRecord } from "../../core/values/conform-value.js";
import { type DanfoFrame, isDanfoFrame } from "../../core/values/danfo-frame.js";
import { columnFor } from "../../frame/verbs/find-column.js";
import { Chart } from "./chart.js";
import { SCHEMA } from "./compose.js";
import { fetchRows } from "./reduce-rows.js";
import { safeKey } from "./reserved-words.js";
import { withPlainFields, withSafeTitles } from "./rewrite/odd-names.js";
import { type Spec, THEME } from "./theme.js";

/**
 * Any Vega-Lite chart. A DataFrame can stand wherever the specification takes `data`, or be given second. It may have
 * up to 5,000 rows, so aggregate or sample it first.
 *
 * @example
 * vegaLite({ mark: "tick", encoding: { x: { field: "Size", type: "quantitative" } } }, stores);
 */
export function vegaLite(spec: Spec, data?: DataFrame | Pick<DanfoFrame, "$isSeries">): Chart {
  if (!isRecord(spec) || spec instanceof DataFrame)
    throw invalidArgument(`vegaLite needs a specification first, not ${describeValue(spec)}.`);
  const whole = { $schema: SCHEMA, ...spec, ...(data && { data }), config: { ...THEME, ...(spec.config as Spec) } };
  return new Chart(async () => {
    const { inUtc } = await import("./rewrite/in-utc.js");
    return withSafeTitles(inUtc(withPlainFields((await withRows(whole)) as Spec)));
  });
}

/** Charts are drawn in UTC, so they are given the session's wall-clock time. */
function inWallClockTime(df: DataFrame): DataFrame {
  const columns = df.plan.output.map((attribute) => {
    const column = columnFor(df, attribute);
    return attribute.type.kind === "timestamp" ? column.cast("timestamp_ntz").alias(attribute.name) : column;
  });
  return df.select(columns);
}

function asJson(_name: string, value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  return typeof value === "string" ? safeKey(value) : value;
}

async function withRows(part: unknown, key?: string): Promise<unknown> {
  if (part instanceof Promise)
    throw invalidArgument(`The specification's \`${key}\` is a promise. Put \`await\` before it.`);
  if (isDanfoFrame(part)) return withRows(SparkSession.builder.getOrCreate().createDataFrame(part), key);
  if (part instanceof DataFrame) {
    const values = JSON.parse(JSON.stringify(await fetchRows(inWallClockTime(part)), asJson));
    return key === "data" ? { values } : values;
  }
  if (Array.isArray(part)) return Promise.all(part.map((item) => withRows(item)));
  if (!isRecord(part)) return part instanceof Date ? part.toISOString() : part;
  return Object.fromEntries(
    await Promise.all(Object.entries(part).map(async ([name, item]) => [name, await withRows(item, name)])),
  );
}
