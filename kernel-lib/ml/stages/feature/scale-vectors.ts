import type { DataFrame } from "../../../api/data-frame.js";
import type { VectorColumn } from "../../../core/plan/column-batch.js";
import { VECTOR } from "../../../core/plan/data-type.js";
import { sameSlots } from "../../data/slots.js";
import { addOutput, vectorInput } from "../../data/stage-columns.js";
import { VectorBuilder } from "../../data/vector-builder.js";
import { checkedVectors } from "../../data/vector-rows.js";
import type { Params } from "../../params/params.js";
import type { OneColumnParams } from "../../params/shared-params.js";

/** Each slot becomes `(value - shift) * factor + offset`. */
export interface Scaling {
  readonly shifts: readonly number[];
  readonly factors: readonly number[];
  readonly offsets: readonly number[];
  /** Whether each result is dense, is sparse if its input was, or is whichever takes less room. */
  readonly storage: "dense" | "asInput" | "smaller";
}

/** Adds a scaler's output. As in Spark, a scaled category is just a number. */
export function scaleVectors(stage: Params<OneColumnParams>, df: DataFrame, scaling: Scaling): DataFrame {
  const input = vectorInput(stage, df, stage.getOrDefault("inputCol"));
  const size = scaling.factors.length;
  const scaleBatch = batchScaler(scaling);
  return addOutput(stage, df, [input.column], {
    name: stage.getOrDefault("outputCol"),
    type: VECTOR,
    metadata: sameSlots(input.metadata, size),
    compute: ({ columns, length }) => scaleBatch(checkedVectors(stage, input.name, columns[0], size), length),
  });
}

/** It visits a row's stored values, and of its other slots only those where zero does not stay zero. */
function batchScaler({
  shifts,
  factors,
  offsets,
  storage,
}: Scaling): (batch: VectorColumn, rowCount: number) => VectorColumn {
  const size = factors.length;
  const scale = (value: number, slot: number): number => (value - shifts[slot]) * factors[slot] + offsets[slot];
  const movedZeros = [...factors.keys()].filter((slot) => scale(0, slot) !== 0);

  return ({ offsets: rowStarts, indices, values, sparse }, rowCount) => {
    const scaled = new VectorBuilder(rowCount);
    for (let row = 0; row < rowCount; row++) {
      const rowEnd = rowStarts[row + 1];
      let at = rowStarts[row];
      // Both lists of slots rise, so they are merged.
      for (const slot of movedZeros) {
        for (; at < rowEnd && indices[at] < slot; at++) scaled.add(indices[at], scale(values[at], indices[at]));
        const isStored = at < rowEnd && indices[at] === slot;
        if (!isStored) scaled.add(slot, scale(0, slot));
      }
      for (; at < rowEnd; at++) scaled.add(indices[at], scale(values[at], indices[at]));

      if (storage === "smaller") scaled.end(size);
      else scaled.end(size, storage === "asInput" && sparse[row] === 1);
    }
    return scaled.build();
  };
}

export interface CentresAndSpreads {
  /** How many slots the vectors have. */
  readonly size: number;
  /** What to take from each slot, if anything. The results are then dense. */
  readonly centres?: readonly number[];
  /** What to divide each slot by, if anything. A slot with no spread becomes 0. */
  readonly spreads?: readonly number[];
}

/** Adds the output of a scaler whose slots become `(value - centre) / spread`. */
export function centreAndDivide(
  stage: Params<OneColumnParams>,
  df: DataFrame,
  { size, centres, spreads }: CentresAndSpreads,
): DataFrame {
  const zeros = new Array<number>(size).fill(0);
  const divisors = spreads ?? new Array<number>(size).fill(1);
  return scaleVectors(stage, df, {
    shifts: centres ?? zeros,
    factors: divisors.map((divisor) => (divisor === 0 ? 0 : 1 / divisor)),
    offsets: zeros,
    storage: centres ? "dense" : "asInput",
  });
}
