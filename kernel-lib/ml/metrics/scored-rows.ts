import type { DataFrame } from "../../api/data-frame.js";
import type { ColumnData, NumberColumn } from "../../core/plan/column-batch.js";
import { batchesOf } from "../../frame/verbs/actions.js";
import { checkedNumbers, noRows } from "../data/read-training.js";
import { inputOf, numberInput, type Reporter } from "../data/stage-columns.js";
import { checkedVectors, forEachVector } from "../data/vector-rows.js";

export interface ScoredColumns {
  label: string;
  /** A number, or with `slotOf` it may be a vector. */
  score: string;
  weight: string | undefined;
  /** Which of a vector's values is the row's score. */
  slotOf?(label: number): number;
}

/** Streams each row's label, score and weight. */
export async function forEachScored(
  stage: Reporter,
  df: DataFrame,
  { label, score, weight, slotOf }: ScoredColumns,
  visit: (label: number, score: number, weight: number) => void,
): Promise<void> {
  const isVector = slotOf && inputOf(stage, df, score).type.kind === "vector";
  const inputs = [numberInput(stage, df, label), isVector ? inputOf(stage, df, score) : numberInput(stage, df, score)];
  if (weight) inputs.push(numberInput(stage, df, weight));
  let count = 0;
  for await (const { columns, length } of batchesOf(df.select(inputs.map(({ column }) => column)))) {
    const labels = checkedNumbers(stage, label, columns[0] as NumberColumn, "label");
    const weights = weight ? checkedNumbers(stage, weight, columns[2] as NumberColumn, "weight") : undefined;
    const scores = isVector
      ? scoresInVectors(stage, score, columns[1], labels, slotOf)
      : checkedNumbers(stage, score, columns[1] as NumberColumn, "prediction");
    for (let row = 0; row < length; row++) visit(labels[row], scores[row], weights ? weights[row] : 1);
    count += length;
  }
  if (count === 0) throw noRows(stage, label);
}

function scoresInVectors(
  stage: Reporter,
  name: string,
  column: ColumnData,
  labels: Float64Array,
  slotOf: (label: number) => number,
): Float64Array {
  const [size] = checkedVectors(stage, name, column).sizes;
  const scores = new Float64Array(labels.length);
  forEachVector(checkedVectors(stage, name, column, size), size, (values, row) => {
    const slot = slotOf(labels[row]);
    if (values[slot] === undefined) {
      throw stage.failure("INVALID_LABEL", `needs a value for class ${slot} in column \`${name}\`, which has ${size}.`);
    }
    scores[row] = values[slot];
  });
  return scores;
}
