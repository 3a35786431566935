import type { DataFrame } from "../../../api/data-frame.js";
import { INTEGER, StructField, StructType, VECTOR } from "../../../core/plan/data-type.js";
import { describeFigures, printedAs } from "../../../core/values/printed.js";
import { DenseVector, type Vector } from "../../../core/values/vector.js";
import { DISTANCE_MEASURE, nearestCentre, pointsOf } from "../../algorithms/k-means/points.js";
import { estimator, model } from "../../base/define.js";
import { slotNames } from "../../base/model.js";
import type { FetchAttribute } from "../../connect/on-cluster.js";
import { addPredictions, predictOne, type Scorer } from "../../data/predictions.js";
import { readTraining } from "../../data/read-training.js";
import { slotMetadata } from "../../data/slots.js";
import { STORAGE, type StorageParams } from "../../params/absent-params.js";
import { briefList, type Details, LEARNT, namedFigures } from "../../params/describe-stage.js";
import { type Choice, type ParamSpec, param } from "../../params/param-spec.js";
import { FEATURES, type FeatureParams } from "../../params/shared-params.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { savedVector } from "../../saving/saved-values.js";
import { type Clusters, findClusters } from "./lloyd.js";

export interface KMeansParams extends FeatureParams {
  /** How many clusters to find: 2 unless given. */
  k: number;
  /** The most rounds of moving the centres: 20 unless given. */
  maxIter: number;
  /** It stops once no centre moves further than this. */
  tol: number;
  /** Picks the starting centres. */
  seed: number | bigint;
  /** "k-means||" (the default) spreads the starting centres out, by k-means++. "random" picks any rows. */
  initMode: Choice<"k-means||" | "random">;
  /** "euclidean" (the default) or "cosine". */
  distanceMeasure: string;
  /** This and the rest only tune a cluster. They are accepted, and change nothing. */
  initSteps: number;
  solver: Choice<"auto" | "row" | "block">;
  maxBlockSizeInMB: number;
}

const PARAMS: ParamSpec<KMeansParams> = {
  ...FEATURES,
  k: param.int(2, 2),
  maxIter: param.int(20, 0),
  tol: param.double(1e-4, 0),
  seed: param.seed(),
  initMode: param.choice("k-means||", "random"),
  distanceMeasure: param.choice(...Object.values(DISTANCE_MEASURE)),
  initSteps: param.int(2, 1),
  solver: param.choice("auto", "row", "block"),
  maxBlockSizeInMB: param.double(0, 0),
};

/** How a KMeans fit went. */
export interface KMeansSummary {
  readonly k: number;
  /** The sum of each row's squared distance to its centre. Smaller is tighter. */
  readonly trainingCost: number;
  readonly clusterSizes: number[];
  readonly numIter: number;
  /** The training rows, with their clusters. */
  readonly predictions: DataFrame;
}

interface Centres {
  centres: number[][];
  training?: { df: DataFrame; clusters: Pick<Clusters, "cost" | "sizes" | "iterations"> };
}

const CENTRES_SCHEMA = new StructType([
  new StructField("clusterIdx", INTEGER, false),
  new StructField("clusterCenter", VECTOR),
]);

/**
 * A fitted KMeans.
 *
 * @example
 * model.clusterCenters();
 * model.summary.trainingCost;
 */
export class KMeansModel extends model<KMeansParams, Centres>("clustering.KMeansModel", PARAMS) {
  /** @internal */
  static async restore(saved: SavedStage): Promise<Centres> {
    const rows = (await saved.table("data")).sort((a, b) => a.clusterIdx - b.clusterIdx);
    const { length } = savedVector(rows[0], "clusterCenter");
    return { centres: rows.map((row) => savedVector(row, "clusterCenter", length)) };
  }

  /** Each cluster's centre, in the units of the features. */
  clusterCenters(): number[][] {
    return this.fitted.centres.map((centre) => [...centre]);
  }

  get numFeatures(): number {
    return this.fitted.centres[0].length;
  }

  /** False for a model that was loaded. */
  get hasSummary(): boolean {
    return this.fitted.training !== undefined;
  }

