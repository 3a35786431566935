import { readFileSync } from "node:fs";
import { sparkCorpus } from "../../../support/spark-corpus/index.ts";
import { queries, withoutAnsi } from "../../../support/spark-corpus/tables.ts";
import { shops } from "./shop-view.ts";

const lines = readFileSync(new URL("shapes.sql", import.meta.url), "utf8").split(/\r?\n/);

const onShops =
  (query) =>
  ({ spark }) => {
    shops(spark);
    return spark.sql(query);
  };

const QUERIES = Object.fromEntries(lines.filter((line) => line.startsWith("SELECT")).map((it) => [it, onShops(it)]));

/** Each case as it is, and with a setting turned off. */
function onAndOff(setting, cases) {
  const turnedOff = Object.entries(cases).map(([name, run]) => [
    `${name}, without ${setting}`,
    (context) => {
      context.spark.conf.set(`spark.sql.${setting}`, "false");
      return run(context);
    },
  ]);
  return { ...cases, ...Object.fromEntries(turnedOff) };
}

const SETTINGS = {
  ...onAndOff("orderByOrdinal", {
    "ORDER BY a position": onShops("SELECT -id FROM t ORDER BY 1"),
    "ORDER BY a position past the last": onShops("SELECT -id FROM t ORDER BY 7"),
    "orderBy a literal": ({ spark, F }) => shops(spark).orderBy(F.lit(3).desc()),
    "orderBy a literal with an alias": ({ spark, F }) => shops(spark).orderBy(F.lit(3).alias("three")),
  }),
  ...onAndOff("groupByOrdinal", {
    "GROUP BY a position": onShops("SELECT shop, count(*) FROM t GROUP BY 1"),
    "GROUP BY an aggregate's position": onShops("SELECT count(*) FROM t GROUP BY 1"),
    "groupBy a literal that is its own position": ({ spark, F }) => shops(spark).groupBy(F.lit(1)).count(),
    "groupBy a literal past the last position": ({ spark, F }) => shops(spark).groupBy(F.lit(5)).count(),
  }),
  ...onAndOff("groupByAliases", {
    "GROUP BY an alias": onShops("SELECT shop AS s, count(*) FROM t GROUP BY s"),
  }),
};

/** A case that joins two selections from the shops with a kind of union. */
const united =
  (method, left, right, ...options) =>
  ({ spark }) =>
    shops(spark)
      .selectExpr(`${left} AS s`)
      [method](shops(spark).selectExpr(`${right} AS s`), ...options);

const STRUCTS_IN_UNIONS = {
  "union matches fields by position": united("union", "struct(id, qty)", "struct(qty, id)"),
  "unionByName matches fields by name": united("unionByName", "struct(id, qty)", "IF(id > 1, struct(qty, id), NULL)"),
  "unionByName matches fields in arrays": united("unionByName", "array(struct(id, qty))", "array(struct(qty, id))"),
  "unionByName fills nested fields": united(
    "unionByName",
    "struct(struct(id, qty) AS n)",
    "struct(shop, struct(qty) AS n)",
    true,
  ),
  "unionByName refuses a missing field": united("unionByName", "struct(id, qty)", "struct(id, id AS other)"),
};

const FROM_GENERATED_CASES = {
  "a filter by names that two renames have merged": ({ spark, F }) =>
    shops(spark)
      .withColumnRenamed("qty", "id")
      .withColumnRenamed("id", "n")
      .na.fill(9)
      .filter(F.col("qty").gt(1).or(F.col("id").isNull())),
  ...withoutAnsi(
    queries("1.5 BETWEEN 100L AND -2.50", "shiftleft(try_element_at(xs, 0), (2 - CAST(NULL AS INT)) ^ year(day))"),
  ),
};

sparkCorpus(import.meta.url, { ...QUERIES, ...SETTINGS, ...STRUCTS_IN_UNIONS, ...FROM_GENERATED_CASES });
