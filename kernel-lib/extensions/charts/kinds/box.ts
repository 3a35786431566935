import type { Frame } from "../../../frame/frame.js";
import * as F from "../../../frame/functions/index.js";
import * as verbs from "../../../frame/verbs/index.js";
import { type ChartData, chartData, type Datum, type Field, forDrawing, rolesOf, valuesIn } from "../chart-data.js";
import { clamp, continuous, type Draw, discrete, tooltipLine } from "../encoding.js";
import { aboveZero, onLogScale } from "../log-scale.js";
import type { BoxOptions } from "../options.js";
import { fetchAll, withPlace } from "../reduce-rows.js";
import { FULL_WIDTH, INK, PANEL_SIZE, type Spec } from "../theme.js";

const MAX_BOXES = 200;
/** Outliers closer than this share of their box's range would hide each other, so one of them is drawn. */
const OUTLIER_GRAIN = 1 / 250;
/** The grain grows with each so many boxes, to keep the outliers of them all few. */
const BOXES_PER_GRAIN = 16;
const MEDIAN_COLOR = "#f3b562";

// A box and an outlier are both rows of the data. Only a box has a median.
const IS_BOX = "isValid(datum.median)";
const IS_OUTLIER = `!${IS_BOX}`;

export function box(frame: Frame, options: BoxOptions): Draw {
  const { x, y, facet, format, log = false } = options;
  const source = chartData(frame, {
    columns: { x, y, facet },
    required: ["y"],
    numbers: ["y"],
    categories: ["x"],
    series: "x",
  });

  return async (color) => {
    const data = await aboveZero(forDrawing(source), log ? ["y"] : []);
    const rows = await boxRows(data, log);
    const boxCount = valuesIn(rows, "x").length;
    const width = options.width ?? (facet ? PANEL_SIZE.width : clamp(boxCount * 150, 200, FULL_WIDTH));
    const size = Math.min(56, (0.6 * width) / Math.max(boxCount, 1));
    const extent = rows.flatMap((row) => [{ y: row.y }, { y: row.high }]);
    const linear = {
      ...continuous("y", data.fields.y as Field, extent, options.yTitle, format),
      scale: { zero: false },
    };
    const axis = log ? onLogScale(linear, valuesIn(extent, "y")) : linear;
    const part = (filter: string, mark: Spec, field: string, more: Spec = {}): Spec => ({
      transform: [{ filter }],
      mark,
      encoding: { y: { ...axis, field }, ...more },
    });
    const layer = [
      part(IS_BOX, { type: "rule", color: INK }, "y", { y2: { field: "high" } }),
      part(IS_BOX, { type: "bar", size, color }, "q1", { y2: { field: "q3" }, tooltip: boxTooltip(format) }),
      part(IS_BOX, { type: "tick", size, color: MEDIAN_COLOR, thickness: 2.5, opacity: 1 }, "median"),
      part(IS_OUTLIER, { type: "circle", size: 18, color, opacity: 0.5, aria: false }, "y", {
        tooltip: [tooltipLine("y", "Outlier", format)],
      }),
    ];
    const encoding = {
      x: discrete("x", data.fields.x ?? { title: "", kind: "category" }, rows, options.xTitle, width),
    };
    return { data, rows, width, view: { encoding, layer } };
  };
}

function boxTooltip(format: string | undefined): Spec[] {
  return [
    tooltipLine("high", "Upper whisker", format),
    tooltipLine("q3", "Third quartile", format),
    tooltipLine("median", "Median", format),
    tooltipLine("q1", "First quartile", format),
    tooltipLine("y", "Lower whisker", format),
    tooltipLine("rows", "Rows", ","),
  ];
}

/** Quartiles, whiskers at the furthest values within 1.5 times the box's height, and the outliers beyond. */
async function boxRows(data: ChartData, isLog: boolean): Promise<Datum[]> {
  const keys = ["x", ...rolesOf(data, "facet")];
  const labelled = data.fields.x ? data.frame : verbs.withColumn(data.frame, "x", F.lit(""));
  const values = verbs.filter(labelled, "y IS NOT NULL");
  const onAxis = isLog ? F.ln("y") : F.col("y");
  const statistics = verbs.agg(
    verbs.groupRows(withPlace(values), keys),
    F.percentile("y", [0.25, 0.5, 0.75]).alias("q"),
    F.max(onAxis).minus(F.min(onAxis)).alias("span"),
    F.min("place").alias("place"),
  );
  const quartiles = verbs.selectExpr(statistics, keys, "place", "span", "q[0] AS q1", "q[1] AS median", "q[2] AS q3");
  const joined = verbs.join(values, verbs.cache(quartiles), keys);

  const isInside = F.expr("y BETWEEN q1 - 1.5D * (q3 - q1) AND q3 + 1.5D * (q3 - q1)");
  const inside = F.when(isInside, F.col("y"));
  const withWhiskers = verbs.agg(
    verbs.groupRows(joined, "place", keys, "q1", "median", "q3"),
    F.min(inside).alias("y"),
    F.max(inside).alias("high"),
    F.count("*").alias("rows"),
  );
  const boxes = await fetchAll(verbs.drop(withWhiskers, "place"), MAX_BOXES);

  const grainShare = OUTLIER_GRAIN * Math.ceil(boxes.length / BOXES_PER_GRAIN);
  const grain = F.floor(onAxis.divide(F.col("span").multiply(grainShare))).alias("grain");
  const outside = verbs.filter(joined, F.not(isInside));
  const outliers = verbs.agg(verbs.groupRows(outside, keys, grain), F.max("y").alias("y"));
  return [...boxes, ...(await fetchAll(verbs.drop(outliers, "grain")))];
}
