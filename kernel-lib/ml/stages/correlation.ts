import type { DataFrame } from "../../api/data-frame.js";
import { checkOptions } from "../../core/errors/check-options.js";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import { MATRIX, StructField, StructType } from "../../core/plan/data-type.js";
import { DenseMatrix } from "../../core/values/matrix.js";
import { correlationOnCluster } from "../connect/on-cluster.js";
import { readTraining } from "../data/read-training.js";
import { type Reporter, vectorInput } from "../data/stage-columns.js";
import { momentsOf } from "../numerics/moments.js";

const REPORTER: Reporter = {
  definition: { name: "Correlation", sparkPackage: "org.apache.spark.ml.stat", params: {} },
  failure: (condition, detail) => new KindlabError(condition, `Correlation ${detail}`),
};

/** Each value's rank. Equal values share the mean of theirs. */
function ranksOf(values: Float64Array): Float64Array {
  const order = Uint32Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
  const ranks = new Float64Array(values.length);
  for (let start = 0, end = 0; start < order.length; start = end) {
    while (end < order.length && values[order[end]] === values[order[start]]) end++;
    for (let i = start; i < end; i++) ranks[order[i]] = (start + end - 1) / 2;
  }
  return ranks;
}

export const Correlation = {
  /**
   * How each slot of a vector column moves with each other, from -1 to 1. The result is one row that holds the matrix.
   * `method` is "pearson" (the default), or "spearman" to compare ranks.
   *
   * @example
   * const [matrix] = await (await Correlation.corr(assembled, "features")).first();
   * matrix.toArray();
   */
  async corr(df: DataFrame, column: string, method: string | { method: string } = "pearson"): Promise<DataFrame> {
    const name = typeof method === "string" ? method : checkOptions(method, ["method"]).method;
    if (name !== "pearson" && name !== "spearman") {
      throw REPORTER.failure("INVALID_ARGUMENT", `has the methods "pearson" and "spearman", not '${name}'.`);
    }
    const schema = new StructType([new StructField(`${name}(${column})`, MATRIX, false)]);
    const { cluster } = df.sparkSession;
    if (cluster) {
      const relation = await correlationOnCluster(cluster, df, vectorInput(REPORTER, df, column), name);
      return df.derive(cluster.leaf(relation, schema, "correlations"));
    }
    const { columns } = await readTraining(REPORTER, df, { features: column });
    const { covariances } = momentsOf(name === "spearman" ? columns.map(ranksOf) : columns);
    const values = covariances.flatMap((row, i) =>
      row.map((it, j) => (i === j ? 1 : it / (Math.sqrt(row[i]) * Math.sqrt(covariances[j][j])))),
    );
    return df.sparkSession.createDataFrame([[new DenseMatrix(columns.length, columns.length, values)]], schema);
  },
};
