import type { DataFrame } from "../../../api/data-frame.js";
import { DOUBLE, VECTOR } from "../../../core/plan/data-type.js";
import { vectorAt } from "../../../core/values/column-values.js";
import { lit, not, when } from "../../../frame/functions/basics.js";
import { transformer } from "../../base/define.js";
import { sizeMetadata, slotMetadata, vectorSizeOf } from "../../data/slots.js";
import { addOutput, checkIsNew, type Input, inputOf, numberInput } from "../../data/stage-columns.js";
import { VectorBuilder } from "../../data/vector-builder.js";
import { checkedVectors } from "../../data/vector-rows.js";
import { param } from "../../params/param-spec.js";
import { columnPairs, MANY_COLUMNS, type ManyColumnParams } from "../../params/shared-params.js";

export interface BinarizerParams extends ManyColumnParams {
  /** Values above it become 1, and the others 0. It is 0 unless given. */
  threshold: number;
  /** A threshold for each of `inputCols`. */
  thresholds: readonly number[];
}

/**
 * Marks the values above a threshold with 1, and the others with 0. Its input is a number or a vector.
 *
 * @example
 * new Binarizer({ inputCol: "Sales", outputCol: "IsLarge", threshold: 100 }).transform(orders);
 */
export class Binarizer extends transformer<BinarizerParams>("feature.Binarizer", {
  ...MANY_COLUMNS,
  threshold: param.double(0),
  thresholds: param.numbers(),
}) {
  protected _transform(df: DataFrame): DataFrame {
    const pairs = columnPairs(this);
    const thresholds = this.isSet("thresholds") ? this.getThresholds() : pairs.map(() => this.getThreshold());
    if (thresholds.length !== pairs.length) {
      throw this.failure("INVALID_ARGUMENT", `has ${pairs.length} inputs but ${thresholds.length} thresholds.`);
    }
    let result = df;
    for (const [i, [name, output]] of pairs.entries()) {
      const input = inputOf(this, df, name);
      if (input.type.kind === "vector") result = this.#binarizeVectors(result, input, output, thresholds[i]);
      else result = this.#binarizeNumbers(result, numberInput(this, df, name), output, thresholds[i]);
    }
    return result;
  }

  #binarizeNumbers(df: DataFrame, { column }: Input, name: string, threshold: number): DataFrame {
    checkIsNew(this, df, name);
    // NaN compares above every number.
    const isAbove = column.gt(threshold).and(not(column.isNaN()));
    const flag = when(isAbove, lit(1).cast(DOUBLE)).otherwise(0);
    return df.withColumn(name, flag.alias(name, { metadata: slotMetadata({ type: "binary" }) }));
  }

  #binarizeVectors(df: DataFrame, input: Input, name: string, threshold: number): DataFrame {
    return addOutput(this, df, [input.column], {
      name,
      type: VECTOR,
      encoding: "flags",
      metadata: sizeMetadata(vectorSizeOf(input.metadata)),
      compute: ({ columns, length }) => {
        const vectors = checkedVectors(this, input.name, columns[0]);
        const flags = new VectorBuilder(length);
        for (let row = 0; row < length; row++) {
          for (const [slot, value] of vectorAt(vectors, row).toArray().entries()) {
            flags.add(slot, Number(value > threshold));
          }
          flags.end(vectors.sizes[row]);
        }
        return flags.build();
      },
    });
  }
}
