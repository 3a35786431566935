import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { valuesIn } from "./chart-data.js";
import { byNameOrNumber, type Draw, type Drawing } from "./encoding.js";
import type { ChartOptions } from "./options.js";
import { unreserved } from "./reserved-words.js";
import { PALETTE, type Spec, THEME } from "./theme.js";

/** One call of `df.plot`. */
export interface Layer {
  /** Such as "Bar chart". */
  readonly kind: string;
  readonly options: ChartOptions;
  readonly draw: Draw;
}

export const SCHEMA = "https://vega.github.io/schema/vega-lite/v5.json";
const MAX_PANELS = 60;
const MAX_PIXELS = 10_000;

export function checkSizes(options: ChartOptions): void {
  for (const name of ["width", "height", "columns"] as const) {
    const value = options[name];
    if (value !== undefined && !(value >= 1 && value <= MAX_PIXELS))
      throw invalidArgument(`\`${name}\` must be from 1 to ${MAX_PIXELS}, not ${value}.`);
  }
}

/** The whole specification. The first layer gives the title, the size and the axes. */
export async function compose(layers: readonly Layer[]): Promise<Spec> {
  const drawings: Drawing[] = [];
  for (const [i, { draw }] of layers.entries()) drawings.push(await draw(PALETTE[i % PALETTE.length]));
  const [{ kind, options }] = layers;
  const [first] = drawings;
  const { fields } = first.data;

  const notes = drawings.flatMap(({ data, rows }) => (rows.length ? data.notes : ["There are no rows to draw."]));
  const subject = [fields.y?.title, (fields.x ?? fields.color)?.title].filter(Boolean).join(" by ");
  const text = options.title ?? subject;
  const size = {
    width: options.width ?? first.width ?? (fields.facet ? 220 : 560),
    height: options.height ?? first.height ?? (fields.facet ? 160 : 300),
  };
  const description = [`${kind}: ${text}.`, ...notes].join(" ");
  const frame = {
    $schema: SCHEMA,
    description,
    title: { text: unreserved(text), ...(notes.length > 0 && { subtitle: notes }) },
    config: THEME,
  };

  if (drawings.length > 1) {
    const layer = drawings.map(({ rows, view }) => ({ data: { values: rows }, ...withAxesOf(first.view, view) }));
    return { ...frame, ...size, layer };
  }
  if (!fields.facet) return { ...frame, ...size, data: { values: first.rows }, ...first.view };
  const panels = valuesIn(first.rows, "facet");
  if (panels.length > MAX_PANELS) {
    throw new KindlabError(
      "CHART_TOO_LARGE",
      `\`${options.facet}\` has ${panels.length} values, and a chart has at most ${MAX_PANELS} panels. Filter the rows first.`,
    );
  }
  const facet = { field: "facet", type: "nominal", title: null, sort: panels.toSorted(byNameOrNumber) };
  return {
    ...frame,
    data: { values: first.rows },
    facet,
    columns: options.columns ?? 3,
    spec: { ...size, ...first.view },
  };
}

/** Vega-Lite would otherwise join the layers' titles with commas. */
function withAxesOf(base: Spec, view: Spec): Spec {
  const [from, own] = [base.encoding, view.encoding] as (Record<string, Spec | undefined> | undefined)[];
  const axes = ["x", "y"].flatMap((name) =>
    from?.[name] && own?.[name]
      ? [[name, { ...own[name], title: from[name].title, axis: from[name].axis, scale: from[name].scale }]]
      : [],
  );
  return own ? { ...view, encoding: { ...own, ...Object.fromEntries(axes) } } : view;
}
