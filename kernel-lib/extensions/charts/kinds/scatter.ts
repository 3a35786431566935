import { invalidArgument } from "../../../core/errors/kindlab-error.js";
import type { Frame } from "../../../frame/frame.js";
import { type ChartData, chartData, type Datum, type Field, forDrawing, type Role, valuesIn } from "../chart-data.js";
import { colorOf, continuous, type Draw, discrete, tooltipOf, valueFormat } from "../encoding.js";
import { aboveZero, onLogScale } from "../log-scale.js";
import type { ScatterOptions } from "../options.js";
import { fetchSample, withPosition } from "../reduce-rows.js";
import { CHART_SIZE, MUTED, PANEL_SIZE, type Spec } from "../theme.js";

/** A plot with a diagonal is square. */
const SQUARE_SIDE = 380;

export function scatter(frame: Frame, options: ScatterOptions): Draw {
  const { x, y, color, size, facet, format, log, diagonal } = options;
  if (log !== undefined && !["x", "y", "both"].includes(log)) {
    throw invalidArgument(`\`log\` is "x", "y" or "both", not ${log}.`);
  }
  const logged = (["x", "y"] as const).filter((role) => log === role || log === "both");
  const numbers: Role[] = diagonal ? ["size", "x", "y"] : ["size", ...logged];
  const source = chartData(frame, { columns: { x, y, color, size, facet }, required: ["x", "y"], numbers });

  return async (fallback) => {
    const data = await aboveZero({ ...forDrawing(source), frame: withPosition(source.frame) }, logged);
    const rows = await fetchSample(data);
    const width = options.width ?? usualWidth(options);
    const axis = (role: "x" | "y", title?: string): Spec => {
      const field = data.fields[role] as Field;
      if (field.kind === "category") return discrete(role, field, rows, title, role === "x" ? width : undefined);
      const axisFormat = role === "y" || diagonal ? format : undefined;
      const channel = { scale: { zero: false }, ...continuous(role, field, rows, title, axisFormat) };
      return logged.includes(role) ? onLogScale(channel, valuesIn(rows, role)) : channel;
    };
    const layer = [dots(data, rows, fallback, format)];
    if (diagonal && rows.length > 0) layer.push(diagonalLine(rows));
    const view = { encoding: { x: axis("x", options.xTitle), y: axis("y", options.yTitle) }, layer };
    return { data, rows, view, width, height: diagonal ? width : undefined };
  };
}

function usualWidth({ facet, diagonal }: ScatterOptions): number {
  if (facet) return PANEL_SIZE.width;
  return diagonal ? SQUARE_SIDE : CHART_SIZE.width;
}

function diagonalLine(rows: readonly Datum[]): Spec {
  const values = [...valuesIn(rows, "x"), ...valuesIn(rows, "y")];
  const ends = [Math.min(...values), Math.max(...values)].map((value) => ({ x: value, y: value }));
  return { data: { values: ends }, mark: { type: "line", color: MUTED, strokeDash: [5, 4], strokeWidth: 1.25 } };
}

/** A dot for each row, without its position. The more there are, the smaller and fainter they get. */
export function dots(data: ChartData, rows: readonly Datum[], fallback: string, format?: string): Spec {
  const { size } = data.fields;
  const encoding: Spec = { color: colorOf(data, rows, fallback) };
  if (size) {
    const legend = { format: valueFormat(valuesIn(rows, "size")), symbolFillColor: MUTED };
    encoding.size = { field: "size", type: "quantitative", title: size.title, scale: { range: [12, 900] }, legend };
  }
  encoding.tooltip = tooltipOf(data, format);
  const area = rows.length > 500 ? 22 : 45;
  const opacity = rows.length > 100 ? 0.55 : 0.85;
  return { mark: { type: "circle", size: area, opacity, aria: false }, encoding };
}