  get summary(): KMeansSummary {
    if (!this.fitted.training) {
      throw this.failure("INVALID_ARGUMENT", "was loaded, and a summary is not saved. Use a ClusteringEvaluator.");
    }
    const { df, clusters } = this.fitted.training;
    const predictions = (): DataFrame => this.transform(df);
    const figures = {
      k: this.getK(),
      trainingCost: clusters.cost,
      clusterSizes: [...clusters.sizes],
      numIter: clusters.iterations,
    };
    const summary = {
      ...figures,
      get predictions(): DataFrame {
        return predictions();
      },
    };
    return printedAs(summary, () => describeFigures("KMeansSummary", figures));
  }

  /**
   * The cluster for one row's features.
   *
   * @example
   * model.predict([0.3, 1.2, 0.8]);
   */
  predict(features: Vector | ArrayLike<number>): number {
    return predictOne(this, this.#scorer(), features);
  }

  override toString(): string {
    return `KMeansModel: uid=${this.uid}, k=${this.fitted.centres.length}, distanceMeasure=${this.getDistanceMeasure()}, numFeatures=${this.numFeatures}`;
  }

  /** @internal */
  override savedContent(): SavedContent {
    return {
      tables: {
        data: { schema: CENTRES_SCHEMA, rows: this.fitted.centres.map((centre, i) => [i, new DenseVector(centre)]) },
      },
    };
  }

  /** @internal */
  override [LEARNT](): Details {
    const names = slotNames(this, this.numFeatures);
    const lines = this.fitted.centres.map((centre, i) => `${i}: ${briefList(namedFigures(names, centre))}`);
    return { clusterCenters: { lines }, clusterSizes: this.fitted.training?.clusters.sizes.map(String) ?? [] };
  }

  protected _transform(df: DataFrame): DataFrame {
    return addPredictions(
      this,
      df,
      this.#scorer(),
      INTEGER,
      slotMetadata({ type: "nominal", num_vals: this.fitted.centres.length }),
    );
  }

  #scorer(): Scorer {
    const isCosine = this.getDistanceMeasure() === DISTANCE_MEASURE.cosine;
    // Among centres of length 1, the nearest is also the nearest in direction.
    const unit = (centre: number[]): number[] => centre.map((value) => value / (Math.hypot(...centre) || 1));
    const centres = new Float64Array(this.fitted.centres.flatMap((it) => (isCosine ? unit(it) : it)));
    const size = this.numFeatures;
    return { size, score: (features) => nearestCentre(features, 0, centres, size) };
  }
}

/**
 * Groups rows around `k` centres. Scale the features first, or the one with the largest units decides.
 *
 * @example
 * const model = await new KMeans({ k: 4, seed: 1 }).fit(scaled);
 */
export class KMeans extends estimator<KMeansParams & StorageParams, KMeansModel>("clustering.KMeans", {
  ...PARAMS,
  ...STORAGE,
}) {
  protected async _fit(df: DataFrame): Promise<KMeansModel> {
    const { k, maxIter, tol, seed, initMode, distanceMeasure } = this.extractParamMap() as KMeansParams;
    const data = await readTraining(this, df, {
      features: this.getFeaturesCol(),
      weight: this.optionalColumn("weightCol"),
    });
    const points = pointsOf(this, data, distanceMeasure);
    const job = {
      points,
      k,
      maxIter,
      tol,
      seed,
      startsAtRandom: initMode === "random",
      isCosine: distanceMeasure === DISTANCE_MEASURE.cosine,
    };
    const clusters = await findClusters(job, df.sparkSession.threads);
    const centres = clusters.sizes.map((_, i) => [
      ...clusters.centres.subarray(i * data.columns.length, (i + 1) * data.columns.length),
    ]);
    return new KMeansModel({ centres, training: { df, clusters } });
  }

  /** @internal */
  protected override async fetchSummary({ fitted }: KMeansModel, fetch: FetchAttribute, df: DataFrame): Promise<void> {
    const cost = await fetch("summary.trainingCost");
    const iterations = await fetch("summary.numIter");
    fitted.training = { df, clusters: { cost, iterations, sizes: await fetch<number[]>("summary.clusterSizes") } };
  }
}
