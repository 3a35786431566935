import { literalSyntax } from "../analysis/literals.js";
import { nameItems } from "../analysis/name-items.js";
import { resolveExpression } from "../analysis/resolve-expression.js";
import type { Scope } from "../analysis/scope.js";
import { aliased, call, resolved, type Syntax } from "../analysis/syntax.js";
import { KindlabError } from "../errors/kindlab-error.js";
import { labelOf } from "../functions/label.js";
import { makeCall } from "../functions/make-call.js";
import { INTEGER } from "../plan/data-type.js";
import { type Expression, isAggregate, literal } from "../plan/expression.js";
import { isFloating } from "../plan/type-traits.js";
import { findAll, mapChildren } from "../plan/walk-expression.js";
import { formatDouble } from "../values/format-double.js";
import { Column, columnSyntax, type LiteralInput } from "./column.js";
import type { DataFrame } from "./data-frame.js";

/** The columns of a pivot: each one's name, and the test for its rows. */
export type Pivot = readonly { readonly name: string; readonly test: Expression }[];

const MAX_VALUES = 10_000;

function columnOf(df: DataFrame, column: string, value: LiteralInput, name: string): Pivot[number] {
  const key = resolveExpression(columnSyntax(column), df.scope);
  const wanted: Syntax = { kind: "cast", child: literalSyntax(value), type: key.type, lenient: false };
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
export async function findPivot(df: DataFrame, column: string): Promise<Pivot> {
  const key = new Column(columnSyntax(column));
  const found = await df
    .select(key.alias("key"))
    .distinct()
    .orderBy("key")
    .selectExpr("CAST(key AS STRING)")
    .take(MAX_VALUES + 1);
  if (found.length <= MAX_VALUES) return found.map(([text]) => columnOf(df, column, text, String(text)));
  throw new KindlabError(
    "PIVOT_TOO_MANY_VALUES",
    `Column \`${column}\` has more than ${MAX_VALUES} values, and each would become a column.\nList the ones that you want: pivot(column, values).`,
  );
}

/** Each aggregate once for each of the pivot's columns. As in Spark, a cell with no rows is null, even for a count. */
export function pivotAggregates(list: readonly Syntax[], pivot: Pivot, scope: Scope): Syntax[] {
  const { settings } = scope;
  const items = nameItems(list, scope);
  const plain = items.find(({ expression }) => findAll(expression, isAggregate).length === 0);
  if (plain)
    throw new KindlabError(
      "PIVOT_VALUE_NOT_AGGREGATED",
      `A pivot needs aggregates, and \`${labelOf(plain.expression)}\` is not one.`,
    );

  return pivot.flatMap(({ name, test }) => {
    const restrict = (part: Expression): Expression =>
      isAggregate(part)
        ? Object.freeze({ ...part, filter: part.filter ? makeCall("and", [part.filter, test], settings) : test })
        : mapChildren(part, restrict);
    const rows = restrict(makeCall("count", [literal(1, INTEGER)], settings));
    const hasRows = call(">", resolved(rows), literalSyntax(0));
    return items.map(({ attribute, expression }) =>
      aliased(
        call("case", hasRows, resolved(restrict(expression))),
        items.length > 1 ? `${name}_${attribute.name}` : name,
      ),
    );
  });
}
