import { invalidArgument } from "../../../core/errors/kindlab-error.js";
import type { Frame } from "../../../frame/frame.js";
import * as F from "../../../frame/functions/index.js";
import * as verbs from "../../../frame/verbs/index.js";
import { type ChartData, chartData, type Datum, forDrawing, ROW_COUNT, rolesOf } from "../chart-data.js";
import { colorOf, type Draw, tooltipOf } from "../encoding.js";
import type { PieOptions } from "../options.js";
import { fetchMerged, merge } from "../reduce-rows.js";
import { INK, PALETTE, SEAM } from "../theme.js";

const SMALLEST_LABELLED_SHARE = 0.025;
/** The pixels around the pie that are kept for its labels. */
const LABEL_MARGIN = 32;

export function pie(frame: Frame, { x, y, facet, format, width, height }: PieOptions): Draw {
  const source = chartData(frame, {
    columns: { color: x, y, facet },
    required: ["color"],
    numbers: ["y"],
    categories: ["color"],
  });

  return async () => {
    const data = forDrawing(source);
    const rows = await sliceRows(data);
    if (rows.some((row) => row.y < 0)) {
      throw invalidArgument(`A pie cannot show the negative total in \`${y}\`. Use plot.bar.`);
    }
    data.fields.y ??= ROW_COUNT;

    const usualSize = facet ? 200 : 300;
    const size = Math.min(width ?? usualSize, height ?? Number.POSITIVE_INFINITY);
    const radius = size / 2 - LABEL_MARGIN;
    const view = {
      encoding: { theta: { field: "y", type: "quantitative", stack: true }, order: { field: "order" } },
      layer: [
        {
          mark: { type: "arc", outerRadius: radius, stroke: SEAM },
          encoding: { color: colorOf(data, rows, ""), tooltip: tooltipOf(data, format) },
        },
        { mark: { type: "text", radius: radius + 20, color: INK }, encoding: { text: { field: "text" } } },
      ],
    };
    return { data, rows: withShares(rows), view, width: size, height: size };
  };
}

/** A row for each slice. If there are more categories than colours, the smallest share the last colour. */
async function sliceRows(data: ChartData): Promise<Datum[]> {
  const sizes = verbs.orderBy(merge(data, ["color"], ["y"], "sum"), F.desc("y"));
  const largest = await verbs.take(sizes, PALETTE.length + 1);
  let { frame } = data;
  if (largest.length > PALETTE.length) {
    const kept = largest.slice(0, PALETTE.length - 1).map((row) => row.color);
    const category = F.when(F.col("color").isin(kept), F.col("color")).otherwise("All others");
    frame = verbs.withColumn(frame, "color", category);
  }
  const slices = merge({ ...data, frame }, rolesOf(data, "color", "facet"), ["y"], "sum");
  return fetchMerged(data, slices, undefined);
}

/** Gives each slice its `order`, and as `text` its share of its panel's pie. */
function withShares(rows: readonly Datum[]): Datum[] {
  const totals = new Map<unknown, number>();
  for (const { facet, y } of rows) totals.set(facet, (totals.get(facet) ?? 0) + y);
  return rows.map((row, order) => {
    const share = row.y / (totals.get(row.facet) as number);
    return { ...row, order, text: share >= SMALLEST_LABELLED_SHARE ? `${(100 * share).toFixed(1)}%` : "" };
  });
}
