import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { Metadata, StructType } from "../../core/plan/data-type.js";
import { parseSchema } from "../../core/tokens/parse-type.js";
import { describeValue } from "../../core/values/conform-value.js";
import * as editing from "../../query/analysis/edit-columns.js";
import { isSameName } from "../../query/analysis/scope.js";
import * as projection from "../../query/analysis/select.js";
import type { Syntax } from "../../query/analysis/syntax.js";
import { parseExpression } from "../../query/sql/parse-expression.js";
import { Column, type ColumnList, checkName, columnSyntax, syntaxList } from "../column/column.js";
import { columnAdvice } from "../column/column-mistakes.js";
import { entriesOf } from "../column/keyword-arguments.js";
import { columnNames, type Frame, withPlan } from "../frame.js";
import { lit } from "../functions/basics.js";
import { col, columnNamed } from "./find-column.js";

export function select(frame: Frame, ...columns: ColumnList): Frame {
  return withPlan(frame, projection.select(frame.plan, syntaxList(columns), frame.sparkSession.settings));
}

export function selectExpr(frame: Frame, ...expressions: (string | readonly string[])[]): Frame {
  const items = expressions.flat().map((text) => parseExpression(text));
  return withPlan(frame, projection.select(frame.plan, items, frame.sparkSession.settings));
}

export function withColumn(frame: Frame, name: string, column: Column): Frame {
  return withColumns(frame, { [checkName(name)]: column });
}

export function withColumns(frame: Frame, columns: Record<string, Column> | ReadonlyMap<string, Column>): Frame {
  const items = entriesOf(columns).map(([name, column]): [string, Syntax] => [name, newColumnSyntax(name, column)]);
  return withPlan(frame, editing.withColumns(frame.plan, items, frame.sparkSession.settings));
}

/** Refuses a string, which could be meant as a name or as a value. */
function newColumnSyntax(name: string, column: unknown): Syntax {
  if (column instanceof Column) return column.syntax;
  const isPlainValue = column !== undefined && typeof column !== "boolean";
  const advice = isPlainValue ? "" : `\n${columnAdvice(column)}`;
  throw new KindlabError(
    "NOT_COLUMN",
    `Column \`${name}\` needs a Column, not ${describeValue(column)}. Use F.col() or F.lit().${advice}`,
  );
}

export function withMetadata(frame: Frame, name: string, metadata: Metadata): Frame {
  return withColumn(frame, name, col(frame, name).alias(name, { metadata }));
}

export function withColumnRenamed(frame: Frame, existing: string, name: string): Frame {
  checkName(existing);
  return renamed(frame, (old) => (isSameName(old, existing) ? checkName(name) : old));
}

export function withColumnsRenamed(frame: Frame, names: Record<string, string> | ReadonlyMap<string, string>): Frame {
  let result = frame;
  for (const [existing, name] of entriesOf(names)) result = withColumnRenamed(result, existing, name);
  return result;
}

/** Renames every column, by position. */
export function toDF(frame: Frame, ...names: (string | readonly string[])[]): Frame {
  const all = names.flat().map(checkName);
  if (all.length === 0) return frame;
  const width = frame.plan.output.length;
  if (all.length !== width) {
    throw new KindlabError("ASSIGNMENT_ARITY_MISMATCH", `toDF was given ${all.length} names for ${width} columns.`);
  }
  return renamed(frame, (_, position) => all[position]);
}

function renamed(frame: Frame, newName: (old: string, position: number) => string): Frame {
  return withPlan(frame, editing.renameColumns(frame.plan, newName, frame.sparkSession.settings));
}

export function drop(frame: Frame, ...columns: ColumnList): Frame {
  const targets = columns.flat().map((column) => (typeof column === "string" ? column : columnSyntax(column)));
  return withPlan(frame, editing.dropColumns(frame.plan, targets, frame.sparkSession.settings));
}

/** The schema's columns, found by name and cast. A nullable one that the frame lacks is null. */
export function toSchema(frame: Frame, schema: StructType | string): Frame {
  const { fields } = typeof schema === "string" ? parseSchema(schema) : schema;
  const present = columnNames(frame);
  const columns = fields.map(({ name, dataType, nullable }) => {
    const isNull = nullable && !present.some((it) => isSameName(it, name));
    const column = isNull ? lit(null) : columnNamed(frame, name);
    return column.cast(dataType).alias(name);
  });
  return select(frame, columns);
}

export function alias(frame: Frame, name: string): Frame {
  return withPlan(frame, projection.alias(frame.plan, checkName(name)));
}
