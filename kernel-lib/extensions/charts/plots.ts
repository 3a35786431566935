import { checkOptions } from "../../core/errors/check-options.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { isRecord } from "../../core/values/conform-value.js";
import type { Frame } from "../../frame/frame.js";
import { INSPECT } from "../../host/inspect.js";
import { Chart } from "./chart.js";
import { checkSizes } from "./compose.js";
import type { Draw } from "./encoding.js";
import { bars } from "./kinds/bars.js";
import { box } from "./kinds/box.js";
import { heatmap } from "./kinds/heatmap.js";
import { histogram } from "./kinds/histogram.js";
import { pie } from "./kinds/pie.js";
import { pointMap } from "./kinds/point-map.js";
import { scatter } from "./kinds/scatter.js";
import { series } from "./kinds/series.js";
import type {
  BarOptions,
  BoxOptions,
  ChartOptions,
  HeatmapOptions,
  HistogramOptions,
  LineOptions,
  MapOptions,
  PieOptions,
  ScatterOptions,
  SeriesOptions,
} from "./options.js";

// The names of the options that each kind of chart takes.
const COMMON = ["title", "width", "height", "format"];
const PANELS = [...COMMON, "facet", "columns"];
const AXES = [...PANELS, "x", "xTitle", "yTitle"];
const SERIES = [...AXES, "y", "color", "aggregate"];
const BAR = [...SERIES, "labels", "stack"];

function chartOf(kind: string, options: ChartOptions, known: readonly string[], prepare: () => Draw): Chart {
  if (!isRecord(options)) {
    throw invalidArgument('A chart takes its columns in an object, such as { x: "Store", y: "Total" }.');
  }
  checkSizes(checkOptions(options, known));
  return new Chart([{ kind, options, draw: prepare() }]);
}

/** The charts of a DataFrame. It comes from `df.plot`. */
export class Plots {
  readonly #frame: Frame;

  /** @internal */
  constructor(frame: Frame) {
    this.#frame = frame;
  }

  /**
   * Upright bars, in the DataFrame's order.
   *
   * @example
   * df.plot.bar({ x: "Store", y: "Total", labels: true });
   */
  bar(options: BarOptions): Chart {
    return chartOf("Bar chart", options, BAR, () => bars(this.#frame, options, "bar"));
  }

  /**
   * Level bars, which leave room for long names. `x` is still the category.
   *
   * @example
   * df.plot.barh({ x: "Country", y: "Revenue" });
   */
  barh(options: BarOptions): Chart {
    return chartOf("Bar chart", options, BAR, () => bars(this.#frame, options, "barh"));
  }

  /**
   * A dot on a stem for each category, with its value.
   *
   * @example
   * df.plot.lollipop({ x: "Feature", y: "Importance" });
   */
  lollipop(options: BarOptions): Chart {
    return chartOf("Lollipop chart", options, BAR, () => bars(this.#frame, options, "lollipop"));
  }

  /**
   * Shares of a whole. Beyond ten slices, the smallest are merged.
   *
   * @example
   * df.plot.pie({ x: "Segment", y: "Customers" });
   */
  pie(options: PieOptions): Chart {
    return chartOf("Pie chart", options, [...PANELS, "x", "y"], () => pie(this.#frame, options));
  }

  /**
   * A line, or one for each `color` or each of several `y`.
   *
   * @example
   * df.plot.line({ x: "Month", y: ["Actual", "Predicted"] });
   */
  line(options: LineOptions): Chart {
    return chartOf("Line chart", options, [...SERIES, "points"], () => series(this.#frame, options, "line"));
  }

  /**
   * A filled line. Several are stacked.
   *
   * @example
   * df.plot.area({ x: "Month", y: "Revenue", color: "Country" });
   */
  area(options: SeriesOptions): Chart {
    return chartOf("Area chart", options, SERIES, () => series(this.#frame, options, "area"));
  }

  /**
   * A dot for each row. Beyond 2,000 rows it draws a sample, and says so.
   *
   * @example
   * df.plot.scatter({ x: "Sales", y: "prediction", diagonal: true });
   */
  scatter(options: ScatterOptions): Chart {
    return chartOf("Scatter plot", options, [...AXES, "y", "color", "size", "diagonal", "log"], () =>
      scatter(this.#frame, options),
    );
  }

  /**
   * How many rows fall in each range of a number.
   *
   * @example
   * df.plot.hist({ x: "Sales", bins: 30 });
   */
  hist(options: HistogramOptions): Chart {
    return chartOf("Histogram", options, [...AXES, "color", "bins", "step"], () => histogram(this.#frame, options));
  }

  /**
   * The exact quartiles, with whiskers and outliers.
   *
   * @example
   * df.plot.box({ x: "DealSize", y: "Price" });
   */
  box(options: BoxOptions): Chart {
    return chartOf("Box plot", options, [...AXES, "y", "log"], () => box(this.#frame, options));
  }

  /**
   * A grid of two categories, shaded by a number.
   *
   * @example
   * df.plot.heatmap({ x: "Month", y: "Region", color: "Profit", aggregate: "sum" });
   */
  heatmap(options: HeatmapOptions): Chart {
    return chartOf("Heat map", options, [...AXES, "y", "color", "aggregate", "labels"], () =>
      heatmap(this.#frame, options),
    );
  }

  /**
   * A dot for each row, on a map of the countries that needs no network.
   *
   * @example
   * df.plot.map({ longitude: "Longitude", latitude: "Latitude", size: "Sales" });
   */
  map(options: MapOptions): Chart {
    return chartOf("Map", options, [...COMMON, "longitude", "latitude", "color", "size", "label"], () =>
      pointMap(this.#frame, options),
    );
  }

  /** The same as `hist`. */
  histogram(options: HistogramOptions): Chart {
    return this.hist(options);
  }

  /** @internal */
  toString(): string {
    const kinds = Object.getOwnPropertyNames(Plots.prototype).filter((name) => !(name in Object.prototype));
    return `<Plots: ${kinds.join(", ")}>`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}
