import { literalSyntax } from "../../query/analysis/literals.js";
import { nameItems } from "../../query/analysis/name-items.js";
import * as reshape from "../../query/analysis/reshape.js";
import { call } from "../../query/analysis/syntax.js";
import { Column, type ColumnOrName, checkName, columnSyntax, syntaxList } from "../column/column.js";
import { namedArguments } from "../column/keyword-arguments.js";
import { columnNames, type Frame, scopeOf, withPlan } from "../frame.js";
import { first } from "../functions/aggregates.js";
import { toDF } from "./columns.js";
import { columnFor } from "./find-column.js";
import { agg, groupRows } from "./group.js";
import { pivotOnAll } from "./pivot.js";
import { filter } from "./rows.js";
import { orderBy } from "./sort.js";

const MAX_TRANSPOSED_ROWS = 10_000;

type Columns = ColumnOrName | readonly ColumnOrName[];

interface UnpivotOptions {
  ids: Columns;
  values?: Columns | null;
  variableColumnName: string;
  valueColumnName: string;
}

/** `ids, values, variableColumnName, valueColumnName`, in that order or by name. */
export type UnpivotArguments = (Columns | null | Partial<UnpivotOptions>)[];

export function unpivot(frame: Frame, ...args: UnpivotArguments): Frame {
  const scope = scopeOf(frame);
  const given = namedArguments<UnpivotOptions>(args, ["ids", "values", "variableColumnName", "valueColumnName"]);
  const ids = nameItems(syntaxList([given.ids]), scope);
  const idExpressions = ids.map(({ expression }) => expression);
  const values = given.values
    ? nameItems(syntaxList([given.values]), scope)
    : reshape.otherColumns(frame.plan, idExpressions);
  const groups = values.map(({ attribute, expression }) => ({ name: attribute.name, values: [expression] }));
  const variableName = checkName(given.variableColumnName);
  const valueNames = [checkName(given.valueColumnName)];
  return withPlan(frame, reshape.unpivot({ ids, groups, variableName, valueNames }, scope));
}

/** Unpivots every column but `index`, and pivots on that. The rows come in the order that the columns had. */
export async function transpose(
  frame: Frame,
  index: ColumnOrName = columnFor(frame, frame.plan.output[0]),
): Promise<Frame> {
  const cells = toDF(unpivot(frame, index, null, "key", "value"), "index", "key", "value");
  const byKey = groupRows(filter(cells, "index IS NOT NULL"), "key");
  const transposed = agg(await pivotOnAll(byKey, "index", MAX_TRANSPOSED_ROWS), first("value"));

  const indexName = nameItems(syntaxList([index]), scopeOf(frame))[0].attribute.name;
  const keys = columnNames(frame).filter((name) => name !== indexName);
  return orderBy(transposed, new Column(call("array_position", literalSyntax(keys), columnSyntax("key"))));
}
