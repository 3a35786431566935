import { type ChartData, type Datum, type Field, type Role, rolesOf, valuesIn } from "./chart-data.js";
import { isReserved } from "./reserved-words.js";
import { PALETTE, type Spec } from "./theme.js";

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
  return size >= 100 ? ".1f" : size >= 0.5 ? ".2f" : ".3f";
}

/** The axis of a number or a time. */
export function continuous(role: Role, field: Field, rows: readonly Datum[], title?: string, format?: string): Spec {
  const base = { field: role, title: title ?? (field.title || null) };
  const values = valuesIn(rows, role);
  if (field.kind === "time") {
    // Over a few years, Vega would name the months and leave their year to be worked out.
    const years = (Math.max(...values) - Math.min(...values)) / YEAR;
    const axis = { grid: false, tickCount: 8, ...(years > 0.75 && years < 5 && { format: "%b %Y" }) };
    return { ...base, type: "temporal", scale: { type: "utc" }, axis };
  }
  const chosen = format ?? (largest(values) >= 1e5 ? "~s" : looksLikeYears(field, values) ? "d" : undefined);
  const axis = {
    tickCount: role === "x" ? 8 : 6,
    ...(field.isWhole && { tickMinStep: 1 }),
    ...(chosen && { format: chosen }),
    // d3 writes a billion as G.
    ...(chosen?.endsWith("s") && { labelExpr: "datum.value == 0 ? '0' : replace(datum.label, 'G', 'B')" }),
  };
  return { ...base, type: "quantitative", axis };
}

const CHARACTER_WIDTH = 6.5;

/** The axis of categories, in the rows' order. Given the room that they share, labels turn if they would collide. */
export function discrete(role: Role, field: Field, rows: readonly Datum[], title?: string, room?: number): Spec {
  const names = valuesIn(rows, role).map(String);
  const each = (room ?? Number.POSITIVE_INFINITY) / names.length;
  const fits = names.every((name) => name.length * CHARACTER_WIDTH < each);
  const axis = { labelAngle: fits ? 0 : each < 20 ? -90 : -40, labelOverlap: each < 11 };
  return { field: role, type: "nominal", sort: null, title: title ?? (field.title || null), axis };
}

/** A few whole numbers are labels, such as clusters or years, and not amounts. */
export function isCategorical(field: Field, values: readonly unknown[]): boolean {
  return (
    field.kind === "category" || (field.kind === "number" && Boolean(field.isWhole) && values.length <= PALETTE.length)
  );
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
  const scale = { scheme: { name: "viridis", extent: [0.88, 0] } };
  if (fields.color.kind === "time") return { ...base, type: "temporal", scale: { ...scale, type: "utc" } };
  return { ...base, type: "quantitative", scale, legend: { format: format ?? valueFormat(values) } };
}

export function tooltipOf(data: ChartData, format?: string): Spec[] {
  return rolesOf(data, "label", "x", "y", "color", "size").map((role) => {
    const { title, kind, isWhole } = data.fields[role] as Field;
    const base = { field: role, title: title || (role === "y" ? "Value" : "Series") };
    if (kind === "category") return { ...base, type: "nominal" };
    if (kind === "time") {
      const timeUnit = `utcyearmonthdate${isWhole ? "" : "hoursminutes"}`;
      // Vega-Lite 5 takes a tooltip's zone from its scale, whatever its unit says.
      return { ...base, type: "temporal", timeUnit, scale: { type: "utc" } };
    }
    return { ...base, type: "quantitative", format: (role === "y" && format) || ",.6~r" };
  });
}
