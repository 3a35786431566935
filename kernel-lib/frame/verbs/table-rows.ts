import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { DOUBLE, STRING, StructField, StructType, VOID } from "../../core/plan/data-type.js";
import { describeValue, isRecord } from "../../core/values/conform-value.js";
import { inferType } from "../../core/values/infer-type.js";
import { isRow, namesOfRow } from "../../core/values/row.js";
import { cellFormatter } from "../../runtime/display/number-format.js";

/**
 * An array of objects as rows with a schema. A table is only read, so it takes what `createDataFrame` refuses: no rows,
 * a column of nulls, or one that mixes words with numbers. With no rows, the columns are those `named`.
 */
export function tableRows(data: unknown, named: readonly string[]): { rows: unknown[][]; schema: StructType } {
  if (!Array.isArray(data)) {
    const advice = data instanceof Promise ? " Put `await` before it." : "";
    throw invalidArgument(`table needs a DataFrame or an array of objects, not ${describeValue(data)}.${advice}`);
  }
  const records = Array.from(data, recordOf);
  const names = records.length > 0 ? [...new Set(records.flatMap((record) => [...record.keys()]))] : named;
  const columns = names.map((name) => oneKind(records.map((record) => record.get(name) ?? null)));
  const fields = names.map((name, i) => {
    const type = inferType(columns[i], name);
    return new StructField(name, type === VOID ? DOUBLE : type);
  });
  if (fields.length === 0) fields.push(new StructField("", STRING));
  const rows = records.map((_, row) => fields.map((_field, i) => columns[i]?.[row] ?? null));
  return { rows, schema: new StructType(fields) };
}

function recordOf(item: unknown, i: number): Map<string, unknown> {
  if (isRow(item)) return new Map(namesOfRow(item).map((name, at) => [name, item[at]]));
  if (isRecord(item)) return new Map(Object.entries(item));
  throw invalidArgument(`Row ${i + 1} of the table is ${describeValue(item)}. Give objects, as in [{ Total: 1 }].`);
}

/** Where words stand among numbers or booleans, all become text. */
function oneKind(values: readonly unknown[]): readonly unknown[] {
  if (!values.some((value) => typeof value === "string")) return values;
  return values.map((value) => {
    if (typeof value === "boolean" || typeof value === "bigint") return String(value);
    if (typeof value !== "number") return value;
    return cellFormatter({ name: "", type: "double", align: "fraction" }, [String(value)])(String(value));
  });
}
