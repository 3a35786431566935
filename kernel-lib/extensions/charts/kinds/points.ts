import type { DataFrame } from "../../../api/data-frame.js";
import { invalidArgument } from "../../../core/errors/kindlab-error.js";
import * as F from "../../../frame/functions/index.js";
import { type ChartData, chartData, counted, type Datum, type Field, type Role, valuesIn } from "../chart-data.js";
import { colorOf, continuous, type Draw, discrete, tooltipOf, valueFormat } from "../encoding.js";
import type { MapOptions, ScatterOptions } from "../options.js";
import { fetchSample } from "../reduce-rows.js";
import { MUTED, type Spec } from "../theme.js";
import { worldOutline } from "../world-outline.js";

/** Only the rows that a logarithmic axis can show. The chart says how many that leaves out. */
export async function aboveZero(data: ChartData, roles: readonly Role[]): Promise<ChartData> {
  if (roles.length === 0) return data;
  const isShown = roles.map((role) => F.col(role).gt(0)).reduce((a, b) => a.and(b));
  const hidden = await data.df.filter(F.not(isShown)).count();
  if (hidden > 0)
    data.notes.push(`The log scale leaves out ${counted(hidden)} ${hidden === 1 ? "value" : "values"} of 0 or below.`);
  return { ...data, df: data.df.filter(isShown) };
}

/** An axis with a line and a label at each power of ten. */
export function onLogScale(channel: Spec, values: readonly number[]): Spec {
  const powers = values.map(Math.log10);
  const low = Math.floor(Math.min(...powers));
  const high = Math.ceil(Math.max(...powers));
  const ticks = Array.from({ length: Math.max(0, high - low + 1) }, (_, i) => Number(`1e${low + i}`));
  return {
    ...channel,
    scale: { type: "log" },
    axis: { values: ticks, labelExpr: `format(datum.value, datum.value < ${high < 5 ? 1e5 : 1} ? ',~r' : '~s')` },
  };
}

function dots(data: ChartData, rows: readonly Datum[], fallback: string, format?: string): Spec {
  const { size } = data.fields;
  const legend = { format: valueFormat(valuesIn(rows, "size")), symbolFillColor: MUTED };
  return {
    mark: { type: "circle", size: rows.length > 500 ? 22 : 45, opacity: rows.length > 100 ? 0.55 : 0.85, aria: false },
    encoding: {
      color: colorOf(data, rows, fallback),
      ...(size && {
        size: { field: "size", type: "quantitative", title: size.title, scale: { range: [12, 900] }, legend },
      }),
      tooltip: tooltipOf(data, format),
    },
  };
}

export function scatter(df: DataFrame, options: ScatterOptions): Draw {
  const { x, y, color, size, facet, format, log, diagonal } = options;
  if (log !== undefined && !["x", "y", "both"].includes(log))
    throw invalidArgument(`\`log\` is "x", "y" or "both", not ${log}.`);
  const logged = (["x", "y"] as const).filter((role) => log === role || log === "both");
  const numbers: Role[] = ["size", ...(diagonal ? (["x", "y"] as const) : logged)];
  const source = chartData(df, { columns: { x, y, color, size, facet }, required: ["x", "y"], numbers });

  return async (fallback) => {
    const data = await aboveZero({ ...source, df: source.df.na.drop({ subset: ["x", "y"] }), notes: [] }, logged);
    const rows = await fetchSample(data);
    const width = options.width ?? (facet ? 220 : diagonal ? 380 : 560);
    const axis = (role: "x" | "y", title?: string): Spec => {
      const field = data.fields[role] as Field;
      if (field.kind === "category") return discrete(role, field, rows, title, role === "x" ? width : undefined);
      const channel = {
        scale: { zero: false },
        ...continuous(role, field, rows, title, role === "y" || diagonal ? format : undefined),
      };
      return logged.includes(role) ? onLogScale(channel, valuesIn(rows, role)) : channel;
    };
    const layer = [dots(data, rows, fallback, format)];
    if (diagonal && rows.length > 0) {
      const values = [...valuesIn(rows, "x"), ...valuesIn(rows, "y")];
      const ends = [Math.min(...values), Math.max(...values)].map((value) => ({ x: value, y: value }));
      layer.push({
        data: { values: ends },
        mark: { type: "line", color: MUTED, strokeDash: [5, 4], strokeWidth: 1.25 },
      });
    }
    const view = { encoding: { x: axis("x", options.xTitle), y: axis("y", options.yTitle) }, layer };
    return { data, rows, view, width, height: diagonal ? width : undefined };
  };
}

/** The least span of a map, in degrees, since its coasts are coarse. */
const SMALLEST_SPAN = 12;

export function pointMap(
  df: DataFrame,
  { longitude, latitude, color, size, label, format, ...options }: MapOptions,
): Draw {
  if (!longitude || !latitude) throw invalidArgument("A map needs the columns `longitude` and `latitude`.");
  const source = chartData(df, {
    columns: { x: longitude, y: latitude, color, size, label },
    required: [],
    numbers: ["x", "y", "size"],
  });

  return async (fallback) => {
    const placed = source.df.na.drop({ subset: ["x", "y"] });
    const data: ChartData = { ...source, df: placed.filter("abs(x) <= 180 AND abs(y) <= 90"), notes: [] };
    const astray = await placed.filter("abs(x) > 180 OR abs(y) > 90").count();
    if (astray > 0)
      data.notes.push(`${counted(astray)} rows lie outside the globe. Are longitude and latitude swapped?`);
    const rows = await fetchSample(data);

    const range = (role: Role, limit: number): number[] => {
      const values = rows.length ? valuesIn(rows, role) : [-limit, limit];
      const low = Math.min(...values);
      const high = Math.max(...values);
      const margin = Math.max((high - low) * 0.12, (SMALLEST_SPAN - (high - low)) / 2);
      return [Math.max(low - margin, -limit), Math.min(high + margin, limit)];
    };
    const xs = range("x", 180);
    const ys = range("y", 90);
    const width = options.width ?? 680;
    const height = options.height ?? 340;
    const pixelsPerDegree = Math.min(width / (xs[1] - xs[0]), height / (ys[1] - ys[0]));
    const projection = {
      type: "equirectangular",
      center: [(xs[0] + xs[1]) / 2, (ys[0] + ys[1]) / 2],
      scale: (pixelsPerDegree * 180) / Math.PI,
      translate: [width / 2, height / 2],
    };
    const land = {
      data: { values: await worldOutline() },
      mark: { type: "geoshape", fill: "#e6e9ee", stroke: "white", strokeWidth: 0.6, clip: true, aria: false },
    };
    const points = dots(data, rows, fallback, format);
    const place = { longitude: { field: "x", type: "quantitative" }, latitude: { field: "y", type: "quantitative" } };
    const view = { projection, layer: [land, { ...points, encoding: { ...(points.encoding as Spec), ...place } }] };
    return { data, rows, view, width, height };
  };
}
