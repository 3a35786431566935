import type { DataFrame } from "../../../api/data-frame.js";
import { VECTOR } from "../../../core/plan/data-type.js";
import { vectorAt } from "../../../core/values/column-values.js";
import { transformer } from "../../base/define.js";
import { sameSlots, vectorSizeOf } from "../../data/slots.js";
import { addOutput, vectorInput } from "../../data/stage-columns.js";
import { checkedVectors } from "../../data/vector-rows.js";
import { param } from "../../params/param-spec.js";
import { ONE_COLUMN, type OneColumnParams } from "../../params/shared-params.js";

export interface NormalizerParams extends OneColumnParams {
  /** Which length: 2 (the default) is the usual one, 1 the sum of sizes, and Infinity the largest. */
  p: number;
}

/**
 * Scales each row's vector to a length of 1.
 *
 * @example
 * new Normalizer({ inputCol: "counts", outputCol: "shares", p: 1 });
 */
export class Normalizer extends transformer<NormalizerParams>("feature.Normalizer", {
  ...ONE_COLUMN,
  p: param.double(2, 1),
}) {
  protected _transform(df: DataFrame): DataFrame {
    const input = vectorInput(this, df, this.getInputCol());
    const p = this.getP();
    return addOutput(this, df, [input.column], {
      name: this.getOutputCol(),
      type: VECTOR,
      metadata: sameSlots(input.metadata, vectorSizeOf(input.metadata)),
      compute: ({ columns, length }) => {
        const vectors = checkedVectors(this, input.name, columns[0]);
        const { offsets } = vectors;
        const values = vectors.values.slice();
        for (let row = 0; row < length; row++) {
          const norm = vectorAt(vectors, row).norm(p) || 1;
          for (let at = offsets[row]; at < offsets[row + 1]; at++) values[at] /= norm;
        }
        return { ...vectors, values };
      },
    });
  }
}
