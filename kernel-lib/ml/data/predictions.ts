import type { DataFrame } from "../../api/data-frame.js";
import type { VectorColumn } from "../../core/plan/column-batch.js";
import { type DataType, DOUBLE, type Metadata } from "../../core/plan/data-type.js";
import { describeValue, isList } from "../../core/values/conform-value.js";
import { isVector, type Vector } from "../../core/values/vector.js";
import type { Params } from "../params/params.js";
import type { FeatureParams } from "../params/shared-params.js";
import { slotMetadata } from "./slots.js";
import { addOutput, type Reporter, vectorInput } from "./stage-columns.js";
import { checkedVectors, forEachVector } from "./vector-rows.js";

/** A model's answer for one row's features. */
export interface Scorer {
  readonly size: number;
  score(features: Float64Array): number;
  /** The same for a whole batch, if there is a quicker way. */
  scoreAll?(vectors: VectorColumn): Float64Array | undefined;
}

/** Adds the prediction column. As in Spark, an empty name adds nothing. */
export function addPredictions(
  stage: Params<Omit<FeatureParams, "weightCol">>,
  df: DataFrame,
  scorer: Scorer,
  type: DataType = DOUBLE,
  metadata: Metadata = slotMetadata({}),
): DataFrame {
  const features = vectorInput(stage, df, stage.getOrDefault("featuresCol"));
  const name = stage.optionalColumn("predictionCol");
  if (name === undefined) return df;
  return addOutput(stage, df, [features.column], {
    name,
    type,
    metadata,
    compute({ columns, length }) {
      const vectors = checkedVectors(stage, features.name, columns[0], scorer.size);
      const all = scorer.scoreAll?.(vectors);
      if (all) return { kind: "numbers", values: all };
      const values = new Float64Array(length);
      forEachVector(vectors, scorer.size, (row, i) => {
        values[i] = scorer.score(row);
      });
      return { kind: "numbers", values };
    },
  });
}

export function predictOne(stage: Reporter, scorer: Scorer, features: Vector | ArrayLike<number>): number {
  return scorer.score(featuresOf(stage, scorer.size, features));
}

/** One row's features, as the user gave them to `predict`. */
export function featuresOf(stage: Reporter, size: number, features: Vector | ArrayLike<number>): Float64Array {
  const values = isVector(features) || isList(features) ? [...(features as Iterable<number>)] : [];
  if (values.length === size && values.every((value) => typeof value === "number")) return new Float64Array(values);
  throw stage.failure(
    "VECTOR_SIZE_MISMATCH",
    `predicts from a vector or array of ${size} numbers, not ${describeValue(features)}.`,
  );
}
