import type { DataFrame } from "../../api/data-frame.js";
import { GroupedData } from "../../api/grouped-data.js";
import type { StructType } from "../../core/plan/data-type.js";
import type { Plan } from "../../core/plan/plan.js";
import { parseSchema } from "../../core/tokens/parse-type.js";
import { literalSyntax } from "../../query/analysis/literals.js";
import { nameItems } from "../../query/analysis/name-items.js";
import { otherColumns, unpivot } from "../../query/analysis/reshape.js";
import { isSameName } from "../../query/analysis/scope.js";
import type { Syntax } from "../../query/analysis/syntax.js";
import { call } from "../../query/analysis/syntax.js";
import { javaRegex } from "../../query/functions/java/java-regex.js";
import type { ColumnOrName } from "../column/column.js";
import { Column, checkName, columnSyntax, syntaxList } from "../column/column.js";
import { namedArguments } from "../column/keyword-arguments.js";
import { first } from "../functions/aggregates.js";
import { lit } from "../functions/basics.js";
import { attributeOf, columnFor } from "./find-column.js";
import { findPivot } from "./pivot.js";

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

export function unpivotPlan({ plan, scope }: DataFrame, args: UnpivotArguments): Plan {
  const given = namedArguments<UnpivotOptions>(args, ["ids", "values", "variableColumnName", "valueColumnName"]);
  const ids = nameItems(syntaxList([given.ids]), scope);
  const values = given.values
    ? nameItems(syntaxList([given.values]), scope)
    : otherColumns(
        plan,
        ids.map((it) => it.expression),
      );
  const groups = values.map(({ attribute, expression }) => ({ name: attribute.name, values: [expression] }));
  return unpivot(
    { ids, groups, variableName: checkName(given.variableColumnName), valueNames: [checkName(given.valueColumnName)] },
    scope,
  );
}

export async function transpose(
  df: DataFrame,
  index: ColumnOrName = columnFor(df, df.plan.output[0]),
): Promise<DataFrame> {
  const long = df.unpivot(index, null, "key", "value").toDF("index", "key", "value").filter("index IS NOT NULL");
  const pivot = await findPivot(long, "index", MAX_TRANSPOSED_ROWS);
  const wide = new GroupedData(long, syntaxList(["key"]), { pivot }).agg(first("value"));
  const { name } = nameItems(syntaxList([index]), df.scope)[0].attribute;
  const place = call("array_position", literalSyntax(df.columns.filter((it) => it !== name)), columnSyntax("key"));
  return wide.orderBy(new Column(place));
}

export function matchingColumns(pattern: string): Syntax {
  const [, regex] = /^`(.+)`$/s.exec(pattern) ?? [];
  return regex
    ? { kind: "star", parts: [], pattern: new RegExp(`^(?:${javaRegex(regex).source})$`, "iu") }
    : columnSyntax(pattern);
}

export function columnsOfSchema(df: DataFrame, schema: StructType | string): Column[] {
  return (typeof schema === "string" ? parseSchema(schema) : schema).fields.map(({ name, dataType, nullable }) => {
    const isMissing = nullable && !df.columns.some((it) => isSameName(it, name));
    return (isMissing ? lit(null) : columnFor(df, attributeOf(df, name))).cast(dataType).alias(name);
  });
}
