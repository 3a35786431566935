import type { DataFrame } from "../../../api/data-frame.js";
import { unsupported } from "../../../core/errors/kindlab-error.js";
import { describeFigures, printedAs } from "../../../core/values/printed.js";
import type { FetchAttribute } from "../../connect/on-cluster.js";
import type { TrainingSet } from "../../data/read-training.js";
import { Confusion } from "../../metrics/confusion.js";
import { areaUnder, ScoreCounts } from "../../metrics/score-counts.js";
import type { ClassificationModel } from "./classifier.js";

const FIGURES = ["accuracy", "weightedPrecision", "weightedRecall", "precisionByLabel", "recallByLabel"] as const;

/** How a classifier did on the rows that it learnt from. */
export interface ClassificationSummary {
  readonly accuracy: number;
  readonly weightedPrecision: number;
  readonly weightedRecall: number;
  readonly precisionByLabel: number[];
  readonly recallByLabel: number[];
  /** For two classes only. */
  readonly areaUnderROC: number;
  /** The curve's points, as the columns FPR and TPR. For two classes only. */
  readonly roc: DataFrame;
  /** The objective at the start, and after each step. */
  readonly objectiveHistory: number[];
  readonly totalIterations: number;
  readonly predictions: DataFrame;
}

type Figures = Pick<ClassificationSummary, (typeof FIGURES)[number]>;
type Summarizer = (model: ClassificationModel) => ClassificationSummary;

function summaryOf(
  figures: Figures,
  history: number[],
  isBinary: boolean,
  predictions: () => DataFrame,
  area: () => number,
  roc: () => DataFrame,
): ClassificationSummary {
  const summary = {
    ...figures,
    objectiveHistory: history,
    totalIterations: history.length - 1,
    get predictions(): DataFrame {
      return predictions();
    },
    get areaUnderROC(): number {
      return area();
    },
    get roc(): DataFrame {
      return roc();
    },
  };
  return printedAs(summary, () => {
    const curve = isBinary ? { areaUnderROC: area() } : {};
    return describeFigures("ClassificationSummary", { ...figures, totalIterations: summary.totalIterations, ...curve });
  });
}

const notBinary = (): never => {
  throw unsupported("A ROC curve of more than two classes", "Use accuracy, or model.plot.confusionMatrix(df).");
};

/** The rows are scored only if a summary is asked for. */
export function summarize({ columns, labels, weights }: TrainingSet, df: DataFrame, history: number[]): Summarizer {
  let known: ClassificationSummary | undefined;
  return (model) => {
    if (known) return known;
    const confusion = new Confusion();
    const scores = new ScoreCounts();
    const features = new Float64Array(columns.length);
    const { choose, probability } = model.steps();
    for (const [row, label] of labels.entries()) {
      for (let i = 0; i < columns.length; i++) features[i] = columns[i][row];
      confusion.add(label, choose(features), weights?.[row] ?? 1);
      if (model.numClasses === 2) scores.add(probability(features)[1], label, weights?.[row] ?? 1);
    }
    const figures = {
      accuracy: confusion.accuracy,
      weightedPrecision: confusion.weighted((it) => confusion.precision(it)),
      weightedRecall: confusion.weighted((it) => confusion.recall(it)),
      precisionByLabel: confusion.labels.map((it) => confusion.precision(it)),
      recallByLabel: confusion.labels.map((it) => confusion.recall(it)),
    };
    const curve = (): [number, number][] => (model.numClasses === 2 ? scores.roc() : notBinary());
    known = summaryOf(
      figures,
      history,
      model.numClasses === 2,
      () => model.transform(df),
      () => areaUnder(curve()),
      () => df.sparkSession.createDataFrame(curve(), "FPR DOUBLE NOT NULL, TPR DOUBLE NOT NULL"),
    );
    return known;
  };
}

export async function summaryFromCluster(fetch: FetchAttribute, df: DataFrame, isBinary: boolean): Promise<Summarizer> {
  const entries: [string, unknown][] = [];
  for (const name of FIGURES) entries.push([name, await fetch(`summary.${name}`)]);
  const history = await fetch<number[]>("summary.objectiveHistory");
  const area = isBinary ? await fetch("summary.areaUnderROC") : undefined;
  const roc = (): never => {
    throw unsupported("summary.roc on a cluster", "Use model.plot.roc(df).");
  };
  return (model) =>
    summaryOf(
      Object.fromEntries(entries) as Figures,
      history,
      isBinary,
      () => model.transform(df),
      () => area ?? notBinary(),
      roc,
    );
}
