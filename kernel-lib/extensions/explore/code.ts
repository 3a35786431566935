import type { TableColumn } from "./columns.js";
import type { TableState } from "./state.js";
import { conditionsOf, sortKeysOf } from "./steps.js";

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

/** The code for the rows in view. `source` is the code of the whole table, where that is known. */
export function rowsCode(source: string | undefined, state: TableState, columns: readonly TableColumn[]): string {
  const keys = sortKeysOf(state, columns).map(({ code }) => code);
  const sort = keys.length > 0 ? [`orderBy(${keys.join(", ")})`] : [];
  return chain(source, [...filterCalls(state, columns), ...sort]);
}

/** The code for a chart of the chosen columns, over the filtered rows. */
export function chartCode(
  source: string | undefined,
  state: TableState,
  columns: readonly TableColumn[],
): string | undefined {
  const chosen = [...new Set([state.chart.x, state.chart.y])].flatMap((i) => (i === undefined ? [] : [columns[i]]));
  if (chosen.length === 0) return undefined;
  const [kind, options] = chosen.length === 1 ? chartOfOne(chosen[0]) : chartOfTwo(chosen[0], chosen[1]);
  const written = Object.entries(options).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  return chain(source, [...filterCalls(state, columns), `plot.${kind}({ ${written.join(", ")} })`]);
}

type ChartCall = [kind: string, options: Record<string, string>];

function chartOfOne({ kind, name }: TableColumn): ChartCall {
  return [kind === "number" ? "hist" : "bar", { x: name }];
}

function chartOfTwo(x: TableColumn, y: TableColumn): ChartCall {
  if (y.kind !== "number" && x.kind === "number") return chartOfTwo(y, x);
  if (y.kind !== "number") return ["bar", { x: x.name, color: y.name }];
  if (x.kind === "number") return ["scatter", { x: x.name, y: y.name }];
  return [x.kind === "time" ? "line" : "bar", { x: x.name, y: y.name, aggregate: "mean" }];
}

function filterCalls(state: TableState, columns: readonly TableColumn[]): string[] {
  const filters = conditionsOf(state, columns).map(({ code }) => `filter(${code})`);
  if (columns.every(({ name, look }) => name === look.name)) return filters;
  return [`toDF(${columns.map(({ name }) => JSON.stringify(name)).join(", ")})`, ...filters];
}

function chain(source: string | undefined, calls: readonly string[]): string {
  const lines = calls.some((call) => call.includes("F.")) ? ['import { F } from "kindlab";', ""] : [];
  const isVariable = source !== undefined && IDENTIFIER.test(source);
  if (source === undefined) lines.push("// `shown` stands for this table's DataFrame.");
  else if (!isVariable) lines.push(`const shown = ${source};`);
  lines.push(isVariable ? source : "shown", ...calls.map((call) => `  .${call}`));
  return lines.join("\n");
}
