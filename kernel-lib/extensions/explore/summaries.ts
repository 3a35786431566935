import { isIntegral } from "../../core/plan/type-traits.js";
import type { Value } from "../../core/values/row.js";
import type { Column } from "../../frame/column/column.js";
import type { Frame } from "../../frame/frame.js";
import * as F from "../../frame/functions/index.js";
import * as verbs from "../../frame/verbs/index.js";
import type { TableColumn } from "./columns.js";
import { quietRows } from "./rows.js";

const BINS = 12;
const COMMONEST = 3;

export interface Summary {
  readonly rows: number;
  readonly nulls: number;
  /** The ends are as Spark prints them. NaN and infinity are in no bin. */
  readonly histogram?: { readonly least: string; readonly greatest: string; readonly counts: readonly number[] };
  readonly commonest?: readonly { readonly value: string; readonly count: number }[];
}

type Aggregates = (each: readonly Column[][]) => Promise<Value[][]>;

const hasHistogram = ({ kind }: TableColumn): boolean => kind === "number" || kind === "time";
export const hasCommonest = ({ kind }: TableColumn): boolean => kind === "text" || kind === "boolean";

/** The summaries of some columns: two queries for all their nulls and histograms, and one for each column of text. */
export async function summarise(
  frame: Frame,
  columns: readonly TableColumn[],
  signal: AbortSignal,
): Promise<Summary[]> {
  const aggregates: Aggregates = async (each) => {
    const all = each.flat();
    if (all.length === 0) return each.map(() => []);
    const [row] = await quietRows(verbs.aggAll(frame, all), signal);
    const values = [...row];
    return each.map(({ length }) => values.splice(0, length));
  };
  const figures = await aggregates(columns.map(figuresOf));
  const bins = await aggregates(columns.map((column, i) => binsOf(column, figures[i][2], figures[i][3])));
  const summaries: Summary[] = [];
  for (const [i, column] of columns.entries()) {
    const [rows, present, , , least, greatest] = figures[i];
    const counts = bins[i].map((below: number, bin) => below - (bins[i][bin - 1] ?? 0));
    summaries.push({
      rows,
      nulls: rows - present,
      histogram: counts.length > 0 ? { least, greatest, counts } : undefined,
      commonest: hasCommonest(column) ? await commonestOf(frame, column, signal) : undefined,
    });
  }
  return summaries;
}

/** A value's place along its histogram. */
function positionOf({ kind, type, term }: TableColumn): Column {
  if (type.kind === "date") return F.unix_date(term.value);
  if (kind === "time") return F.unix_micros(term.value.cast("timestamp"));
  return term.value.cast("double");
}

/** How many rows and values there are, then the ends of the histogram as positions and as text. */
function figuresOf(column: TableColumn): Column[] {
  const { value } = column.term;
  const counts = [F.count("*"), F.count(value)];
  if (!hasHistogram(column)) return counts;
  const position = positionOf(column);
  const finite = (of: Column): Column =>
    column.look.align === "fraction" ? F.when(F.abs(position).lt(Number.POSITIVE_INFINITY), of) : of;
  const positions = [F.min(finite(position)), F.max(finite(position))].map((end) => end.cast("double"));
  const texts = [F.min(finite(value)), F.max(finite(value))].map((end) => end.cast("string"));
  return [...counts, ...positions, ...texts];
}

/** For each bin, how many values are in it or before it. */
function binsOf(column: TableColumn, least: number | null, greatest: number): Column[] {
  if (!hasHistogram(column) || least === null) return [];
  const position = positionOf(column);
  const upTo = (edge: number): Column => F.count(F.when(position.between(least, edge), 1));
  return upperEdges(least, greatest, isIntegral(column.type) || column.type.kind === "date").map(upTo);
}

/** Whole values get bins of equal whole widths, or some bins would hold more values than others. */
function upperEdges(least: number, greatest: number, isWhole: boolean): number[] {
  if (least === greatest) return [greatest];
  const edges = (count: number, edge: (bin: number) => number): number[] =>
    Array.from({ length: count }, (_, bin) => (bin === count - 1 ? greatest : edge(bin + 1)));
  if (!isWhole) return edges(BINS, (bin) => least * (1 - bin / BINS) + greatest * (bin / BINS));
  const values = greatest - least + 1;
  // A last bin that is much narrower than the others would look like a fall.
  const shortfall = (width: number): number => Math.ceil(values / width) * width - values;
  const widths = [0, 1, 2, 3].map((fewer) => Math.ceil(values / (BINS - fewer)));
  const [width] = widths.sort((a, b) => shortfall(a) - shortfall(b));
  return edges(Math.ceil(values / width), (bin) => least + bin * width - 1);
}

async function commonestOf(frame: Frame, { term }: TableColumn, signal: AbortSignal): Promise<Summary["commonest"]> {
  const values = verbs.select(verbs.filter(frame, term.value.isNotNull()), term.value.alias("value"));
  const counted = verbs.countGroups(verbs.groupBy(values, "value"));
  const ordered = verbs.orderBy(counted, F.desc("count"), "value");
  const rows = await quietRows(verbs.limit(ordered, COMMONEST), signal);
  return rows.map(([value, count]) => ({ value: String(value), count }));
}
