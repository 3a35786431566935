import type { DataFrame } from "../../../api/data-frame.js";
import { groupRows } from "../../../api/grouped-data.js";
import { invalidArgument } from "../../../core/errors/kindlab-error.js";
import * as F from "../../../frame/functions/index.js";
import { type ChartData, chartData, type Datum, type Field, rolesOf, valuesIn } from "../chart-data.js";
import { colorOf, continuous, type Draw, discrete } from "../encoding.js";
import type { BoxOptions, HistogramOptions } from "../options.js";
import { fetchAll } from "../reduce-rows.js";
import { INK, type Spec } from "../theme.js";
import { aboveZero, onLogScale } from "./points.js";

const MAX_BINS = 1000;

/** The least of 1, 2 or 5 times a power of ten that covers the span in this many bins. */
function roundStep(span: number, bins: number): number {
  if (!(span > 0)) return 1;
  const power = Math.floor(Math.log10(span / bins));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`)).find((step) => span / step <= bins * 1.25) as number;
}

const quantity = (field: string, title: string, format = ",.6~r"): Spec => ({
  field,
  type: "quantitative",
  title,
  format,
});

export function histogram(df: DataFrame, options: HistogramOptions): Draw {
  const { x, color, facet, format, bins = 20 } = options;
  if (!(bins >= 1 && bins <= MAX_BINS) || !((options.step ?? 1) > 0)) {
    throw invalidArgument(`A histogram takes from 1 to ${MAX_BINS} \`bins\`, or a \`step\` above 0.`);
  }
  const data = chartData(df, { columns: { x, color, facet }, required: ["x"], numbers: ["x"], categories: ["color"] });
  const field = data.fields.x as Field;

  return async (fallback) => {
    const [low, high] = await data.df.agg(F.min("x"), F.max("x")).first();
    const step = options.step ?? Math.max(roundStep(high - low, bins), field.isWhole ? 1 : 0);
    // Rounding first keeps 0.3 / 0.1, which is 2.9999999999999996, in the bin that starts at 0.3.
    const bin = F.floor(F.round(F.col("x").divide(step), 9)).alias("bin");
    const counts = await fetchAll(
      groupRows(data.df.filter("x IS NOT NULL"), bin, ...rolesOf(data, "color", "facet")).agg(F.count("*").alias("y")),
    );
    const edge = (index: number): number => Number((index * step).toPrecision(15));
    const rows = counts.map(({ bin: index, ...rest }) => ({ x: edge(index), end: edge(index + 1), ...rest }));

    const encoding = {
      x: { ...continuous("x", field, rows, options.xTitle, format), bin: { binned: true, step } },
      x2: { field: "end" },
      y: continuous("y", { title: "Rows", kind: "number", isWhole: true }, rows, options.yTitle),
      color: colorOf(data, rows, fallback),
      tooltip: [quantity("x", "From", format), quantity("end", "Below", format), quantity("y", "Rows", ",")],
    };
    return { data, rows, view: { mark: { type: "bar", binSpacing: rows.length > 100 ? 0 : 1 }, encoding } };
  };
}

const MAX_BOXES = 200;
/** Outliers closer than this share of their box's range would hide each other, so one of them is drawn. */
const OUTLIER_GRAIN = 1 / 250;

/** Quartiles, whiskers at the furthest values within 1.5 times the box's height, and the outliers beyond. */
async function boxRows(data: ChartData, isLog: boolean): Promise<Datum[]> {
  const keys = ["x", ...rolesOf(data, "facet")];
  const values = (data.fields.x ? data.df : data.df.withColumn("x", F.lit(""))).filter("y IS NOT NULL");
  const place = isLog ? F.ln("y") : F.col("y");
  const quartiles = groupRows(values.withColumn("place", F.monotonically_increasing_id()), keys)
    .agg(
      F.percentile("y", [0.25, 0.5, 0.75]).alias("q"),
      F.max(place).minus(F.min(place)).alias("span"),
      F.min("place").alias("place"),
    )
    .selectExpr(...keys, "place", "span", "q[0] AS q1", "q[1] AS median", "q[2] AS q3")
    .cache();
  const isInside = F.expr("y BETWEEN q1 - 1.5D * (q3 - q1) AND q3 + 1.5D * (q3 - q1)");
  const joined = values.join(quartiles, keys);
  const inside = F.when(isInside, F.col("y"));
  const boxes = groupRows(joined, "place", ...keys, "q1", "median", "q3").agg(
    F.min(inside).alias("y"),
    F.max(inside).alias("high"),
    F.count("*").alias("rows"),
  );
  const boxData = await fetchAll(boxes.drop("place"), MAX_BOXES);
  const grain = F.floor(place.divide(F.col("span").multiply(OUTLIER_GRAIN * Math.ceil(boxData.length / 16))));
  const outliers = groupRows(joined.filter(F.not(isInside)), ...keys, grain.alias("grain")).agg(F.max("y").alias("y"));
  return [...boxData, ...(await fetchAll(outliers.drop("grain")))];
}

export function box(df: DataFrame, options: BoxOptions): Draw {
  const { x, y, facet, format, log = false } = options;
  const source = chartData(df, {
    columns: { x, y, facet },
    required: ["y"],
    numbers: ["y"],
    categories: ["x"],
    series: "x",
  });

  return async (color) => {
    const data = await aboveZero({ ...source, notes: [] }, log ? ["y"] : []);
    const rows = await boxRows(data, log);
    const count = valuesIn(rows, "x").length;
    const width = options.width ?? (facet ? 220 : Math.min(640, Math.max(200, count * 150)));
    const size = Math.min(56, (0.6 * width) / Math.max(count, 1));
    const extent = rows.flatMap((row) => [{ y: row.y }, { y: row.high }]);
    const linear = {
      ...continuous("y", data.fields.y as Field, extent, options.yTitle, format),
      scale: { zero: false },
    };
    const axis = log ? onLogScale(linear, valuesIn(extent, "y")) : linear;
    const part = (mark: Spec, from: string, to?: string, more: Spec = {}): Spec => ({
      transform: [{ filter: `${mark.type === "circle" ? "!" : ""}isValid(datum.median)` }],
      mark,
      encoding: { y: { ...axis, field: from }, ...(to && { y2: { field: to } }), ...more },
    });
    const names = {
      high: "Upper whisker",
      q3: "Third quartile",
      median: "Median",
      q1: "First quartile",
      y: "Lower whisker",
      rows: "Rows",
    };
    const tooltip = Object.entries(names).map(([field, title]) =>
      quantity(field, title, field === "rows" ? "," : format),
    );
    const layer = [
      part({ type: "rule", color: INK }, "y", "high"),
      part({ type: "bar", size, color }, "q1", "q3", { tooltip }),
      part({ type: "tick", size, color: "#f3b562", thickness: 2.5, opacity: 1 }, "median"),
      part({ type: "circle", size: 18, color, opacity: 0.5, aria: false }, "y", undefined, {
        tooltip: [quantity("y", "Outlier", format)],
      }),
    ];
    const encoding = {
      x: discrete("x", data.fields.x ?? { title: "", kind: "category" }, rows, options.xTitle, width),
    };
    return { data, rows, width, view: { encoding, layer } };
  };
}
