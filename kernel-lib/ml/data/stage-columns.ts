import type { DataFrame } from "../../api/data-frame.js";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { Attribute } from "../../core/plan/attribute.js";
import type { ColumnBatch, ColumnData } from "../../core/plan/column-batch.js";
import { type DataType, DOUBLE, type Metadata } from "../../core/plan/data-type.js";
import { reference } from "../../core/plan/expression.js";
import type { Plan } from "../../core/plan/plan.js";
import { isNumeric } from "../../core/plan/type-traits.js";
import { Column } from "../../frame/column/column.js";
import { scriptColumn } from "../../frame/column/script-column.js";
import { parseColumnName } from "../../query/analysis/column-name.js";
import { resolveExpression } from "../../query/analysis/resolve-expression.js";
import { findName, isSameName } from "../../query/analysis/scope.js";
import { resolved } from "../../query/analysis/syntax.js";
import type { Definition } from "../params/definition.js";
import type { ColumnRole } from "../params/param-spec.js";
import type { Params } from "../params/params.js";

/** The part of a stage that errors need. */
export interface Reporter {
  readonly definition: Definition;
  failure(condition: string, detail: string): KindlabError;
}

/** A column that a stage reads. */
export interface Input {
  readonly name: string;
  readonly column: Column;
  readonly type: DataType;
  readonly metadata: Metadata;
}

/** The column of this name, or else the struct field or qualified column that it spells. */
export function inputOf(stage: Reporter, df: DataFrame, name: string): Input {
  try {
    const attribute = findName([name], df.scope)?.attribute;
    const expression = attribute ? reference(attribute) : resolveExpression(parseColumnName(name), df.scope);
    const metadata = expression.kind === "column" ? expression.attribute.metadata : {};
    return { name, column: new Column(resolved(expression)), type: expression.type, metadata };
  } catch (error) {
    if (!(error instanceof KindlabError)) throw error;
    throw stage.failure(error.condition, `cannot find its input. ${error.detail}`);
  }
}

/** The column that has this role for a stage, if the stage names one and the DataFrame has it. */
export function attributeWithRole(stage: Params, df: DataFrame, role: ColumnRole): Attribute | undefined {
  const name = stage.columnWithRole(role);
  return name === undefined ? undefined : df.plan.output.find((it) => isSameName(it.name, name));
}

export function wrongType(stage: Reporter, { name, type }: Input, wanted: string, advice: string): KindlabError {
  return stage.failure(
    "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE",
    `needs column \`${name}\` to be ${wanted}, but it is ${type.sql}.\n${advice}`,
  );
}

export const TO_NUMBER = 'Cast it with cast("double"), or if it holds categories, run a StringIndexer on it first.';

/** A numeric column, as doubles. */
export function numberInput(stage: Reporter, df: DataFrame, name: string): Input {
  const input = inputOf(stage, df, name);
  if (!isNumeric(input.type)) throw wrongType(stage, input, "numeric", TO_NUMBER);
  return { ...input, column: input.column.cast(DOUBLE) };
}

export function vectorInput(stage: Reporter, df: DataFrame, name: string): Input {
  const input = inputOf(stage, df, name);
  if (input.type.kind !== "vector") throw wrongType(stage, input, "a vector", "Make one with a VectorAssembler.");
  return input;
}

/** A column that a stage computes, a batch at a time. */
export interface Output {
  readonly name: string;
  readonly type: DataType;
  readonly nullable?: boolean;
  readonly metadata?: Metadata;
  /** For the method checks: whether it numbers categories, numbers ranges, or marks the values above a threshold. */
  readonly encoding?: "index" | "buckets" | "flags";
  compute(batch: ColumnBatch): ColumnData;
}

export function checkIsNew(stage: Reporter, df: DataFrame, name: string): void {
  if (df.columns.some((existing) => isSameName(existing, name))) {
    throw stage.failure(
      "COLUMN_ALREADY_EXISTS",
      `would add column \`${name}\`, which exists already.\nDrop that column, or give the output another name.`,
    );
  }
}

export function addOutput(
  stage: Reporter,
  df: DataFrame,
  inputs: readonly Column[],
  // Spark marks its vector columns nullable, and most of its numbers not.
  { name, type, nullable = type.kind === "vector", metadata, encoding, compute }: Output,
): DataFrame {
  checkIsNew(stage, df, name);
  const source = (stage as { fittedOn?: { plan: Plan } }).fittedOn?.plan;
  const script = { name: stage.definition.name, type, nullable, compute, stage: { source, encoding } };
  return df.withColumn(name, scriptColumn(script, inputs).alias(name, { metadata }));
}
