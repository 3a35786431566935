import { sparkCorpus } from "../../../support/spark-corpus/index.ts";
import { sales, values } from "../../../support/spark-corpus/tables.ts";

const texts = (spark) =>
  values(spark, "STRING", "日本語", "two\nlines\tand a tab", "", "a value of more than twenty characters");
const nested = (spark) =>
  spark.createDataFrame(
    [
      [[1, null], { a: 1.5 }, [null, ["x"]], new Date("2020-01-02T03:04:05.120Z")],
      [[], {}, null, null],
    ],
    "list ARRAY<INT>, map MAP<STRING, DOUBLE>, pair STRUCT<n: INT, tags: ARRAY<STRING>>, at TIMESTAMP",
  );

sparkCorpus(import.meta.url, {
  show: ({ spark }) => sales(spark).show(),
  "show fewer rows": ({ spark }) => sales(spark).show(2),
  "show one row": ({ spark }) => sales(spark).show({ n: 1 }),
  "show no rows": ({ spark }) => sales(spark).limit(0).show(),
  "show no columns": ({ spark }) => sales(spark).select().show(2),
  "show wide and cut text": ({ spark }) => texts(spark).show(),
  "show whole text": ({ spark }) => texts(spark).show(10, false),
  "show cut at three": ({ spark }) => texts(spark).show({ truncate: 3 }),
  "show vertically": ({ spark }) => sales(spark).show(2, { vertical: true }),
  "show nothing vertically": ({ spark }) => sales(spark).limit(0).show({ vertical: true }),
  "show nested values": ({ spark }) => nested(spark).show({ truncate: false }),
  "show doubles": ({ spark }) =>
    values(
      spark,
      "DOUBLE",
      0.001,
      0.00099,
      9999999.5,
      10000000.5,
      1.5e-10,
      -1.25e300,
      1e21,
      Number.NaN,
      Number.NEGATIVE_INFINITY,
    ).show(),
  "show other types": ({ spark, F }) =>
    values(spark, "STRING", "0.5", "-12", "100000000")
      .select(...["float", "double", "decimal(12,2)", "binary"].map((type) => F.col("v").cast(type)), F.lit(null))
      .show({ truncate: false }),
  "show a description": ({ spark }) => sales(spark).describe("store", "item").show(),
  printSchema: ({ spark }) => nested(spark).printSchema(),
  "printSchema to one level": ({ spark }) => nested(spark).printSchema(1),
  "nested values survive": ({ spark }) => nested(spark),
  "parts of nested values": ({ spark, F }) =>
    nested(spark)
      .limit(1)
      .select("pair.n", "pair.*", F.col("list").getItem(0), F.col("map").getItem("a"), F.col("pair").getField("tags")),
  "inferred types": ({ spark }) => spark.createDataFrame([[1, 1.5, "a", true, [1], new Date(0)]], ["a", "b"]),
});
