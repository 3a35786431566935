import type { DataFrame } from "../../../api/data-frame.js";
import { groupRows } from "../../../api/grouped-data.js";
import { invalidArgument } from "../../../core/errors/kindlab-error.js";
import * as F from "../../../frame/functions/index.js";
import { type ChartData, chartData, counted, type Datum, type Field, rolesOf, valuesIn } from "../chart-data.js";
import { colorOf, continuous, type Draw, discrete, isCategorical, tooltipOf, valueFormat } from "../encoding.js";
import type { Aggregate, BarOptions, PieOptions } from "../options.js";
import { checkAggregate, fetchMerged, merge } from "../reduce-rows.js";
import { INK, PALETTE, type Spec } from "../theme.js";

const MAX_BARS = 100;
const ROWS: Field = { title: "Rows", kind: "number", isWhole: true };

/** A row for each bar. Of too many categories, the largest are kept. */
async function barRows(data: ChartData, how: Aggregate | undefined): Promise<Datum[]> {
  const { fields, notes } = data;
  const isShade = fields.color?.kind === "number" && !fields.color.isWhole;
  const keys = rolesOf(data, "x", "facet", ...(isShade ? [] : (["color"] as const)));
  let merged = merge(data, keys, isShade ? ["y", "color"] : ["y"], how ?? "sum").cache();
  const [categories] = await merged.agg(F.countDistinct("x")).first();
  if (categories > MAX_BARS) {
    const largest = groupRows(merged, "x")
      .agg(F.sum(F.abs("y")).alias("size"))
      .orderBy(F.desc("size"))
      .limit(MAX_BARS);
    merged = merged.join(largest, "x", "semi");
    notes.push(`The ${MAX_BARS} largest of ${counted(categories)} categories.`);
  }
  const rows = await fetchMerged(data, merged, fields.y && !how ? "sum" : undefined);
  fields.y ??= ROWS;
  return rows;
}

export function bars(df: DataFrame, options: BarOptions, shape: "bar" | "barh" | "lollipop"): Draw {
  const { x, y, color, facet, format, aggregate, stack = false } = options;
  checkAggregate(aggregate);
  const source = chartData(df, { columns: { x, y, color, facet }, required: ["x"], numbers: ["y"], categories: ["x"] });

  return async (fallback) => {
    const data = { ...source, fields: { ...source.fields }, notes: [] };
    const rows = await barRows(data, aggregate);
    const fields = data.fields as Required<ChartData["fields"]>;
    const count = valuesIn(rows, "x").length;
    const sharesPlaces = rows.length > count * Math.max(1, valuesIn(rows, "facet").length);
    const isGrouped = sharesPlaces && !stack && isCategorical(fields.color ?? ROWS, valuesIn(rows, "color"));
    const slots = count * (isGrouped ? valuesIn(rows, "color").length : 1);

    const isUpright = shape === "bar";
    const [along, across] = isUpright ? ["x", "y"] : ["y", "x"];
    const width = options.width ?? (facet ? 220 : isUpright ? Math.min(640, Math.max(300, slots * 70)) : 480);
    const height = isUpright ? undefined : Math.max(60, count * 10 + slots * 14);
    const position = {
      [along]: discrete("x", fields.x, rows, options.xTitle, isUpright ? width : undefined),
      [across]: { ...continuous("y", fields.y, rows, options.yTitle, format), stack: stack ? "zero" : null },
      ...(isGrouped && { [`${along}Offset`]: { field: "color", sort: null } }),
    };
    const paint = {
      color: { ...colorOf(data, rows, fallback, format), ...(color === x && { legend: null }) },
      tooltip: tooltipOf(data, format),
    };
    const marks: Spec[] =
      shape === "lollipop"
        ? [
            { mark: { type: "rule", strokeWidth: 2 }, encoding: { ...paint, x2: { datum: 0 } } },
            { mark: { type: "circle", size: 110, opacity: 1 }, encoding: paint },
          ]
        : [{ mark: { type: "bar" }, encoding: paint }];
    const hasLabels = (options.labels ?? shape === "lollipop") && !(stack && sharesPlaces);
    const labels = hasLabels ? valueLabels(rows, isUpright, shape === "lollipop" ? 10 : 5, format) : [];
    return { data, rows, width, height, view: { encoding: position, layer: [...marks, ...labels] } };
  };
}

/** Each value just beyond the end of its bar. */
function valueLabels(rows: readonly Datum[], isUpright: boolean, gap: number, format?: string): Spec[] {
  const text = `replace(format(datum.y, ${JSON.stringify(format ?? valueFormat(valuesIn(rows, "y")))}), /(\\d)G/, '$1B')`;
  return [1, -1].map((sign) => ({
    transform: [{ filter: `isValid(datum.y) && datum.y ${sign > 0 ? ">=" : "<"} 0` }, { calculate: text, as: "text" }],
    // A label below zero stands on the other side of the axis, where there is always room.
    mark: isUpright ? { type: "text", baseline: "bottom", dy: -gap } : { type: "text", align: "left", dx: gap },
    encoding: {
      text: { field: "text" },
      ...(sign < 0 && { [isUpright ? "y" : "x"]: { datum: 0, type: "quantitative" } }),
    },
  }));
}

const SMALLEST_LABELLED_SHARE = 0.025;

export function pie(df: DataFrame, { x, y, facet, format, width, height }: PieOptions): Draw {
  const source = chartData(df, {
    columns: { color: x, y, facet },
    required: ["color"],
    numbers: ["y"],
    categories: ["color"],
  });

  return async () => {
    const data: ChartData = { ...source, fields: { ...source.fields }, notes: [] };
    const sizes = merge(data, ["color"], ["y"], "sum").orderBy(F.desc("y"));
    const named = (await sizes.take(PALETTE.length + 1)).map((row) => row.color);
    let slices = data.df;
    if (named.length > PALETTE.length) {
      slices = slices.withColumn(
        "color",
        F.when(F.col("color").isin(named.slice(0, PALETTE.length - 1)), F.col("color")).otherwise("All others"),
      );
    }
    const rows = await fetchMerged(
      data,
      merge({ ...data, df: slices }, rolesOf(data, "color", "facet"), ["y"], "sum"),
      undefined,
    );
    if (rows.some((row) => row.y < 0))
      throw invalidArgument(`A pie cannot show the negative total in \`${y}\`. Use plot.bar.`);
    data.fields.y ??= ROWS;

    const totalOf = (panel: unknown): number => rows.reduce((sum, row) => sum + (row.facet === panel ? row.y : 0), 0);
    const labelled = rows.map((row, order) => {
      const share = row.y / totalOf(row.facet);
      return { ...row, order, text: share >= SMALLEST_LABELLED_SHARE ? `${(100 * share).toFixed(1)}%` : "" };
    });
    const size = Math.min(width ?? (facet ? 200 : 300), height ?? Number.POSITIVE_INFINITY);
    const radius = size / 2 - 32;
    const view = {
      encoding: { theta: { field: "y", type: "quantitative", stack: true }, order: { field: "order" } },
      layer: [
        {
          mark: { type: "arc", outerRadius: radius, stroke: "white" },
          encoding: { color: colorOf(data, rows, ""), tooltip: tooltipOf(data, format) },
        },
        { mark: { type: "text", radius: radius + 20, color: INK }, encoding: { text: { field: "text" } } },
      ],
    };
    return { data, rows: labelled, view, width: size, height: size };
  };
}
