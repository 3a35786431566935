import { invalidArgument } from "../core/errors/kindlab-error.js";
import { describeValue, isRecord } from "../core/values/conform-value.js";
import { type DanfoFrame, isDanfoFrame } from "../core/values/danfo-frame.js";
import type { Chart } from "../extensions/charts/chart.js";
import { chartOfSpec } from "../extensions/charts/from-spec.js";
import type { Spec } from "../extensions/charts/theme.js";
import { DataFrame } from "./data-frame.js";
import { SparkSession } from "./spark-session.js";

/**
 * Any Vega-Lite chart. A DataFrame can stand wherever the specification takes `data`, or be given second. It may have
 * up to 5,000 rows, so aggregate or sample it first.
 *
 * @example
 * vegaLite({ mark: "tick", encoding: { x: { field: "Size", type: "quantitative" } } }, stores);
 */
export function vegaLite(spec: Spec, data?: DataFrame | Pick<DanfoFrame, "$isSeries">): Chart {
  if (!isRecord(spec) || spec instanceof DataFrame) {
    throw invalidArgument(`vegaLite needs a specification first, not ${describeValue(spec)}.`);
  }
  return chartOfSpec(data ? { ...spec, data } : spec, asDataFrame);
}

function asDataFrame(part: unknown): DataFrame | undefined {
  if (isDanfoFrame(part)) return SparkSession.builder.getOrCreate().createDataFrame(part);
  return part instanceof DataFrame ? part : undefined;
}
