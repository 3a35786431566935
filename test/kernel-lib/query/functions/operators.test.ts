import { sparkCorpus } from "../../../support/spark-corpus/index.ts";
import { sales, values, withoutAnsi } from "../../../support/spark-corpus/tables.ts";

/** Each case twice: in ANSI mode, and with Spark 3's rules. */
const inBothModes = (cases) => ({ ...cases, ...withoutAnsi(cases) });

const TEXTS = [
  " 12 ",
  "+7",
  "1.5",
  "-.5",
  "1e2",
  "1_000",
  "0x10",
  "2d",
  "NA",
  "",
  "inf",
  "NaN",
  "y",
  "FALSE",
  "3000000000",
  "+-1",
];
const TYPES = ["tinyint", "int", "bigint", "float", "double", "decimal(5,1)", "boolean"];
const arithmetic = (a, b) => [a.plus(b), a.minus(b), a.multiply(b), a.divide(b), a.mod(b)];

sparkCorpus(
  import.meta.url,
  inBothModes({
    "arithmetic on ints": ({ spark, F }) =>
      sales(spark).select(...arithmetic(F.col("units"), F.col("store")), F.negative("units")),
    "arithmetic on doubles": ({ spark, F }) => sales(spark).select(...arithmetic(F.col("price"), F.col("units"))),
    "arithmetic on floats": ({ spark, F }) =>
      sales(spark).select(...arithmetic(F.col("price").cast("float"), F.col("units"))),
    "arithmetic on decimals": ({ spark, F }) => {
      const price = F.col("price").cast("decimal(12,2)");
      return sales(spark).select(
        ...arithmetic(price, F.col("units")),
        ...arithmetic(price, 7),
        ...arithmetic(price, price),
      );
    },
    "aggregates of decimals": ({ spark, F }) =>
      sales(spark).select(F.col("price").cast("decimal(12,2)")).agg(F.sum("price"), F.avg("price"), F.stddev("price")),
    "arithmetic on text": ({ spark, F }) =>
      values(spark, "STRING", "4", null).select(F.col("v").plus(1), F.col("v").multiply(1.5)),
    "text plus text": ({ spark, F }) => values(spark, "STRING", "4").select(F.col("v").plus(F.col("v"))),
    "division by zero": ({ spark, F }) => values(spark, "INT", 1, 0).select(F.lit(1).divide(F.col("v"))),
    "remainder by zero": ({ spark, F }) => values(spark, "INT", 0).select(F.lit(1).mod(F.col("v"))),
    overflow: ({ spark, F }) => values(spark, "INT", 2147483647).select(F.col("v").plus(1), F.col("v").multiply(3)),
    "a sum that overflows": ({ spark, F }) => values(spark, "BIGINT", 2n ** 62n, 2n ** 62n).agg(F.sum("v")),
    comparisons: ({ spark, F }) => {
      const units = F.col("units");
      const holiday = F.col("holiday");
      return sales(spark).select(
        units.gt(2.5),
        units.leq("3"),
        units.between(2, 3),
        units.isin(1, null, 7),
        units.eqNullSafe(null),
        holiday.and(units.lt(3)),
        holiday.or(false),
        F.not(holiday),
        F.isnan("price"),
      );
    },
    "a fraction in text against an int": ({ spark, F }) => values(spark, "STRING", "1.5").select(F.col("v").gt(1)),
    "a boolean against an int": ({ spark, F }) => sales(spark).filter(F.col("holiday").equalTo(1)),
    "when and coalesce": ({ spark, F }) =>
      sales(spark).select(
        F.when(F.col("holiday"), 1).when(F.col("units").gt(1), 2.5),
        F.when(F.col("holiday"), "1").otherwise(0),
        F.coalesce("units", "price", F.lit(0)),
      ),
    "when guards a cast": ({ spark, F }) =>
      values(spark, "STRING", "NA", "1.5", null).select(
        F.when(F.col("v").equalTo("NA"), 0).otherwise(F.col("v").cast("double")),
      ),
    "when of unlike types": ({ spark, F }) => sales(spark).select(F.when(F.col("holiday"), 1).otherwise(true)),
    "try_cast of text": ({ spark, F }) =>
      values(spark, "STRING", ...TEXTS).select("v", ...TYPES.map((type) => F.col("v").try_cast(type))),
    "cast of text": ({ spark, F }) =>
      values(spark, "STRING", ...TEXTS).select("v", ...TYPES.map((type) => F.col("v").cast(type))),
    "cast of doubles": ({ spark, F }) =>
      values(spark, "DOUBLE", 2.5, -2.7, 1.05, 0.1, null).select(
        ...[...TYPES, "string", "timestamp"].map((type) => F.col("v").cast(type)),
      ),
    "cast out of range": ({ spark, F }) =>
      values(spark, "DOUBLE", 3e10 + 0.5, Number.NaN, -300.5).select(
        ...["int", "tinyint", "bigint"].map((type) => F.col("v").cast(type)),
      ),
    "cast to a narrow decimal": ({ spark, F }) =>
      values(spark, "DOUBLE", 123.45).select(F.col("v").cast("decimal(3,1)")),
    "cast of booleans": ({ spark, F }) =>
      sales(spark).select(...["int", "double", "string"].map((type) => F.col("holiday").cast(type))),
    "cast of nested values": ({ spark, F }) =>
      sales(spark).select(
        F.array("store", "units").cast("array<string>").alias("texts"),
        F.struct("item", "price").cast("string"),
      ),
    "an impossible cast": ({ spark, F }) => sales(spark).select(F.col("units").cast("date")),
    "an element past the end": ({ spark, F }) => sales(spark).select(F.array("store").getItem(1)),
    rounding: ({ spark, F }) =>
      values(spark, "DOUBLE", 2.5, -2.5, 1.005, 2.675, -0.004, 1234.5678, Number.NaN, null).select(
        F.round("v"),
        F.round("v", 2),
        F.round("v", -2),
        F.ceil("v"),
        F.floor("v"),
      ),
    "rounding a huge number": ({ spark, F }) => values(spark, "DOUBLE", 1e300).select(F.round("v", 2), F.ceil("v")),
    "rounding exact numbers": ({ spark, F }) => {
      const decimal = F.col("v").divide(100).cast("decimal(6,3)");
      return values(spark, "INT", 155, -155, 4).select(
        F.round("v", -1),
        F.round(decimal, 1),
        F.ceil(decimal),
        F.floor("v"),
      );
    },
  }),
);
