import type { DataFrame } from "../../api/data-frame.js";
import type { KindlabError } from "../../core/errors/kindlab-error.js";
import type { ColumnBatch, NumberColumn, VectorColumn } from "../../core/plan/column-batch.js";
import { batchesOf } from "../../frame/verbs/actions.js";
import { type Slot, slotsOf } from "./slots.js";
import { numberInput, type Reporter, vectorInput } from "./stage-columns.js";
import { checkedVectors, copyBySlot } from "./vector-rows.js";

/** The most values that a training set may have, zeros included: 4 GiB of doubles. */
const MAX_VALUES = 2 ** 29;

/** A training set in memory, in the DataFrame's order. It is on memory that threads can share. */
export interface TrainingSet {
  readonly rowCount: number;
  /** One array for each feature. */
  readonly columns: readonly Float64Array[];
  readonly slots: readonly Slot[];
  readonly labels: Float64Array;
  /** Absent when every row counts once. */
  readonly weights?: Float64Array;
}

export interface TrainingColumns {
  features: string;
  label?: string;
  weight?: string;
  allowsNaN?: boolean;
}

export const sharedDoubles = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

export function noRows(stage: Reporter, column: string): KindlabError {
  return stage.failure(
    "EMPTY_DATA",
    `was given no rows of column \`${column}\`.\nCheck the filters, joins and na.drop before it, with df.count().`,
  );
}

/** A batch's numbers, once it is certain that each is finite, and that no weight is negative. */
export function checkedNumbers(
  stage: Reporter,
  name: string,
  column: NumberColumn,
  role: "label" | "weight" | "prediction",
): Float64Array {
  const odd = firstInvalid(column, role === "weight");
  if (odd === undefined) return column.values;
  throw stage.failure(
    `INVALID_${role.toUpperCase()}`,
    `found ${odd} in column \`${name}\`, its ${role}.\nRemove those rows first, as with df.na.drop({ subset: ["${name}"] }) or a filter.`,
  );
}

function firstInvalid({ nulls, values }: NumberColumn, refusesNegative: boolean): number | null | undefined {
  if (nulls) return null;
  const notFinite = firstNotFinite(values);
  if (notFinite !== undefined || !refusesNegative) return notFinite;
  return values.find((value) => value < 0);
}

export async function readTraining(
  stage: Reporter,
  df: DataFrame,
  { features, label, weight, allowsNaN }: TrainingColumns,
): Promise<TrainingSet> {
  const vectors = vectorInput(stage, df, features);
  const numbers = [label, weight]
    .filter((name) => name !== undefined)
    .map((name) => numberInput(stage, df, name).column);
  const batches: ColumnBatch[] = [];
  let rowCount = 0;
  let width = 0;
  for await (const batch of batchesOf(df.select(vectors.column, ...numbers))) {
    if (rowCount === 0) [width] = (batch.columns[0] as VectorColumn).sizes;
    checkedVectors(stage, features, batch.columns[0], width);
    batches.push(batch);
    rowCount += batch.length;
    if (rowCount * width > MAX_VALUES) {
      throw stage.failure(
        "TRAINING_SET_TOO_LARGE",
        `can hold ${MAX_VALUES} values, and column \`${features}\` has more.\nFit on df.sample(…), or on fewer features.`,
      );
    }
  }
  if (rowCount === 0) throw noRows(stage, features);

  const gather = (name: string, index: number, role: "label" | "weight"): Float64Array => {
    const all = sharedDoubles(rowCount);
    let at = 0;
    for (const { columns, length } of batches) {
      all.set(checkedNumbers(stage, name, columns.at(index) as NumberColumn, role), at);
      at += length;
    }
    return all;
  };
  const weights = weight === undefined ? undefined : gather(weight, -1, "weight");
  if (weights?.every((it) => it === 0)) {
    throw stage.failure("INVALID_WEIGHT", `found only zeros in column \`${weight}\`, its weight.`);
  }

  const slots = slotsOf(vectors.metadata, width);
  const columns = transpose(batches, rowCount, width);
  if (!allowsNaN) checkAreFinite(stage, features, columns, slots);
  const labels = label === undefined ? new Float64Array() : gather(label, 1, "label");
  return { rowCount, columns, slots, labels, weights };
}

function checkAreFinite(stage: Reporter, name: string, columns: readonly Float64Array[], slots: readonly Slot[]): void {
  for (const [i, values] of columns.entries()) {
    const odd = firstNotFinite(values);
    if (odd === undefined) continue;
    const source = slots[i].name ? `, which came from \`${slots[i].name}\`` : "";
    throw stage.failure(
      "INVALID_FEATURE",
      `found ${odd} in slot ${i} of column \`${name}\`${source}.\nFill or drop those values first, with df.na.fill or df.na.drop.`,
    );
  }
}

function firstNotFinite(values: Float64Array): number | undefined {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) return values[i];
  }
  return undefined;
}

function transpose(batches: readonly ColumnBatch[], rowCount: number, width: number): Float64Array[] {
  const slots = Array.from({ length: width }, () => sharedDoubles(rowCount));
  let first = 0;
  for (const { columns, length } of batches) {
    copyBySlot(columns[0] as VectorColumn, 0, length, slots, first);
    first += length;
  }
  return slots;
}
