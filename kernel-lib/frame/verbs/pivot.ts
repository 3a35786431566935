import { KindlabError, unsupported } from "../../core/errors/kindlab-error.js";
import type { DataType } from "../../core/plan/data-type.js";
import { isFloating } from "../../core/plan/type-traits.js";
import { formatDouble } from "../../core/values/format-double.js";
import type { Pivot } from "../../query/analysis/reshape.js";
import { resolveExpression } from "../../query/analysis/resolve-expression.js";
import { call, resolved, type Syntax } from "../../query/analysis/syntax.js";
import { Column, columnSyntax, type LiteralInput, valueFor } from "../column/column.js";
import { type Frame, scopeOf } from "../frame.js";
import { take } from "./actions.js";
import { select, selectExpr } from "./columns.js";
import type { Grouping } from "./group.js";
import { distinct } from "./rows.js";
import { orderBy } from "./sort.js";

const MAX_VALUES_SETTING = "spark.sql.pivotMaxValues";

export function checkCanPivot({ pivot, sets }: Grouping): void {
  if (pivot) throw new KindlabError("REPEATED_CLAUSE", "A grouping can be pivoted only once.");
  if (sets) throw unsupported("A pivot after a rollup, a cube or grouping sets");
}

export function pivotOn(grouping: Grouping, column: string, values: readonly LiteralInput[]): Grouping {
  const { frame } = grouping;
  const { type } = resolveExpression(columnSyntax(column), scopeOf(frame));
  const columns = values.map((value) => pivotColumn(frame, column, value, nameOf(value, type)));
  return pivoted(grouping, columns);
}

/** A pivot on every value that the column holds, in order. */
export async function pivotOnAll(
  grouping: Grouping,
  column: string,
  maxValues: number = Number(grouping.frame.sparkSession.conf.get(MAX_VALUES_SETTING, "10000")),
): Promise<Grouping> {
  const { frame } = grouping;
  const keys = select(frame, new Column(columnSyntax(column)).alias("key"));
  const sorted = orderBy(distinct(keys), "key");
  const found = await take(selectExpr(sorted, "CAST(key AS STRING)"), maxValues + 1);
  if (found.length > maxValues) {
    throw new KindlabError(
      "PIVOT_TOO_MANY_VALUES",
      `Column \`${column}\` has more than ${maxValues} values, and each would become a column.\nList the ones that you want: pivot(column, values). Or raise ${MAX_VALUES_SETTING}.`,
    );
  }
  const columns = found.map(([text]) => pivotColumn(frame, column, text, String(text)));
  return pivoted(grouping, columns);
}

/** As in Spark, a pivot keeps its keys whatever `spark.sql.retainGroupColumns` says. */
function pivoted({ frame, keys }: Grouping, pivot: Pivot): Grouping {
  return { kind: "Pivot", frame, keys, pivot, keepsKeys: true };
}

function pivotColumn(frame: Frame, column: string, value: LiteralInput, name: string): Pivot[number] {
  const scope = scopeOf(frame);
  const key = resolveExpression(columnSyntax(column), scope);
  const wanted: Syntax = { kind: "cast", child: valueFor(value, key.type).syntax, type: key.type, lenient: false };
  return { name, test: resolveExpression(call("<=>", resolved(key), wanted), scope) };
}

function nameOf(value: LiteralInput, type: DataType): string {
  if (typeof value === "number" && isFloating(type)) return formatDouble(value);
  if (!(value instanceof Date)) return String(value);
  const layout = type.kind === "date" ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss";
  return value.toISOString().slice(0, layout.length).replace("T", " ");
}
