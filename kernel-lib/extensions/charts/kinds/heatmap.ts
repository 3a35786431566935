import type { Frame } from "../../../frame/frame.js";
import {
  chartData,
  type Datum,
  type Field,
  forDrawing,
  ROW_COUNT,
  type Role,
  rolesOf,
  valuesIn,
} from "../chart-data.js";
import { clamp, type Draw, discrete, tooltipOf, valueFormat } from "../encoding.js";
import type { HeatmapOptions } from "../options.js";
import { checkAggregate, fetchMerged, merge } from "../reduce-rows.js";
import { FULL_WIDTH, PANEL_SIZE, SEAM, type Spec } from "../theme.js";

const MOST_LABELLED_CELLS = 200;
const CELL_SIZE = { width: 56, height: 34 };
/** A pale cell is pale on a dark page too, so its label is not in the ink that turns light there. */
const CELL_INK = "#22262d";

export function heatmap(frame: Frame, options: HeatmapOptions): Draw {
  const { x, y, color, facet, aggregate } = options;
  checkAggregate(aggregate);
  const source = chartData(frame, {
    columns: { x, y, color, facet },
    required: ["x", "y"],
    numbers: ["color"],
    categories: ["x", "y"],
  });

  return async () => {
    const data = forDrawing(source);
    const merged = merge(data, rolesOf(data, "x", "y", "facet"), ["color"], aggregate ?? "mean");
    const rows = await fetchMerged(data, merged, color && !aggregate ? "mean" : undefined);
    data.fields.color ??= ROW_COUNT;
    const fields = data.fields as Record<Role, Field>;

    const values: number[] = valuesIn(rows, "color");
    const { scale, isDark } = shadingOf(values);
    const format = options.format ?? valueFormat(values);
    const shade = { field: "color", type: "quantitative", title: fields.color.title, scale, legend: { format } };
    const layer: Spec[] = [
      { mark: { type: "rect", stroke: SEAM }, encoding: { color: shade, tooltip: tooltipOf(data) } },
    ];
    if (options.labels ?? rows.length <= MOST_LABELLED_CELLS) layer.push(cellLabels(format, isDark));

    const widest = facet ? PANEL_SIZE.width : FULL_WIDTH;
    const width = options.width ?? clamp(valuesIn(rows, "x").length * CELL_SIZE.width, 120, widest);
    const height = clamp(valuesIn(rows, "y").length * CELL_SIZE.height, 60, 520);
    const encoding = {
      x: gridAxis("x", fields.x, rows, options.xTitle, width),
      y: gridAxis("y", fields.y, rows, options.yTitle),
    };
    return { data, rows, width, height, view: { encoding, layer } };
  };
}

/** The scale of colours, and Vega's test for a cell that is so dark that its label must be white. */
function shadingOf(values: readonly number[]): { scale: Spec; isDark: string } {
  const low = Math.min(...values);
  const high = Math.max(...values);
  // Values on both sides of zero, such as correlations, get a colour for each side.
  if (low < 0 && high > 0) {
    const reach = Math.max(-low, high);
    const scale = { scheme: "blueorange", domain: [-reach, reach], reverse: true };
    return { scale, isDark: `abs(datum.color) > ${0.65 * reach}` };
  }
  const darkAbove = values.length ? low + 0.55 * (high - low) : 0;
  return { scale: { scheme: "blues" }, isDark: `datum.color > ${darkAbove}` };
}

function cellLabels(format: string, isDark: string): Spec {
  return {
    mark: { type: "text" },
    encoding: {
      text: { field: "color", type: "quantitative", format },
      color: { condition: { test: isDark, value: "white" }, value: CELL_INK },
    },
  };
}

/** Categories that are all numbers come in their numeric order. */
function gridAxis(role: Role, field: Field, rows: readonly Datum[], title?: string, room?: number): Spec {
  const axis = discrete(role, field, rows, title, room);
  const names: string[] = valuesIn(rows, role);
  const areNumbers = names.every((name) => Number.isFinite(Number(name)));
  if (areNumbers) axis.sort = names.toSorted((a, b) => Number(a) - Number(b));
  return axis;
}
