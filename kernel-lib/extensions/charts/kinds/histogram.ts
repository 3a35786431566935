import { invalidArgument } from "../../../core/errors/kindlab-error.js";
import type { Frame } from "../../../frame/frame.js";
import * as F from "../../../frame/functions/index.js";
import * as verbs from "../../../frame/verbs/index.js";
import { type ChartData, chartData, type Datum, type Field, ROW_COUNT, rolesOf } from "../chart-data.js";
import { colorOf, continuous, type Draw, tooltipLine } from "../encoding.js";
import type { HistogramOptions } from "../options.js";
import { fetchAll } from "../reduce-rows.js";

const USUAL_BINS = 20;
const MAX_BINS = 1000;
/** A round step is worth this many times the bins that were asked for. */
const BIN_ALLOWANCE = 1.25;
const MOST_SPACED_BARS = 100;

export function histogram(frame: Frame, options: HistogramOptions): Draw {
  const { x, color, facet, format, bins = USUAL_BINS } = options;
  if (!(bins >= 1 && bins <= MAX_BINS) || !((options.step ?? 1) > 0)) {
    throw invalidArgument(`A histogram takes from 1 to ${MAX_BINS} \`bins\`, or a \`step\` above 0.`);
  }
  const data = chartData(frame, {
    columns: { x, color, facet },
    required: ["x"],
    numbers: ["x"],
    categories: ["color"],
  });
  const field = data.fields.x as Field;

  return async (fallback) => {
    const [low, high] = await verbs.first(verbs.aggAll(data.frame, F.min("x"), F.max("x")));
    const leastStep = field.isWhole ? 1 : 0;
    const step = options.step ?? Math.max(roundStep(high - low, bins), leastStep);
    const rows = await binRows(data, step);
    const encoding = {
      x: { ...continuous("x", field, rows, options.xTitle, format), bin: { binned: true, step } },
      x2: { field: "end" },
      y: continuous("y", ROW_COUNT, rows, options.yTitle),
      color: colorOf(data, rows, fallback),
      tooltip: [tooltipLine("x", "From", format), tooltipLine("end", "Below", format), tooltipLine("y", "Rows", ",")],
    };
    const mark = { type: "bar", binSpacing: rows.length > MOST_SPACED_BARS ? 0 : 1 };
    return { data, rows, view: { mark, encoding } };
  };
}

/** The least of 1, 2 or 5 times a power of ten that covers the span in about this many bins. */
function roundStep(span: number, bins: number): number {
  if (!(span > 0)) return 1;
  const power = Math.floor(Math.log10(span / bins));
  const steps = [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`));
  return steps.find((step) => span / step <= bins * BIN_ALLOWANCE) as number;
}

/** A row for each bar, which reaches from `x` to `end` and counts `y` rows. */
async function binRows(data: ChartData, step: number): Promise<Datum[]> {
  // Rounding first keeps 0.3 / 0.1, which is 2.9999999999999996, in the bin that starts at 0.3.
  const bin = F.floor(F.round(F.col("x").divide(step), 9)).alias("bin");
  const groups = verbs.groupRows(verbs.filter(data.frame, "x IS NOT NULL"), bin, rolesOf(data, "color", "facet"));
  const counts = await fetchAll(verbs.agg(groups, F.count("*").alias("y")));
  const edge = (index: number): number => Number((index * step).toPrecision(15));
  return counts.map(({ bin: index, ...rest }) => ({ x: edge(index), end: edge(index + 1), ...rest }));
}
