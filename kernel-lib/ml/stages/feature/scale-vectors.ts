import type { DataFrame } from "../../../api/data-frame.js";
import { VECTOR } from "../../../core/plan/data-type.js";
import { sameSlots } from "../../data/slots.js";
import { addOutput, vectorInput } from "../../data/stage-columns.js";
import { VectorBuilder } from "../../data/vector-builder.js";
import { checkedVectors, forEachVector } from "../../data/vector-rows.js";
import type { Params } from "../../params/params.js";
import type { OneColumnParams } from "../../params/shared-params.js";

/** Each slot becomes `(value - shift) * factor + offset`. */
export interface Scaling {
  readonly shifts: readonly number[];
  readonly factors: readonly number[];
  readonly offsets: readonly number[];
  /** Whether a result is sparse, given whether its input was. Undefined picks the smaller. */
  isSparse(wasSparse: boolean): boolean | undefined;
}

/** Adds a scaler's output. As in Spark, a scaled category is just a number. */
export function scaleVectors(
  stage: Params<OneColumnParams>,
  df: DataFrame,
  { shifts, factors, offsets, isSparse }: Scaling,
): DataFrame {
  const input = vectorInput(stage, df, stage.getOrDefault("inputCol"));
  const size = factors.length;
  return addOutput(stage, df, [input.column], {
    name: stage.getOrDefault("outputCol"),
    type: VECTOR,
    metadata: sameSlots(input.metadata, size),
    compute({ columns, length }) {
      const vectors = checkedVectors(stage, input.name, columns[0], size);
      const scaled = new VectorBuilder(length);
      forEachVector(vectors, size, (values, row) => {
        for (let i = 0; i < size; i++) scaled.add(i, (values[i] - shifts[i]) * factors[i] + offsets[i]);
        scaled.end(size, isSparse(vectors.sparse[row] === 1));
      });
      return scaled.build();
    },
  });
}

/** Takes `centres` from each slot and divides it by `spreads`, each only if given. A slot with no spread becomes 0. */
export function centreAndDivide(
  stage: Params<OneColumnParams>,
  df: DataFrame,
  size: number,
  centres: readonly number[] | false,
  spreads: readonly number[] | false,
): DataFrame {
  const zeros = new Array<number>(size).fill(0);
  return scaleVectors(stage, df, {
    shifts: centres || zeros,
    factors: spreads ? spreads.map((spread) => (spread === 0 ? 0 : 1 / spread)) : zeros.map(() => 1),
    offsets: zeros,
    isSparse: (wasSparse) => wasSparse && !centres,
  });
}
