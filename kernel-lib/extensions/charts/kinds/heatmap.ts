import type { DataFrame } from "../../../api/data-frame.js";
import { type ChartData, chartData, type Field, type Role, rolesOf, valuesIn } from "../chart-data.js";
import { type Draw, discrete, tooltipOf, valueFormat } from "../encoding.js";
import type { HeatmapOptions } from "../options.js";
import { checkAggregate, fetchMerged, merge } from "../reduce-rows.js";
import { INK, type Spec } from "../theme.js";

const MOST_LABELLED_CELLS = 200;

export function heatmap(df: DataFrame, options: HeatmapOptions): Draw {
  const { x, y, color, facet, aggregate } = options;
  checkAggregate(aggregate);
  const source = chartData(df, {
    columns: { x, y, color, facet },
    required: ["x", "y"],
    numbers: ["color"],
    categories: ["x", "y"],
  });

  return async () => {
    const data: ChartData = { ...source, fields: { ...source.fields }, notes: [] };
    const merged = merge(data, rolesOf(data, "x", "y", "facet"), ["color"], aggregate ?? "mean");
    const rows = await fetchMerged(data, merged, color && !aggregate ? "mean" : undefined);
    data.fields.color ??= { title: "Rows", kind: "number", isWhole: true };
    const fields = data.fields as Record<Role, Field>;

    const values: number[] = valuesIn(rows, "color");
    const low = Math.min(...values);
    const high = Math.max(...values);
    const reach = Math.max(-low, high);
    // Values on both sides of zero, such as correlations, get a colour for each side.
    const diverges = low < 0 && high > 0;
    const scale = diverges ? { scheme: "blueorange", domain: [-reach, reach], reverse: true } : { scheme: "blues" };
    const isDark = diverges
      ? `abs(datum.color) > ${0.65 * reach}`
      : `datum.color > ${values.length ? low + 0.55 * (high - low) : 0}`;
    const format = options.format ?? valueFormat(values);

    const width = options.width ?? Math.min(facet ? 220 : 640, Math.max(120, valuesIn(rows, "x").length * 56));
    const height = Math.min(520, Math.max(60, valuesIn(rows, "y").length * 34));
    const axis = (role: Role, title?: string, room?: number): Spec => {
      const names: string[] = valuesIn(rows, role);
      const areNumbers = names.every((name) => Number.isFinite(Number(name)));
      return {
        ...discrete(role, fields[role], rows, title, room),
        ...(areNumbers && { sort: names.toSorted((a, b) => Number(a) - Number(b)) }),
      };
    };
    const shade = { field: "color", type: "quantitative", title: fields.color.title, scale, legend: { format } };
    const cells = { mark: { type: "rect", stroke: "white" }, encoding: { color: shade, tooltip: tooltipOf(data) } };
    const labels = {
      mark: { type: "text" },
      encoding: {
        text: { field: "color", type: "quantitative", format },
        color: { condition: { test: isDark, value: "white" }, value: INK },
      },
    };
    const layer = (options.labels ?? rows.length <= MOST_LABELLED_CELLS) ? [cells, labels] : [cells];
    return {
      data,
      rows,
      width,
      height,
      view: { encoding: { x: axis("x", options.xTitle, width), y: axis("y", options.yTitle) }, layer },
    };
  };
}
