import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { valuesIn } from "./chart-data.js";
import { byNameOrNumber, type Draw, type Drawing } from "./encoding.js";
import type { ChartOptions } from "./options.js";
import { unreserved } from "./reserved-words.js";
import { CHART_SIZE, PALETTE, PANEL_SIZE, type Spec, THEME } from "./theme.js";

/** One call of `df.plot`. */
export interface Layer {
  /** Such as "Bar chart". */
  readonly kind: string;
  readonly options: ChartOptions;
  readonly draw: Draw;
}

export const SCHEMA = "https://vega.github.io/schema/vega-lite/v5.json";
const MAX_PANELS = 60;
const PANELS_IN_ROW = 3;
const MAX_PIXELS = 10_000;

export function checkSizes(options: ChartOptions): void {
  for (const name of ["width", "height", "columns"] as const) {
    const value = options[name];
    if (value !== undefined && !(value >= 1 && value <= MAX_PIXELS)) {
      throw invalidArgument(`\`${name}\` must be from 1 to ${MAX_PIXELS}, not ${value}.`);
    }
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
  const usual = fields.facet ? PANEL_SIZE : CHART_SIZE;
  const size = {
    width: options.width ?? first.width ?? usual.width,
    height: options.height ?? first.height ?? usual.height,
  };
  const description = [`${kind}: ${text}.`, ...notes].join(" ");
  const title: Spec = { text: unreserved(text) };
  if (notes.length > 0) title.subtitle = notes;
  const heading = { $schema: SCHEMA, description, title, config: THEME };

  if (drawings.length > 1) {
    const layer = drawings.map(({ rows, view }) => ({ data: { values: rows }, ...withAxesOf(first.view, view) }));
    return { ...heading, ...size, layer };
  }
  if (!fields.facet) return { ...heading, ...size, data: { values: first.rows }, ...first.view };
  const panels = valuesIn(first.rows, "facet");
  if (panels.length > MAX_PANELS) {
    throw new KindlabError(
      "CHART_TOO_LARGE",
      `\`${options.facet}\` has ${panels.length} values, and a chart has at most ${MAX_PANELS} panels. Filter the rows first.`,
    );
  }
  const facet = { field: "facet", type: "nominal", title: null, sort: panels.toSorted(byNameOrNumber) };
  return {
    ...heading,
    data: { values: first.rows },
    facet,
    columns: options.columns ?? PANELS_IN_ROW,
    spec: { ...size, ...first.view },
  };
}

type Encoding = Record<string, Spec | undefined>;

/** Vega-Lite would otherwise join the layers' titles with commas. */
function withAxesOf(base: Spec, view: Spec): Spec {
  if (!view.encoding) return view;
  const baseEncoding = base.encoding as Encoding | undefined;
  const encoding = { ...(view.encoding as Encoding) };
  for (const channel of ["x", "y"]) {
    const shared = baseEncoding?.[channel];
    const own = encoding[channel];
    if (shared && own) encoding[channel] = { ...own, title: shared.title, axis: shared.axis, scale: shared.scale };
  }
  return { ...view, encoding };
}
