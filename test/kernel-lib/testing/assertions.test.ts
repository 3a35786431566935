import { assertDataFrameEqual, assertEqual, assertSchemaEqual, SparkSession } from "kindlab";
import { expect, test } from "vitest";

const spark = SparkSession.builder.getOrCreate();
const table = (...rows) => spark.createDataFrame(rows, "item STRING, total DOUBLE");
const actual = table(["tea", 1.5], ["bun", 2], ["bun", 2], [null, Number.NaN]);

test("order and the last digits do not count, and rows can be arrays or objects", async () => {
  await expect(
    assertDataFrameEqual(actual, table([null, Number.NaN], ["bun", 2.000_001], ["bun", 1.999_999], ["tea", 1.5])),
  ).resolves.toBeUndefined();
  await expect(
    assertDataFrameEqual(actual.limit(2), [{ total: 1.5, item: "tea" }, ["bun", 2]], { checkRowOrder: true }),
  ).resolves.toBeUndefined();
  await expect(
    assertDataFrameEqual(actual.select("total", "item"), actual, { ignoreColumnOrder: true }),
  ).resolves.toBeUndefined();
});

test("the rows and the columns that differ are shown", async () => {
  const failure = await assertDataFrameEqual(
    actual,
    table(["tea", 1.6], ["bun", 2], [null, Number.NaN], ["jam", 3]),
  ).catch((error) => error);
  expect(failure.message.split("\n").slice(1)).toEqual([
    "  [ 'tea', 1.5 ]: `total` should be 1.6.",
    "  [ 'bun', 2 ] should not be there.",
    "  [ 'jam', 3 ] is missing.",
  ]);
  await expect(assertDataFrameEqual(actual, actual.orderBy("item"), { checkRowOrder: true })).rejects.toThrow(
    "Row 1, [ 'tea', 1.5 ]: `item` should be null",
  );
  expect(() => assertSchemaEqual(actual.schema, "item STRING, total INT, n INT")).toThrow(
    /Column 2 is `total` double, and should be `total` int.*Column 3 is missing/s,
  );
});

test.each([
  [1_000_001, 1_000_000],
  [[1], [1, 2]],
  [{ a: 1 }, { b: 1 }],
  [new Date(1), new Date(2)],
  ["1", 1],
  [Promise.resolve({}), {}],
  [1e300, Number.POSITIVE_INFINITY],
])("%o is not %o", (value, expected) => {
  expect(() => assertEqual(value, expected)).toThrow("DIFFERENT_VALUES");
});
