import type { Frame } from "../../../frame/frame.js";
import * as F from "../../../frame/functions/index.js";
import * as verbs from "../../../frame/verbs/index.js";
import {
  type ChartData,
  chartData,
  counted,
  type Datum,
  type Field,
  forDrawing,
  type Role,
  rolesOf,
  valuesIn,
} from "../chart-data.js";
import { clamp, colorOf, continuous, type Draw, discrete, tooltipOf } from "../encoding.js";
import type { Aggregate, LineOptions } from "../options.js";
import { checkAggregate, fetchAll, fetchMerged, MAX_MARKS, merge, withPosition } from "../reduce-rows.js";
import { FULL_WIDTH, PANEL_SIZE, type Spec } from "../theme.js";

type Shape = "line" | "area";

const MOST_DOTTED_ROWS = 40;
const MIN_STEPS = 20;
const MAX_STEPS = 500;
/** For a line whose points have the colours. */
const PLAIN_LINE = "#aab2bd";

export function series(frame: Frame, options: LineOptions, shape: Shape): Draw {
  const { x, y, color, facet, format, aggregate } = options;
  checkAggregate(aggregate);
  const source = chartData(frame, {
    columns: { x, y, color, facet },
    required: ["x", "y"],
    numbers: ["y"],
    categories: shape === "area" ? ["color"] : [],
  });

  return async (fallback) => {
    const data = forDrawing(source);
    const fields = data.fields as Record<Role, Field>;
    // A colour that is an amount shades one line's points, instead of telling lines apart.
    const isShade = fields.color?.kind === "number" && (color === y || !fields.color.isWhole);
    const rows = await seriesRows(data, shape, isShade, aggregate);

    const width = options.width ?? (facet ? PANEL_SIZE.width : FULL_WIDTH);
    const horizontal =
      fields.x.kind === "category"
        ? discrete("x", fields.x, rows, options.xTitle, width)
        : { scale: { zero: false, nice: false }, ...continuous("x", fields.x, rows, options.xTitle) };
    const vertical = { ...continuous("y", fields.y, rows, options.yTitle, format), scale: { zero: shape === "area" } };
    // Even a few whole amounts take a continuous scale.
    const colored = isShade ? { ...data, fields: { color: { ...fields.color, isWhole: false } } } : data;
    const paint = { color: colorOf(colored, rows, fallback, format), tooltip: tooltipOf(data, format) };
    const layer =
      shape === "area"
        ? [{ mark: { type: "area", opacity: 0.85 }, encoding: paint }]
        : lineMarks(rows, paint, isShade, options.points);
    return { data, rows, width, view: { encoding: { x: horizontal, y: vertical }, layer } };
  };
}

function lineMarks(rows: readonly Datum[], paint: Spec, isShade: boolean, hasPoints: boolean | undefined): Spec[] {
  const line = {
    mark: { type: "line", strokeWidth: rows.length > 200 ? 1.25 : 2, strokeJoin: "round" },
    encoding: isShade ? { color: { value: PLAIN_LINE } } : paint,
  };
  // A line through just two points is a fit or a guide, and not data.
  const xCount = valuesIn(rows, "x").length;
  const isDotted = hasPoints ?? (isShade || (xCount <= MOST_DOTTED_ROWS && xCount !== 2));
  if (!isDotted) return [line];
  return [line, { mark: { type: "circle", size: isShade ? 80 : 40, opacity: 1 }, encoding: { ...paint } }];
}

/** A row for each point. Rows that share an x are merged, and too many points are thinned. */
async function seriesRows(data: ChartData, shape: Shape, isShade: boolean, aggregate?: Aggregate): Promise<Datum[]> {
  const usual: Aggregate = shape === "line" ? "mean" : "sum";
  const keys = isShade ? rolesOf(data, "facet") : rolesOf(data, "facet", "color");
  const values: Role[] = isShade ? ["y", "color"] : ["y"];
  const merged = verbs.cache(merge(data, ["x", ...keys], values, aggregate ?? usual));
  const isLong = data.fields.x?.kind !== "category" && (await verbs.count(merged)) > MAX_MARKS;
  if (!isLong) return fetchMerged(data, merged, aggregate ? undefined : usual);
  if (!aggregate && !(await verbs.isEmpty(verbs.filter(merged, "rows > 1")))) {
    data.notes.push(`Rows that share an x give their ${usual}.`);
  }
  return fetchAll(await thinned(data, merged, keys, shape));
}

/** Cuts the x axis into steps. A line keeps each step's lowest and highest point, so no spike is lost; an area, its mean. */
async function thinned(data: ChartData, merged: Frame, keys: readonly Role[], shape: Shape): Promise<Frame> {
  const x = data.fields.x?.kind === "time" ? F.col("x").cast("timestamp") : F.col("x");
  const position = x.cast("double");
  const lineCount = keys.length ? F.countDistinct(keys) : F.max(F.lit(1));
  const extent = verbs.aggAll(merged, F.min(position), F.max(position), F.count("*"), lineCount);
  const [low, high, total, lines] = await verbs.first(extent);

  const steps = clamp(Math.floor(MAX_MARKS / 2 / lines), MIN_STEPS, MAX_STEPS);
  const stepWidth = (high - low || 1) / steps;
  const step = F.least(F.floor(position.minus(low).divide(stepWidth)), F.lit(steps - 1));
  const stepped = verbs.withColumn(withPosition(merged), "step", step);
  const kept = shape === "line" ? "lowest and highest" : "mean";
  data.notes.push(`${counted(total)} points in ${steps} steps, with the ${kept} of each.`);
  if (shape === "area") return meansOfSteps(stepped, keys);
  const isShade = data.fields.color !== undefined && !keys.includes("color");
  return extremesOfSteps(stepped, keys, isShade);
}

/** Every series has its point at the step's first x, so that they can be stacked. */
function meansOfSteps(stepped: Frame, keys: readonly Role[]): Frame {
  const starts = verbs.agg(verbs.groupRows(stepped, "step"), F.min("x").alias("x"));
  const means = verbs.agg(verbs.groupRows(stepped, keys, "step"), F.avg("y").alias("y"));
  return verbs.drop(verbs.join(means, starts, "step"), "step");
}

function extremesOfSteps(stepped: Frame, keys: readonly Role[], isShade: boolean): Frame {
  // Structs compare by their first field.
  const point = isShade ? F.struct("y", "x", "color") : F.struct("y", "x");
  const ends = verbs.agg(verbs.groupRows(stepped, keys, "step"), F.array(F.min(point), F.max(point)).alias("ends"));
  const points = verbs.select(ends, keys, F.explode("ends").alias("point"));
  return verbs.distinct(verbs.select(points, keys, "point.*"));
}
