import { type DataType, StructField, StructType } from "../../../core/plan/data-type.js";
import type { Settings } from "../../../core/plan/expression.js";
import type { Plan } from "../../../core/plan/plan.js";
import { select } from "../../../query/analysis/select.js";
import { aliased } from "../../../query/analysis/syntax.js";
import { canCast } from "../../../query/functions/coercion/cast-rules.js";
import { commonType } from "../../../query/functions/coercion/common-type.js";
import { notifyOnce } from "../../../runtime/display/notice.js";
import { columnOf } from "../../build-plan.js";
import { keyOf } from "./spark-schema.js";

// Spark refuses to read a BIGINT as a DOUBLE, or to merge it with an INT. Released programs do both, so a column whose
// type SQL would widen is still read, with a warning.

function widens(from: DataType, to: DataType, settings: Settings): boolean {
  if (from.equals(to) || from.kind === "string") return false;
  return commonType([from, to], settings)?.equals(to) === true && canCast(from, to, "ansi");
}

/** Each column of `narrow` whose type widens to its type in `wide`, as a pair of its two fields. */
export function widenedFields(narrow: StructType, wide: StructType, settings: Settings): [StructField, StructField][] {
  const wideFields = new Map(wide.fields.map((field) => [keyOf(field), field]));
  return narrow.fields.flatMap((field): [StructField, StructField][] => {
    const other = wideFields.get(keyOf(field));
    return other && widens(field.dataType, other.dataType, settings) ? [[field, other]] : [];
  });
}

/** The schema with the types of these fields in the place of its own. */
export function withTypesOf(schema: StructType, fields: readonly StructField[]): StructType {
  const types = new Map(fields.map((field) => [keyOf(field), field.dataType]));
  return new StructType(
    schema.fields.map((it) => new StructField(it.name, types.get(keyOf(it)) ?? it.dataType, it.nullable, it.metadata)),
  );
}

export function warnOfWidening(pairs: readonly [StructField, StructField][]): void {
  const changes = pairs.map(([from, to]) => `\`${from.name}\` from ${from.dataType.sql} to ${to.dataType.sql}`);
  notifyOnce({
    level: "warning",
    message: `Reading the Parquet files widens ${changes.join(", ")}, which Spark refuses. For Spark, read each type apart and cast it.`,
  });
}

/** A scan's columns as the schema's types, and then its positions. */
export function castTo(schema: StructType, scan: Plan, settings: Settings): Plan {
  const list = scan.output.map((column, i) => {
    const type = schema.fields[i]?.dataType ?? column.type;
    if (type.equals(column.type)) return columnOf(column);
    return aliased({ kind: "cast", child: columnOf(column), type, lenient: false }, column.name);
  });
  return select(scan, list, settings);
}
