/** What every chart takes. */
export interface ChartOptions {
  title?: string;
  /** In pixels, of the plot without its axes. With `facet`, of each panel. */
  width?: number;
  height?: number;
  /** Draws a small panel for each value of this column. */
  facet?: string;
  /** How many panels stand in a row. 3 unless given. */
  columns?: number;
  /** A d3 format for the values, such as "$,.0f" or ".1%". */
  format?: string;
}

export interface AxisOptions extends ChartOptions {
  /** The title of the axis of `x`. The column's name unless given. */
  xTitle?: string;
  /** The title of the axis of `y`. */
  yTitle?: string;
  /** Colours the marks by this column: a colour for each category, or a shade for each number. */
  color?: string;
}

export type Aggregate = "sum" | "mean" | "median" | "min" | "max" | "count";

export interface SeriesOptions extends AxisOptions {
  x: string;
  /** The column of values, or several to compare. */
  y: string | readonly string[];
  /** How to merge rows that share an `x`. Bars and areas sum, and lines take the mean. */
  aggregate?: Aggregate;
}

export interface LineOptions extends SeriesOptions {
  /** Marks each row with a dot. It is on for a short line. */
  points?: boolean;
}

/** `x` is the category and `y` the value, whichever way the bars point. Categories keep the DataFrame's order. */
export interface BarOptions extends Omit<SeriesOptions, "y"> {
  /** The column of values, or several to compare. Without it, rows are counted. */
  y?: string | readonly string[];
  /** Writes each value beside its bar. */
  labels?: boolean;
  /** Stacks the colours of one category, instead of setting them side by side. */
  stack?: boolean;
}

export interface PieOptions extends ChartOptions {
  /** The column that names the slices. */
  x: string;
  /** Their sizes. Without it, rows are counted. */
  y?: string;
}

export interface ScatterOptions extends AxisOptions {
  x: string;
  y: string;
  /** Sizes the dots by this column. */
  size?: string;
  /** Draws the line on which x equals y, to compare predictions with the truth. */
  diagonal?: boolean;
  /** Gives these axes a logarithmic scale. Values of 0 and below are then left out. */
  log?: "x" | "y" | "both";
}

export interface MapOptions extends Omit<ChartOptions, "facet" | "columns"> {
  longitude: string;
  latitude: string;
  color?: string;
  size?: string;
  /** A column that names each point in its tooltip. */
  label?: string;
}

export interface HistogramOptions extends AxisOptions {
  x: string;
  /** About how many bins: 20 unless given. Their edges are round numbers. */
  bins?: number;
  /** The exact width of a bin, in place of `bins`. */
  step?: number;
}

export interface BoxOptions extends Omit<AxisOptions, "color"> {
  /** The column of values, or several for a box each. */
  y: string | readonly string[];
  /** Draws a box for each value of this column. */
  x?: string;
  /** Gives the values a logarithmic scale. Those of 0 and below are then left out. */
  log?: boolean;
}

export interface HeatmapOptions extends AxisOptions {
  x: string;
  y: string;
  /** How to merge the `color` of rows that share a cell: the mean unless given. Without `color`, rows are counted. */
  aggregate?: Aggregate;
  /** Writes each value in its cell. It is on for a small grid. */
  labels?: boolean;
}
