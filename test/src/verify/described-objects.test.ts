import { expect, test } from "vitest";
import { firstDifference } from "#dist/src/verify/compare-outputs.js";

const printing = (text) => ({ source: "", metadata: {}, outputs: [{ output_type: "stream", name: "stdout", text }] });
const holds = (was, now) => firstDifference(printing(was), printing(now), "values") === undefined;

test.each([
  [
    "model LinearRegressionModel: uid=LinearRegression_0123456789ab, numFeatures=2 of 7",
    "model LinearRegressionModel: uid=LinearRegression_ba9876543210, numFeatures=2 {\n  intercept: 1\n} of 7",
    ["numFeatures=2", "of 7"],
  ],
  [
    "Pipeline_0123456789ab PCA_0123456789ab\n5",
    "PipelineModel: uid=Pipeline_ba9876543210 {\n  stages:\n    0: PCA_ba9876543210 {\n      params: k=1\n    }\n} PCA_ba9876543210 {\n  params: k=1\n}\n5",
    ["\n5"],
  ],
  [
    "DenseMatrix {\n  numRows: 2,\n  numCols: 2,\n  isTransposed: false,\n  values: [ 1, 0.25, 3, 4 ]\n}",
    "DenseMatrix([[ 1.0, 3.0],\n             [0.25, 4.0]])",
    ["0.25", "3"],
  ],
  [
    "{\n  k: 2,\n  trainingCost: 19.5,\n  clusterSizes: [ 33, 27 ],\n  numIter: 4,\n  predictions: [Getter]\n}",
    "KMeansSummary { k: 2, trainingCost: 19.5, clusterSizes: [ 33, 27 ], numIter: 4 }",
    ["19.5", "27"],
  ],
  [
    "{ accuracy: 0.75, weightedPrecision: 0.5, objectiveHistory: [ 0.69, 0.6 ], totalIterations: 1, roc: [Getter] }",
    "ClassificationSummary { accuracy: 0.75, weightedPrecision: 0.5, totalIterations: 1, areaUnderROC: 0.8 }",
    ["0.75"],
  ],
  ["Column of 8", "Column<'+(a, 1)'> of 8", ["8"]],
  ["{ value: 12, add: [Function: add] }", "Accumulator { value: 12 }", ["12"]],
  ["read with [object Object] in 3 steps", "read with <DataFrameReader format=csv options=[]> in 3 steps", ["3"]],
])("what version 0.1 printed still holds, until a value in it is another: %j", (was, now, values) => {
  expect(holds(was, now)).toBe(true);
  for (const value of values) expect(holds(was.replace(value, `${value}9`), now), value).toBe(false);
});

test("two runs of this version are compared with a model's details", () => {
  const model = (intercept) => printing(`LinearRegression_0123456789ab {\n  intercept: ${intercept}\n}`);
  expect(firstDifference(model(1), model(2))).toEqual({ was: "intercept: 1", now: "intercept: 2" });
});
