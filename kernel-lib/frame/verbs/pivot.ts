import type { DataFrame } from "../../api/data-frame.js";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import { isFloating } from "../../core/plan/type-traits.js";
import { formatDouble } from "../../core/values/format-double.js";
import type { Pivot } from "../../query/analysis/reshape.js";
import { resolveExpression } from "../../query/analysis/resolve-expression.js";
import { call, resolved, type Syntax } from "../../query/analysis/syntax.js";
import { Column, columnSyntax, type LiteralInput, valueFor } from "../column/column.js";

const MAX_VALUES_SETTING = "spark.sql.pivotMaxValues";

/** The most values that a pivot may find for itself. */
export const pivotLimit = (df: DataFrame): number => Number(df.sparkSession.conf.get(MAX_VALUES_SETTING, "10000"));

function columnOf(df: DataFrame, column: string, value: LiteralInput, name: string): Pivot[number] {
  const key = resolveExpression(columnSyntax(column), df.scope);
  const wanted: Syntax = { kind: "cast", child: valueFor(value, key.type).syntax, type: key.type, lenient: false };
  return { name, test: resolveExpression(call("<=>", resolved(key), wanted), df.scope) };
}

export function pivotOn(df: DataFrame, column: string, values: readonly LiteralInput[]): Pivot {
  const { type } = resolveExpression(columnSyntax(column), df.scope);
  const nameOf = (value: LiteralInput): string => {
    if (typeof value === "number" && isFloating(type)) return formatDouble(value);
    if (!(value instanceof Date)) return String(value);
    return value
      .toISOString()
      .slice(0, type.kind === "date" ? 10 : 19)
      .replace("T", " ");
  };
  return values.map((value) => columnOf(df, column, value, nameOf(value)));
}

/** A pivot on every value that the column holds, in order. */
export async function findPivot(df: DataFrame, column: string, limit: number): Promise<Pivot> {
  const key = new Column(columnSyntax(column));
  const found = await df
    .select(key.alias("key"))
    .distinct()
    .orderBy("key")
    .selectExpr("CAST(key AS STRING)")
    .take(limit + 1);
  if (found.length <= limit) return found.map(([text]) => columnOf(df, column, text, String(text)));
  throw new KindlabError(
    "PIVOT_TOO_MANY_VALUES",
    `Column \`${column}\` has more than ${limit} values, and each would become a column.\nList the ones that you want: pivot(column, values). Or raise ${MAX_VALUES_SETTING}.`,
  );
}
