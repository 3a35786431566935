import { type ChartData, type Datum, type Field, type Role, rolesOf, valuesIn } from "./chart-data.js";
import { isReserved } from "./reserved-words.js";
import { PALETTE, SHADES, type Spec } from "./theme.js";

/** One chart's marks and rows, before it is given a title, panels or other layers. */
export interface Drawing {
  readonly data: ChartData;
  readonly rows: readonly Datum[];
  /** A mark with its encoding, or a layer of them. */
  readonly view: Spec;
  readonly width?: number;
  readonly height?: number;
}

/** Computes a drawing. `color` serves for marks that no column colours. */
export type Draw = (color: string) => Promise<Drawing>;

const { compare } = new Intl.Collator("en", { numeric: true });

export const byNameOrNumber = (a: string | number, b: string | number): number =>
  Number(a) - Number(b) || compare(String(a), String(b));

const YEAR = 365 * 86_400_000;

const largest = (values: readonly number[]): number => values.reduce((most, it) => Math.max(most, Math.abs(it)), 0);

/** Years and ids are written without commas. */
const looksLikeYears = (field: Field, values: readonly number[]): boolean =>
  Boolean(field.isWhole) && values.every((value) => value >= 1000 && value < 2200);

/** A format for single values, with about four digits. */
export function valueFormat(values: readonly number[]): string {
  const size = largest(values);
  if (size >= 1e6) return ".3~s";
  if (size >= 1000 || values.every(Number.isInteger)) return ",.0f";
  if (size >= 100) return ".1f";
  return size >= 0.5 ? ".2f" : ".3f";
}

/** Up to six digits, with commas and without trailing zeros. */
const TOOLTIP_FORMAT = ",.6~r";

export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

/** The axis of a number or a time. */
export function continuous(role: Role, field: Field, rows: readonly Datum[], title?: string, format?: string): Spec {
  const base = { field: role, title: title ?? (field.title || null) };
  const values = valuesIn(rows, role);
  if (field.kind === "time") return { ...base, type: "temporal", scale: { type: "utc" }, axis: timeAxis(values) };
  const axis: Spec = { tickCount: role === "x" ? 8 : 6 };
  if (field.isWhole) axis.tickMinStep = 1;
  const chosen = format ?? axisFormat(field, values);
  if (chosen) axis.format = chosen;
  // d3 writes a billion as G.
  if (chosen?.endsWith("s")) axis.labelExpr = "datum.value == 0 ? '0' : replace(datum.label, 'G', 'B')";
  return { ...base, type: "quantitative", axis };
}

function timeAxis(times: readonly number[]): Spec {
  const axis: Spec = { grid: false, tickCount: 8 };
  // Over a few years, Vega would name the months and leave their year to be worked out.
  const years = (Math.max(...times) - Math.min(...times)) / YEAR;
  if (years > 0.75 && years < 5) axis.format = "%b %Y";
  return axis;
}

function axisFormat(field: Field, values: readonly number[]): string | undefined {
  if (largest(values) >= 1e5) return "~s";
  return looksLikeYears(field, values) ? "d" : undefined;
}

// In pixels.
const CHARACTER_WIDTH = 6.5;
const LINE_HEIGHT = 11;
const ROOM_TO_SLANT = 20;

/** The axis of categories, in the rows' order. Given the room that they share, labels turn if they would collide. */
export function discrete(role: Role, field: Field, rows: readonly Datum[], title?: string, room?: number): Spec {
  const names = valuesIn(rows, role).map(String);
  const roomEach = (room ?? Number.POSITIVE_INFINITY) / names.length;
  const axis = { labelAngle: labelAngle(names, roomEach), labelOverlap: roomEach < LINE_HEIGHT };
  return { field: role, type: "nominal", sort: null, title: title ?? (field.title || null), axis };
}

function labelAngle(names: readonly string[], roomEach: number): number {
  if (names.every((name) => name.length * CHARACTER_WIDTH < roomEach)) return 0;
  return roomEach < ROOM_TO_SLANT ? -90 : -40;
}

/** A few whole numbers are labels, such as clusters or years, and not amounts. */
export function isCategorical(field: Field, values: readonly unknown[]): boolean {
  if (field.kind === "category") return true;
  return field.kind === "number" && Boolean(field.isWhole) && values.length <= PALETTE.length;
}

export function colorOf({ fields }: ChartData, rows: readonly Datum[], fallback: string, format?: string): Spec {
  if (!fields.color) return { value: fallback };
  const values = valuesIn(rows, "color");
  const base = { field: "color", title: fields.color.title || null };
  if (isCategorical(fields.color, values)) {
    // Sorted, a category has the same colour in every chart. Columns given as `y` keep the order that they were given in.
    const domain = fields.color.title ? values.toSorted(byNameOrNumber) : values;
    const scale: Spec = {};
    // Vega-Lite pastes the domain of stacked marks into an expression. Without one it sorts the categories itself.
    if (!domain.some((label) => isReserved(String(label)))) scale.domain = domain;
    if (values.length > PALETTE.length) scale.scheme = "tableau20";
    return { ...base, type: "nominal", scale, legend: { symbolOpacity: 1 } };
  }
  const scale = { range: SHADES };
  if (fields.color.kind === "time") return { ...base, type: "temporal", scale: { ...scale, type: "utc" } };
  return { ...base, type: "quantitative", scale, legend: { format: format ?? valueFormat(values) } };
}

export function tooltipOf(data: ChartData, format?: string): Spec[] {
  return rolesOf(data, "label", "x", "y", "color", "size").map((role) => {
    const { title, kind, isWhole } = data.fields[role] as Field;
    const untitled = role === "y" ? "Value" : "Series";
    const base = { field: role, title: title || untitled };
    if (kind === "category") return { ...base, type: "nominal" };
    if (kind === "time") {
      const timeUnit = isWhole ? "utcyearmonthdate" : "utcyearmonthdatehoursminutes";
      // Vega-Lite 5 takes a tooltip's zone from its scale, whatever its unit says.
      return { ...base, type: "temporal", timeUnit, scale: { type: "utc" } };
    }
    return { ...base, type: "quantitative", format: role === "y" && format ? format : TOOLTIP_FORMAT };
  });
}

/** One line of a tooltip, for a number that the chart computed. */
export function tooltipLine(field: string, title: string, format: string = TOOLTIP_FORMAT): Spec {
  return { field, type: "quantitative", title, format };
}
