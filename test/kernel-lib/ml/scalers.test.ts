import { SparkSession } from "kindlab";
import { MinMaxScaler, RobustScaler, SparseVector, StandardScaler, Vectors } from "kindlab/ml";
import { expect, test } from "vitest";

const spark = SparkSession.builder.getOrCreate();
const COLUMNS = { inputCol: "features", outputCol: "scaled" };

// Zero stays zero in some of these slots and moves in others, before, between and after the stored values.
const ROWS = [
  [0, 2, 0, -1, 0, Number.NaN, 0],
  [-3, 0, 0, 0, 4, 1, 0],
  [0, 0, 0, 0, 0, 0, 0],
  [1, 5, 0, 2, 0, 0, -6],
];

function sparseOf(values) {
  const indices = [...values.keys()].filter((slot) => values[slot] !== 0);
  return Vectors.sparse(
    values.length,
    indices,
    indices.map((slot) => values[slot]),
  );
}

const tableOf = (vectors) =>
  spark.createDataFrame(
    vectors.map((vector) => [vector]),
    ["features"],
  );
const scaledBy = async (model, df) => (await model.transform(df).collect()).map((row) => row.scaled);
const arraysOf = (vectors) => vectors.map((vector) => vector.toArray());

const dense = tableOf(ROWS.map((values) => Vectors.dense(values)));
const sparse = tableOf(ROWS.map(sparseOf));

test.each([
  [StandardScaler, {}],
  [StandardScaler, { withMean: true }],
  [RobustScaler, { withCentering: true, withScaling: false }],
  [MinMaxScaler, {}],
  [MinMaxScaler, { min: -1 }],
])("%o with %j gives sparse vectors the values that it gives dense ones", async (Scaler, params) => {
  const model = await new Scaler({ ...COLUMNS, ...params }).fit(dense);
  expect(arraysOf(await scaledBy(model, sparse))).toEqual(arraysOf(await scaledBy(model, dense)));
});

test.each([
  [false, true],
  [true, false],
])("with withMean %s, whether a sparse vector stays sparse is %s", async (withMean, staysSparse) => {
  const model = await new StandardScaler({ ...COLUMNS, withMean }).fit(sparse);
  for (const vector of await scaledBy(model, sparse)) expect(vector instanceof SparseVector).toBe(staysSparse);
});

test("a feature that is always NaN has its smallest value above its largest", async () => {
  const model = await new MinMaxScaler(COLUMNS).fit(tableOf([Vectors.dense([Number.NaN])]));
  expect(arraysOf([model.originalMin, model.originalMax])).toEqual([[Number.MAX_VALUE], [-Number.MAX_VALUE]]);
});
