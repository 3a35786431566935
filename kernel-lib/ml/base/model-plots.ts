import type { DataFrame } from "../../api/data-frame.js";
import { groupRows } from "../../api/grouped-data.js";
import { SparkSession } from "../../api/spark-session.js";
import { vegaLite } from "../../api/vega-lite.js";
import type { Row } from "../../core/values/row.js";
import type { Vector } from "../../core/values/vector.js";
import { Chart } from "../../extensions/charts/chart.js";
import type { ChartOptions } from "../../extensions/charts/options.js";
import { INSPECT } from "../../host/inspect.js";
import { featureNamesOf, slotOf } from "../data/slots.js";
import { inputOf, numberInput } from "../data/stage-columns.js";
import { areaUnder, ScoreCounts } from "../metrics/score-counts.js";
import { forEachScored } from "../metrics/scored-rows.js";
import type { ColumnRole } from "../params/param-spec.js";
import type { Model } from "./model.js";
import type { Transformer } from "./transformer.js";

type Options = Pick<ChartOptions, "title" | "width" | "height">;

const MOST_FEATURES = 25;
const CURVE_POINTS = 200;

/** Charts of how a model behaves. It comes from `model.plot`. For a pipeline they are about its last model. */
export class ModelPlots {
  readonly #model: Transformer;
  readonly #last: Model;

  /** @internal */
  constructor(model: Transformer) {
    this.#model = model;
    this.#last = model.lastStage as Model;
  }

  /**
   * Each row's error against its prediction. A sound model's dots lie evenly about zero.
   *
   * @example
   * await model.plot.residuals(test).show();
   */
  residuals(df: DataFrame, options: Options = {}): Chart {
    const scored = this.#model.transform(df);
    const label = numberInput(this.#last, scored, this.#column("label")).column;
    const prediction = numberInput(this.#last, scored, this.#column("prediction")).column;
    const rows = scored.select(prediction.alias("Predicted"), label.minus(prediction).alias("Residual"));
    return rows.plot.scatter({
      x: "Predicted",
      y: "Residual",
      title: `Errors in ${this.#column("label")}`,
      yTitle: "Actual less predicted",
      ...options,
    });
  }

  /**
   * How much the trees lean on each feature, by name. A loaded model needs some rows to learn the names from.
   *
   * @example
   * await model.plot.importances().show();
   */
  importances(df?: DataFrame, options: Options = {}): Chart {
    const { featureImportances } = this.#last as { featureImportances?: Vector };
    if (!featureImportances) {
      throw this.#last.failure("INVALID_ARGUMENT", "has no importances. Only trees and their ensembles do.");
    }
    const metadata = df
      ? inputOf(this.#last, this.#model.transform(df), this.#column("features")).metadata
      : this.#last.fittedOn?.featuresMetadata;
    const names = featureNamesOf(metadata ?? {}, featureImportances.size);
    const rows = featureImportances
      .toArray()
      .map((share, i) => [names[i], share] as const)
      .sort((a, b) => b[1] - a[1]);
    const title =
      rows.length > MOST_FEATURES
        ? `The ${MOST_FEATURES} most important of ${rows.length} features`
        : "What the model leans on";
    const shown = SparkSession.builder
      .getOrCreate()
      .createDataFrame(rows.slice(0, MOST_FEATURES), "Feature STRING, Importance DOUBLE");
    return shown.plot.barh({ x: "Feature", y: "Importance", format: ".1%", labels: true, title, ...options });
  }

  /**
   * For two classes, the share of class 1 that is found against the share of class 0 that is mistaken for it.
   *
   * @example
   * await model.plot.roc(test).show();
   */
  roc(df: DataFrame, options: Options = {}): Chart {
    const { numClasses } = this.#last as { numClasses?: number };
    if (numClasses !== 2) {
      throw this.#last.failure("INVALID_ARGUMENT", "has no ROC curve, which is for a classifier of two classes.");
    }
    const scored = this.#model.transform(df);
    const counts = new ScoreCounts();
    const columns = {
      label: this.#column("label"),
      score: this.#column("probability"),
      weight: undefined,
      slotOf: () => 1,
    };
    return new Chart(async () => {
      await forEachScored(this.#last, scored, columns, (label, score, weight) => counts.add(score, label, weight));
      return rocChart(counts, options).toSpec();
    });
  }

  /**
   * How many rows of each class were given each prediction. The right ones lie on the diagonal.
   *
   * @example
   * await model.plot.confusionMatrix(test).show();
   */
  confusionMatrix(df: DataFrame, options: Options = {}): Chart {
    const { numClasses } = this.#last as { numClasses?: number };
    if (!numClasses) throw this.#last.failure("INVALID_ARGUMENT", "predicts no classes. Use model.plot.residuals(df).");
    const scored = this.#model.transform(df);
    const label = numberInput(this.#last, scored, this.#column("label"));
    const prediction = numberInput(this.#last, scored, this.#column("prediction"));
    return new Chart(async () => {
      const pairs = groupRows(scored, label.column.alias("actual"), prediction.column.alias("predicted"));
      const cells = confusionCells(await pairs.count().collect(), numClasses, slotOf(label.metadata).vals);
      const table = df.sparkSession.createDataFrame(cells, "Predicted STRING, Actual STRING, Rows BIGINT");
      return table.plot
        .heatmap({
          x: "Predicted",
          y: "Actual",
          color: "Rows",
          labels: true,
          format: ",d",
          title: "Confusion matrix",
          ...options,
        })
        .toSpec();
    });
  }

  toString(): string {
    return `<ModelPlots of ${this.#model}>`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  #column(role: ColumnRole): string {
    const name = this.#last.columnWithRole(role);
    if (name) return name;
    throw this.#last.failure("INVALID_ARGUMENT", `has no ${role}Col, which this chart needs.`);
  }
}

const DIAGONAL = [
  [0, 0],
  [1, 1],
];

function rocChart(counts: ScoreCounts, options: Options): Chart {
  const axis = (field: string, title: string): object => ({
    field,
    title,
    type: "quantitative",
    axis: { format: ".0%", tickCount: 5 },
  });
  const line = (points: readonly number[][], mark: object): object => ({
    data: { values: points.map(([FPR, TPR], order) => ({ FPR, TPR, order })) },
    mark: { type: "line", ...mark },
  });
  const title = `ROC curve, with an area of ${areaUnder(counts.roc()).toFixed(3)}`;
  return vegaLite({
    title,
    description: title,
    width: 320,
    height: 320,
    ...options,
    encoding: {
      x: axis("FPR", "False positive rate"),
      y: axis("TPR", "True positive rate"),
      order: { field: "order" },
    },
    layer: [
      line(DIAGONAL, { color: "#888", strokeDash: [4, 4], strokeWidth: 1 }),
      line(counts.roc(CURVE_POINTS), { tooltip: true }),
    ],
  });
}

/** The predicted class, the actual class and the number of rows, for each pair of the classes that occur. */
function confusionCells(counts: readonly Row[], classCount: number, names: readonly string[] | undefined): unknown[][] {
  const candidates = new Set<number>([...Array(classCount).keys(), ...counts.map(({ actual }) => actual)]);
  const classes = [...candidates].filter((it) =>
    counts.some(({ actual, predicted }) => actual === it || predicted === it),
  );
  const nameOf = (index: number): string => names?.[index] ?? String(index);
  return classes.flatMap((actual) =>
    classes.map((predicted) => {
      const found = counts.find((it) => it.actual === actual && it.predicted === predicted);
      return [nameOf(predicted), nameOf(actual), found?.count ?? 0];
    }),
  );
}
