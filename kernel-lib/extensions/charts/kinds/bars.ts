import type { Frame } from "../../../frame/frame.js";
import * as F from "../../../frame/functions/index.js";
import * as verbs from "../../../frame/verbs/index.js";
import {
  type ChartData,
  chartData,
  counted,
  type Datum,
  forDrawing,
  ROW_COUNT,
  type Role,
  rolesOf,
  valuesIn,
} from "../chart-data.js";
import { clamp, colorOf, continuous, type Draw, discrete, isCategorical, tooltipOf, valueFormat } from "../encoding.js";
import type { Aggregate, BarOptions } from "../options.js";
import { checkAggregate, fetchMerged, merge } from "../reduce-rows.js";
import { FULL_WIDTH, PANEL_SIZE, type Spec } from "../theme.js";

type Shape = "bar" | "barh" | "lollipop";

const MAX_BARS = 100;

export function bars(frame: Frame, options: BarOptions, shape: Shape): Draw {
  const { x, y, color, facet, format, aggregate, stack = false } = options;
  checkAggregate(aggregate);
  const source = chartData(frame, {
    columns: { x, y, color, facet },
    required: ["x"],
    numbers: ["y"],
    categories: ["x"],
  });

  return async (fallback) => {
    const data = forDrawing(source);
    const rows = await barRows(data, aggregate);
    const fields = data.fields as Required<ChartData["fields"]>;
    const categoryCount = valuesIn(rows, "x").length;
    const panelCount = Math.max(1, valuesIn(rows, "facet").length);
    const colors = valuesIn(rows, "color");
    const hasSeveralPerCategory = rows.length > categoryCount * panelCount;
    const isGrouped = hasSeveralPerCategory && !stack && isCategorical(fields.color ?? ROW_COUNT, colors);
    const barCount = isGrouped ? categoryCount * colors.length : categoryCount;

    const isUpright = shape === "bar";
    const categoryAxis = isUpright ? "x" : "y";
    const valueAxis = isUpright ? "y" : "x";
    const width = options.width ?? (facet ? PANEL_SIZE.width : widthFor(barCount, isUpright));
    const height = isUpright ? undefined : Math.max(60, categoryCount * 10 + barCount * 14);
    const position: Spec = {
      [categoryAxis]: discrete("x", fields.x, rows, options.xTitle, isUpright ? width : undefined),
      [valueAxis]: { ...continuous("y", fields.y, rows, options.yTitle, format), stack: stack ? "zero" : null },
    };
    if (isGrouped) position[`${categoryAxis}Offset`] = { field: "color", sort: null };

    const fill = colorOf(data, rows, fallback, format);
    // The axis names the colours already.
    if (color === x) fill.legend = null;
    const layer = marksOf(shape, { color: fill, tooltip: tooltipOf(data, format) });
    const wantsLabels = options.labels ?? shape === "lollipop";
    const isStacked = stack && hasSeveralPerCategory;
    if (wantsLabels && !isStacked) layer.push(...valueLabels(rows, shape, format));
    return { data, rows, width, height, view: { encoding: position, layer } };
  };
}

/** A row for each bar. Of too many categories, the largest are kept. */
async function barRows(data: ChartData, how: Aggregate | undefined): Promise<Datum[]> {
  const { fields, notes } = data;
  // A colour that is an amount shades each bar, instead of telling bars apart.
  const isShade = fields.color?.kind === "number" && !fields.color.isWhole;
  const keys = isShade ? rolesOf(data, "x", "facet") : rolesOf(data, "x", "facet", "color");
  const values: Role[] = isShade ? ["y", "color"] : ["y"];
  let merged = verbs.cache(merge(data, keys, values, how ?? "sum"));
  const [categoryCount] = await verbs.first(verbs.aggAll(merged, F.countDistinct("x")));
  if (categoryCount > MAX_BARS) {
    const sizes = verbs.agg(verbs.groupRows(merged, "x"), F.sum(F.abs("y")).alias("size"));
    const largest = verbs.limit(verbs.orderBy(sizes, F.desc("size")), MAX_BARS);
    merged = verbs.join(merged, largest, "x", "semi");
    notes.push(`The ${MAX_BARS} largest of ${counted(categoryCount)} categories.`);
  }
  const rows = await fetchMerged(data, merged, fields.y && !how ? "sum" : undefined);
  fields.y ??= ROW_COUNT;
  return rows;
}

function widthFor(barCount: number, isUpright: boolean): number {
  return isUpright ? clamp(barCount * 70, 300, FULL_WIDTH) : 480;
}

function marksOf(shape: Shape, paint: Spec): Spec[] {
  if (shape !== "lollipop") return [{ mark: { type: "bar" }, encoding: paint }];
  return [
    { mark: { type: "rule", strokeWidth: 2 }, encoding: { ...paint, x2: { datum: 0 } } },
    { mark: { type: "circle", size: 110, opacity: 1 }, encoding: paint },
  ];
}

/** Each value just beyond the end of its bar. */
function valueLabels(rows: readonly Datum[], shape: Shape, format?: string): Spec[] {
  const isUpright = shape === "bar";
  const gap = shape === "lollipop" ? 10 : 5;
  const pattern = JSON.stringify(format ?? valueFormat(valuesIn(rows, "y")));
  // d3 writes a billion as G.
  const text = `replace(format(datum.y, ${pattern}), /(\\d)G/, '$1B')`;
  const labelsWhere = (test: string, position: Spec): Spec => ({
    transform: [{ filter: `isValid(datum.y) && ${test}` }, { calculate: text, as: "text" }],
    mark: isUpright ? { type: "text", baseline: "bottom", dy: -gap } : { type: "text", align: "left", dx: gap },
    encoding: { text: { field: "text" }, ...position },
  });
  // A label below zero stands on the other side of the axis, where there is always room.
  const valueAxis = isUpright ? "y" : "x";
  const atZero = { [valueAxis]: { datum: 0, type: "quantitative" } };
  return [labelsWhere("datum.y >= 0", {}), labelsWhere("datum.y < 0", atZero)];
}
