import type { DataFrame } from "../../../api/data-frame.js";
import { MATRIX, StructField, StructType, VECTOR } from "../../../core/plan/data-type.js";
import { DenseMatrix } from "../../../core/values/matrix.js";
import { DenseVector } from "../../../core/values/vector.js";
import { estimator, model } from "../../base/define.js";
import { readTraining } from "../../data/read-training.js";
import { sizeMetadata } from "../../data/slots.js";
import { addOutput, checkIsNew, vectorInput } from "../../data/stage-columns.js";
import { VectorBuilder } from "../../data/vector-builder.js";
import { checkedVectors, forEachVector } from "../../data/vector-rows.js";
import { sumOf } from "../../numerics/arrays.js";
import { momentsOf } from "../../numerics/moments.js";
import { dot } from "../../numerics/solve.js";
import { type Details, figure, LEARNT } from "../../params/describe-stage.js";
import { type ParamSpec, param } from "../../params/param-spec.js";
import { ONE_COLUMN, type OneColumnParams } from "../../params/shared-params.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { savedValue, savedVector } from "../../saving/saved-values.js";
import { runJobs } from "../../workers/pool.js";

export interface PCAParams extends OneColumnParams {
  /** How many components to keep. */
  k: number;
}

const PARAMS: ParamSpec<PCAParams> = { ...ONE_COLUMN, k: param.int(undefined, 1) };
const DATA = new StructType([new StructField("pc", MATRIX), new StructField("explainedVariance", VECTOR)]);
const MAX_FEATURES = 1024;
/** Entries this close in size are a tie, as those of two standardised features are, which rounding must not decide. */
const TIE = 1e-12;

/** A direction and its opposite are the same component. Spark's choice comes from its linear algebra library. */
function withLargestNegative(vector: readonly number[]): number[] {
  const largest = Math.max(...vector.map(Math.abs));
  const leading = vector.find((it) => Math.abs(it) >= largest - TIE) ?? 0;
  // Adding 0 turns -0 into 0.
  return vector.map((it) => -it * Math.sign(leading) + 0);
}

/**
 * A fitted PCA.
 *
 * @example
 * model.explainedVariance.toArray(); // [0.72, 0.23]
 */
export class PCAModel extends model<PCAParams, { components: number[][]; shares: number[] }>(
  "feature.PCAModel",
  PARAMS,
) {
  /** @internal */
  static async restore(saved: SavedStage): Promise<unknown> {
    const [row] = await saved.table("data");
    const pc = savedValue<DenseMatrix>(row, "pc", (it: DenseMatrix) => it.numCols > 0);
    const shares = savedVector(row, "explainedVariance", pc.numCols);
    return { components: shares.map((_, k) => pc.toArray().map((line) => line[k])), shares };
  }

  /** The components, one in each column. */
  get pc(): DenseMatrix {
    const { components } = this.fitted;
    return new DenseMatrix(components[0].length, components.length, components.flat());
  }

  /** Each component's share of the variance. */
  get explainedVariance(): DenseVector {
    return new DenseVector(this.fitted.shares);
  }

  /** @internal */
  override savedContent(): SavedContent {
    return { tables: { data: { schema: DATA, rows: [[this.pc, this.explainedVariance]] } } };
  }

  /** @internal */
  override [LEARNT](): Details {
    return { explainedVariance: this.fitted.shares.map(figure) };
  }

  protected _transform(df: DataFrame): DataFrame {
    const input = vectorInput(this, df, this.getInputCol());
    const { components } = this.fitted;
    const size = components[0].length;
    return addOutput(this, df, [input.column], {
      name: this.getOutputCol(),
      type: VECTOR,
      metadata: sizeMetadata(components.length),
      compute: ({ columns, length }) => {
        const projected = new VectorBuilder(length);
        forEachVector(checkedVectors(this, input.name, columns[0], size), size, (values) =>
          projected.addDense(components.map((it) => dot(it, values))),
        );
        return projected.build();
      },
    });
  }
}

/**
 * Finds the few directions in which the features vary most. As in Spark, it does not centre what it projects.
 *
 * @example
 * new PCA({ inputCol: "scaled", outputCol: "plane", k: 2 });
 */
export class PCA extends estimator<PCAParams, PCAModel>("feature.PCA", PARAMS) {
  protected async _fit(df: DataFrame): Promise<PCAModel> {
    checkIsNew(this, df, this.getOutputCol());
    const k = this.getK();
    const { columns } = await readTraining(this, df, { features: this.getInputCol() });
    if (k > columns.length || columns.length > MAX_FEATURES) {
      throw this.failure(
        "INVALID_ARGUMENT",
        `needs from ${k} to ${MAX_FEATURES} features, but column \`${this.getInputCol()}\` has ${columns.length}.`,
      );
    }
    const effort = { threads: 1, steps: 30 * columns.length ** 3 };
    const [all] = await runJobs("eigenOf", [momentsOf(columns).covariances], effort);
    const kept = all.slice(0, k);
    const total = sumOf(all.map(({ value }) => Math.abs(value)));
    const components = kept.map(({ vector }) => withLargestNegative(vector));
    return new PCAModel({ components, shares: kept.map(({ value }) => Math.abs(value) / total) });
  }
}
