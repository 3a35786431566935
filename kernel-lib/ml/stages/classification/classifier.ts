import type { DataFrame } from "../../../api/data-frame.js";
import type { ColumnBatch } from "../../../core/plan/column-batch.js";
import { DOUBLE, VECTOR } from "../../../core/plan/data-type.js";
import { DenseVector, type Vector } from "../../../core/values/vector.js";
import { defineStage, type StageClass } from "../../base/define.js";
import { Model } from "../../base/model.js";
import { featuresOf } from "../../data/predictions.js";
import { sizeMetadata, slotMetadata } from "../../data/slots.js";
import { addOutput, vectorInput } from "../../data/stage-columns.js";
import { VectorBuilder } from "../../data/vector-builder.js";
import { checkedVectors, forEachVector } from "../../data/vector-rows.js";
import { indexOfLargest } from "../../numerics/arrays.js";
import { HasProbabilityCol, HasRawPredictionCol } from "../../params/has-params.js";
import { type ParamSpec, param } from "../../params/param-spec.js";
import { SUPERVISED, type SupervisedParams } from "../../params/shared-params.js";

export interface ClassColumnParams {
  /** The column of each class's score: "rawPrediction" unless given. */
  rawPredictionCol: string;
  /** The column of each class's probability: "probability" unless given. */
  probabilityCol: string;
  /** One for each class. The prediction is then the class whose probability, divided by its threshold, is largest. */
  thresholds: readonly number[];
}

export interface ClassifierParams extends SupervisedParams, ClassColumnParams {}

export const CLASS_COLUMNS: ParamSpec<ClassColumnParams> = {
  ...HasRawPredictionCol,
  ...HasProbabilityCol,
  thresholds: param.numbers(),
};

export const CLASSIFIER: ParamSpec<ClassifierParams> = { ...SUPERVISED, ...CLASS_COLUMNS };

/** A model's scores for one row's features. */
export interface ClassScorer {
  readonly size: number;
  readonly classCount: number;
  score(features: Float64Array, scores: Float64Array): void;
  /** Turns scores into probabilities, in place. */
  toProbabilities(scores: Float64Array): void;
}

type Step = (features: Float64Array) => Float64Array;

/** A model that gives each class a probability. */
export abstract class ClassificationModel<Values extends object = object, Fitted = unknown> extends Model<
  Values,
  Fitted
> {
  get numClasses(): number {
    return this.scorer().classCount;
  }

  get numFeatures(): number {
    return this.scorer().size;
  }

  /**
   * The class for one row's features.
   *
   * @example
   * model.predict([5.1, 3.5, 1.4, 0.2]); // 0
   */
  predict(features: Vector | ArrayLike<number>): number {
    return this.steps().choose(featuresOf(this, this.numFeatures, features));
  }

  /**
   * Each class's probability, for one row's features.
   *
   * @example
   * model.predictProbability([5.1, 3.5, 1.4, 0.2]).toArray();
   */
  predictProbability(features: Vector | ArrayLike<number>): DenseVector {
    return new DenseVector(this.steps().probability(featuresOf(this, this.numFeatures, features)));
  }

  /** Each class's score, before it is made a probability. */
  predictRaw(features: Vector | ArrayLike<number>): DenseVector {
    return new DenseVector(this.steps().raw(featuresOf(this, this.numFeatures, features)));
  }

  /** @internal */
  protected abstract scorer(): ClassScorer;

  /** @internal */
  protected classThresholds(): readonly number[] | undefined {
    return (this.extractParamMap() as Partial<ClassifierParams>).thresholds;
  }

  protected _transform(df: DataFrame): DataFrame {
    const { featuresCol, rawPredictionCol, probabilityCol, predictionCol } =
      this.extractParamMap() as object as ClassifierParams;
    const input = vectorInput(this, df, featuresCol);
    const { size, classCount } = this.scorer();
    const steps = this.steps();
    const eachRow = ({ columns }: ColumnBatch, visit: (features: Float64Array, row: number) => void): void =>
      forEachVector(checkedVectors(this, input.name, columns[0], size), size, visit);

    const addVectors = (to: DataFrame, name: string, step: Step): DataFrame =>
      addOutput(this, to, [input.column], {
        name,
        type: VECTOR,
        metadata: sizeMetadata(classCount),
        compute(batch) {
          const vectors = new VectorBuilder(batch.length);
          eachRow(batch, (features) => vectors.addDense(step(features)));
          return vectors.build();
        },
      });

    // As in Spark, an empty name adds nothing.
    let result = df;
    if (rawPredictionCol) result = addVectors(result, rawPredictionCol, steps.raw);
    if (probabilityCol) result = addVectors(result, probabilityCol, steps.probability);
    if (!predictionCol) return result;
    return addOutput(this, result, [input.column], {
      name: predictionCol,
      type: DOUBLE,
      metadata: slotMetadata({ type: "nominal", num_vals: classCount }),
      compute(batch) {
        const values = new Float64Array(batch.length);
        eachRow(batch, (features, row) => {
          values[row] = steps.choose(features);
        });
        return { kind: "numbers", values };
      },
    });
  }

  /** @internal From one row's features to its scores, its probabilities and its class. The arrays are reused. */
  steps(): { raw: Step; probability: Step; choose(features: Float64Array): number } {
    const { classCount, score, toProbabilities } = this.scorer();
    const thresholds = this.classThresholds();
    if (thresholds && (thresholds.length !== classCount || thresholds.some((it) => !(it >= 0)))) {
      throw this.failure(
        "INVALID_ARGUMENT",
        `has ${classCount} classes, so thresholds must be ${classCount} numbers from 0, not [${thresholds}].`,
      );
    }
    const scores = new Float64Array(classCount);
    const raw: Step = (features) => {
      score(features, scores);
      return scores;
    };
    const probability: Step = (features) => {
      toProbabilities(raw(features));
      return scores;
    };
    const choose = (features: Float64Array): number =>
      indexOfLargest(thresholds ? probability(features).map((it, i) => it / thresholds[i]) : raw(features));
    return { raw, probability, choose };
  }
}

export function classificationModel<Values extends object, Fitted>(
  sparkName: string,
  params: ParamSpec<Values>,
): StageClass<ClassificationModel<Values, Fitted>, Values, Fitted> {
  return defineStage(ClassificationModel, sparkName, params);
}
