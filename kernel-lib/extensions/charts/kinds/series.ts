import type { DataFrame } from "../../../api/data-frame.js";
import { groupRows } from "../../../api/grouped-data.js";
import * as F from "../../../frame/functions/index.js";
import {
  type ChartData,
  chartData,
  counted,
  type Datum,
  type Field,
  type Role,
  rolesOf,
  valuesIn,
} from "../chart-data.js";
import { colorOf, continuous, type Draw, discrete, tooltipOf } from "../encoding.js";
import type { Aggregate, LineOptions } from "../options.js";
import { checkAggregate, fetchAll, fetchMerged, MAX_MARKS, merge } from "../reduce-rows.js";
import type { Spec } from "../theme.js";

const MOST_DOTTED_ROWS = 40;
const STEPS = 500;

/** Cuts the x axis into steps. A line keeps each step's lowest and highest point, so no spike is lost; an area, its mean. */
async function thinned(
  data: ChartData,
  merged: DataFrame,
  series: readonly Role[],
  keepsExtremes: boolean,
): Promise<Datum[]> {
  const position = (data.fields.x?.kind === "time" ? F.col("x").cast("timestamp") : F.col("x")).cast("double");
  const lineCount = series.length ? F.countDistinct(series) : F.max(F.lit(1));
  const [low, high, total, lines] = await merged.agg(F.min(position), F.max(position), F.count("*"), lineCount).first();
  const steps = Math.max(20, Math.min(STEPS, Math.floor(MAX_MARKS / 2 / lines)));
  const stepped = merged.na
    .drop({ subset: ["x", "y"] })
    .withColumn("step", F.least(F.floor(position.minus(low).divide((high - low || 1) / steps)), F.lit(steps - 1)));
  const groups = groupRows(stepped, ...series, "step");
  data.notes.push(
    `${counted(total)} points in ${steps} steps, with the ${keepsExtremes ? "lowest and highest" : "mean"} of each.`,
  );
  if (!keepsExtremes) {
    const starts = groupRows(stepped, "step").agg(F.min("x").alias("x"));
    return fetchAll(groups.agg(F.avg("y").alias("y")).join(starts, "step").drop("step"));
  }
  const point = F.struct("y", "x", ...(data.fields.color && !series.includes("color") ? ["color"] : []));
  const ends = groups.agg(F.array(F.min(point), F.max(point)).alias("ends"));
  return fetchAll(
    ends
      .select(...series, F.explode("ends").alias("point"))
      .select(...series, "point.*")
      .distinct(),
  );
}

export function series(df: DataFrame, options: LineOptions, shape: "line" | "area"): Draw {
  const { x, y, color, facet, format, aggregate } = options;
  checkAggregate(aggregate);
  const source = chartData(df, {
    columns: { x, y, color, facet },
    required: ["x", "y"],
    numbers: ["y"],
    categories: shape === "area" ? ["color"] : [],
  });
  const usual: Aggregate = shape === "line" ? "mean" : "sum";

  return async (fallback) => {
    const data: ChartData = { ...source, notes: [] };
    const fields = data.fields as Record<Role, Field>;
    // A colour that is an amount shades one line's points, instead of telling lines apart.
    const isShade = fields.color?.kind === "number" && (color === y || !fields.color.isWhole);
    const keys = rolesOf(data, "facet", ...(isShade ? [] : (["color"] as const)));
    const merged = merge(data, ["x", ...keys], isShade ? ["y", "color"] : ["y"], aggregate ?? usual).cache();
    const isLong = fields.x.kind !== "category" && (await merged.count()) > MAX_MARKS;
    if (isLong && !aggregate && !(await merged.filter("rows > 1").isEmpty()))
      data.notes.push(`Rows that share an x give their ${usual}.`);
    const rows = isLong
      ? await thinned(data, merged, keys, shape === "line")
      : await fetchMerged(data, merged, aggregate ? undefined : usual);

    const width = options.width ?? (facet ? 220 : 640);
    const horizontal =
      fields.x.kind === "category"
        ? discrete("x", fields.x, rows, options.xTitle, width)
        : { scale: { zero: false, nice: false }, ...continuous("x", fields.x, rows, options.xTitle) };
    const vertical = { ...continuous("y", fields.y, rows, options.yTitle, format), scale: { zero: shape === "area" } };
    const paint = {
      color: colorOf(
        isShade ? { ...data, fields: { color: { ...fields.color, isWhole: false } } } : data,
        rows,
        fallback,
        format,
      ),
    };
    const tooltip = tooltipOf(data, format);

    const isDotted =
      options.points ??
      (isShade || (valuesIn(rows, "x").length <= MOST_DOTTED_ROWS && valuesIn(rows, "x").length !== 2));
    const layer: Spec[] =
      shape === "area"
        ? [{ mark: { type: "area", opacity: 0.85 }, encoding: { ...paint, tooltip } }]
        : [
            {
              mark: { type: "line", strokeWidth: rows.length > 200 ? 1.25 : 2, strokeJoin: "round" },
              encoding: isShade ? { color: { value: "#aab2bd" } } : { ...paint, tooltip },
            },
            ...(isDotted
              ? [{ mark: { type: "circle", size: isShade ? 80 : 40, opacity: 1 }, encoding: { ...paint, tooltip } }]
              : []),
          ];
    return { data, rows, width, view: { encoding: { x: horizontal, y: vertical }, layer } };
  };
}
