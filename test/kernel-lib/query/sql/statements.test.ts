import { sparkCorpus } from "../../../support/spark-corpus/index.ts";
import { withViews } from "./query-cases.ts";

const emp = (spark) => withViews(spark, "emp").sql("SELECT * FROM emp");
/** Runs statements in turn, and gives the last one's result. */
const script =
  (...statements) =>
  ({ spark }) =>
    statements.map((statement) => withViews(spark, statement).sql(statement)).at(-1);

sparkCorpus(import.meta.url, {
  "named parameters": ({ spark }) =>
    withViews(spark, "emp").sql("SELECT id, :tag, :tag AS again FROM emp WHERE pay > :least ORDER BY id LIMIT :n", {
      args: { tag: "x' OR 1=1 --", least: 79.5, n: 3 },
    }),
  "positional parameters": ({ spark }) => spark.sql("SELECT ? AS a, ? + 1 AS b, '?' AS c, ? AS d", [true, 2, null]),
  "a parameter with no value": ({ spark }) => spark.sql("SELECT :a, :b", { args: { a: 1 } }),
  "too few positional parameters": ({ spark }) => spark.sql("SELECT ?, ?", [1]),
  "both kinds of parameter": ({ spark }) => spark.sql("SELECT ?, :a", [1]),
  "a parameter can be an ordinal": ({ spark }) =>
    withViews(spark, "emp").sql("SELECT -id AS n FROM emp ORDER BY :p, id", { args: { p: 1 } }),
  "a timestamp literal is in the session's zone": ({ spark }) => {
    spark.conf.set("spark.sql.session.timeZone", "America/New_York");
    return spark.sql("SELECT TIMESTAMP '2024-11-03 01:30:00' AS twice, TIMESTAMP '2024-03-10 02:30:00' AS never");
  },
  "without ANSI mode": ({ spark }) => {
    spark.sql("SET spark.sql.ansi.enabled = false");
    return spark.sql("SELECT CAST('x' AS INT), 1 / 0");
  },

  selectExpr: ({ spark }) => emp(spark).selectExpr("id * 2 AS twice", "pay p", "`name`", "CAST(id AS STRING)", "emp.*"),
  "selectExpr with aggregates": ({ spark }) => emp(spark).selectExpr("count(*)", "max(pay) - min(pay) AS spread"),
  "F.expr": ({ spark, F }) =>
    emp(spark).groupBy(F.expr("id % 2 AS odd")).agg(F.expr("sum(pay)"), F.expr("max(id)").plus(1)),
  "a string filter": ({ spark }) => emp(spark).filter("pay > 50 AND dept IN (10, 30)").select("id"),
  "a string filter with a subquery": ({ spark }) =>
    emp(spark).alias("a").filter("pay >= (SELECT max(pay) FROM emp b WHERE b.dept = a.dept)").select("id"),
  "a bad string filter": ({ spark }) => emp(spark).filter("pay >"),
  "DataFrame calls on a query": ({ spark, F }) =>
    withViews(spark, "emp").sql("SELECT id, pay FROM emp e").filter(F.col("e.pay").gt(80)).select("e.id"),

  "create a view": script("CREATE OR REPLACE TEMP VIEW v1 AS SELECT 1"),
  "a view with column names": script(
    "CREATE OR REPLACE TEMPORARY VIEW v2 (a, b COMMENT 'money') COMMENT 'a view' AS SELECT id, pay FROM emp",
    "SELECT V2.a, b FROM V2",
  ),
  "a view with too few column names": script("CREATE OR REPLACE TEMP VIEW v3 (a) AS SELECT 1, 2"),
  "a view with too many column names": script("CREATE OR REPLACE TEMP VIEW v3 (a, b) AS SELECT 1"),
  "a view that exists": script("CREATE OR REPLACE TEMP VIEW v4 AS SELECT 1", "CREATE TEMP VIEW v4 AS SELECT 2"),
  "a SQL view follows the views that it reads": script(
    "CREATE OR REPLACE TEMP VIEW v5 AS SELECT 1 AS n",
    "CREATE OR REPLACE TEMP VIEW v6 AS SELECT * FROM v5",
    "CREATE OR REPLACE TEMP VIEW v5 AS SELECT 0 AS m, 2 AS n",
    "SELECT * FROM v6",
  ),
  "a SQL view that has lost a column": script(
    "CREATE OR REPLACE TEMP VIEW v5 AS SELECT 1 AS n",
    "CREATE OR REPLACE TEMP VIEW v6 AS SELECT * FROM v5",
    "CREATE OR REPLACE TEMP VIEW v5 AS SELECT 0 AS m",
    "SELECT * FROM v6",
  ),
  "a SQL view cannot read itself": script(
    "CREATE OR REPLACE TEMP VIEW v7 AS SELECT 1 AS n",
    "CREATE OR REPLACE TEMP VIEW v7 AS SELECT n + 1 AS n FROM v7",
  ),
  "a DataFrame's view can replace the one that it reads": ({ spark }) => {
    spark.range(3).createOrReplaceTempView("v8");
    spark.sql("SELECT id * 2 AS id FROM v8").createOrReplaceTempView("v8");
    return spark.table("v8");
  },
  "createTempView twice": ({ spark }) => {
    spark.range(1).createOrReplaceTempView("v9");
    return spark.range(2).createTempView("V9");
  },
  "a view's name with a space": ({ spark }) => spark.range(1).createOrReplaceTempView("my view"),
  "a view's name with a dot": ({ spark }) => spark.range(1).createOrReplaceTempView("my.view"),
  "a view's name in backticks": ({ spark }) => {
    spark.range(1).createOrReplaceTempView("`my view`");
    return spark.sql("SELECT `my view`.id FROM `My View`");
  },
  "a global view": ({ spark }) => {
    spark.range(2).createOrReplaceGlobalTempView("g1");
    return [spark.sql("SELECT g1.id FROM global_temp.g1"), spark.sql("SHOW TABLES IN global_temp LIKE 'g1'")];
  },
  "a global view needs its database": script("CREATE OR REPLACE GLOBAL TEMP VIEW g2 AS SELECT 1", "TABLE g2"),
  "drop a view": script(
    "CREATE OR REPLACE TEMP VIEW d1 AS SELECT 1",
    "DROP VIEW d1",
    "DROP VIEW IF EXISTS d1",
    "TABLE d1",
  ),
  "drop a view as a table": script("CREATE OR REPLACE TEMP VIEW d2 AS SELECT 1", "DROP TABLE d2", "SHOW VIEWS 'd2'"),
  "drop an unknown view": script("DROP VIEW d3"),
  "show tables and views": ({ spark }) => [
    withViews(spark, "bag1 bag2 emp").sql("SHOW TABLES LIKE 'BAG*|emp'"),
    spark.sql("SHOW VIEWS FROM default LIKE 'bag*'"),
    spark.sql("SHOW DATABASES"),
    spark.sql("SHOW COLUMNS IN emp"),
  ],
  "show the tables of an unknown database": script("SHOW TABLES IN nowhere"),
  describe: ({ spark }) => [
    withViews(spark, "emp nest").sql("DESCRIBE emp"),
    spark.sql("DESC TABLE EXTENDED nest"),
    spark.sql("DESCRIBE emp pay"),
    spark.sql("DESCRIBE QUERY SELECT id + 1, 1.5 AS x FROM emp"),
    spark.sql("DESCRIBE SELECT 1"),
  ],
  set: ({ spark }) => [
    spark.sql("SET my.key = a b, $c; "),
    spark.sql("set my.key"),
    spark.conf.get("my.key"),
    spark.sql("RESET my.key"),
    spark.sql("SET my.key"),
    spark.sql("SET TIME ZONE 'Asia/Tokyo'"),
    spark.sql("USE default"),
  ],
  cache: ({ spark }) => [
    withViews(spark, "depts").catalog.isCached("depts"),
    spark.sql("CACHE TABLE depts"),
    spark.catalog.isCached("depts"),
    spark.sql("UNCACHE TABLE depts"),
    spark.catalog.isCached("depts"),
    spark.sql("UNCACHE TABLE IF EXISTS nowhere"),
    spark.sql("CACHE LAZY TABLE c1 AS SELECT title FROM depts"),
    spark.catalog.isCached("c1"),
    spark.sql("TABLE c1"),
    spark.sql("CLEAR CACHE"),
    spark.catalog.isCached("c1"),
  ],
  catalog: ({ spark }) => {
    spark.range(1).createOrReplaceTempView("k1");
    const { catalog } = spark;
    return [
      catalog.currentDatabase(),
      catalog.currentCatalog(),
      catalog.databaseExists("default"),
      catalog.tableExists("K1"),
      catalog.dropTempView("k1"),
      catalog.dropTempView("k1"),
      catalog.tableExists("k1"),
      catalog.dropGlobalTempView("k1"),
    ];
  },
  "cache an unknown table": ({ spark }) => spark.catalog.cacheTable("nowhere"),
});
