import { F, SparkSession, Window } from "kindlab";
import * as ml from "kindlab/ml";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { captureOutput } from "../../../support/capture-output.ts";

let spark = null;
beforeEach(() => {
  spark = SparkSession.builder.getOrCreate();
});
afterEach(() => spark.stop());

const orders = () =>
  spark
    .range(200)
    .selectExpr(
      "id",
      "id % 20 AS CustomerID",
      "IF(id % 4 = 0, NULL, id % 50) AS BuyerID",
      "rand(1) * 100 AS Sales",
      "rand(2) AS Discount",
      "IF(id % 10 = 0, 'x', NULL) AS Coupon",
      "date_format(date_add(DATE '2024-01-01', int(id)), 'dd/MM/yyyy') AS Day",
    )
    .withColumn("Profit", F.expr("Sales * (0.5 - Discount)"));
const customers = () => spark.range(20).selectExpr("id AS CustomerID", "id * 10 AS Credit", "id % 2 AS Region");
const joined = () => orders().join(customers(), "CustomerID");
const assembled = (inputCols, outputCol = "features") => new ml.VectorAssembler({ inputCols, outputCol });
const regression = (labelCol = "Profit") => new ml.LinearRegression({ labelCol });
const classifier = () => new ml.DecisionTreeClassifier();
const gainful = () => orders().withColumn("label", F.when(F.col("Profit").gt(0), 1).otherwise(0));
const trained = (df, ...stages) => new ml.Pipeline({ stages }).fit(df);
const score = (model, df) => new ml.RegressionEvaluator({ labelCol: "Profit" }).evaluate(model.transform(df));
const scaler = () => new ml.StandardScaler({ inputCol: "raw", outputCol: "features" });
const indexer = (inputCol, more) => new ml.StringIndexer({ inputCol, outputCol: "index", ...more });
const split = (df = orders(), seed = 1) => df.randomSplit([0.5, 0.5], seed);
const lagged = (df, offset = 1) => df.withColumn("Before", F.lag("Profit", offset).over(Window.orderBy("id")));

/** For each rule: mistakes, each with what its finding must say, and sound code that looks like them. */
const RULES = {
  "label-leak": {
    mistakes: [
      [() => trained(orders(), assembled(["Sales", "Profit"]), regression()), "`Profit` is the label"],
      [
        () =>
          trained(orders().withColumn("Left", F.expr("Sales - Profit")).na.fill(0), assembled(["Left"]), regression()),
        "`Left` is computed from",
      ],
      [
        () => trained(gainful(), assembled(["Sales", "Profit"]), classifier()),
        "only a threshold on the feature `Profit`",
      ],
      [
        () =>
          trained(
            orders(),
            new ml.Binarizer({ inputCol: "Discount", outputCol: "label", threshold: 0.5 }),
            assembled(["Discount"]),
            classifier(),
          ),
        "only a threshold on the feature `Discount`",
      ],
      [
        () =>
          trained(
            orders().withColumn("Cost", F.expr("Sales - Profit")),
            assembled(["Cost"], "raw"),
            scaler(),
            regression(),
          ),
        "`Cost` is computed from",
      ],
      [
        () =>
          trained(
            orders().withColumn("Big", F.expr("double(Sales > 50)")),
            indexer("Big"),
            assembled(["Big"]),
            new ml.LogisticRegression({ labelCol: "index" }),
          ),
        "another form of",
      ],
      [
        async () =>
          trained(
            spark.createDataFrame(await orders().withColumn("Net", F.round("Profit", 1)).collect()),
            assembled(["Sales", "Net"]),
            regression(),
          ),
        /`Net` is all but a copy.*200 rows/,
      ],
      [
        () =>
          trained(
            orders().withColumn("Mean", F.avg("Profit").over(Window.partitionBy("CustomerID"))),
            assembled(["Mean"]),
            regression(),
          ),
        "computed from",
      ],
    ],
    sound: {
      "classes of a column that is no feature": () =>
        trained(gainful(), assembled(["Sales", "Discount"]), classifier()),
      "a lagged label": () =>
        trained(
          lagged(orders().withColumn("Profit", F.col("id").multiply(2))).na.drop({ subset: ["Before"] }),
          assembled(["Before", "Sales"]),
          regression(),
        ),
      "a mean of earlier labels": () =>
        trained(
          orders()
            .withColumn("Mean", F.avg("Profit").over(Window.orderBy("id").rowsBetween(-3, -1)))
            .filter("id > 0"),
          assembled(["Mean"]),
          regression(),
        ),
      "last week's label, by a join": () => {
        const df = orders();
        return trained(
          df.join(df.selectExpr("id + 1 AS id", "Profit AS Before"), "id"),
          assembled(["Before"]),
          regression(),
        );
      },
      "a column derived for display only": () =>
        trained(
          orders().withColumn("Margin", F.expr("Profit / Sales")),
          assembled(["Sales", "Discount"]),
          regression(),
        ),
      "a label made from its features": () =>
        trained(orders().withColumn("y", F.expr("2 * Sales + 1")), assembled(["Sales", "Discount"]), regression("y")),
    },
  },
  "indexed-label": {
    mistakes: [
      [
        () => trained(orders(), indexer("CustomerID"), assembled(["Sales"]), regression("index")),
        "20 distinct values of `CustomerID`",
      ],
    ],
    sound: {
      "a classifier": () =>
        trained(
          orders(),
          indexer("CustomerID"),
          assembled(["Sales"]),
          new ml.DecisionTreeClassifier({ labelCol: "index" }),
        ),
      "an indexed feature": () => trained(orders(), indexer("CustomerID"), assembled(["index"]), regression()),
    },
  },
  "seen-data": {
    mistakes: [
      [
        async (df = orders()) => score(await trained(df, assembled(["Sales"]), regression()), df),
        "200 rows, all of which",
      ],
      [
        async (df = orders()) =>
          score(await trained(df.filter("id < 150"), assembled(["Sales"]), regression()), df.filter("id < 150")),
        "150 rows, all of which",
      ],
      [
        async (df = assembled(["Sales"]).transform(orders())) => (await regression().fit(df)).evaluate(df),
        "LinearRegressionModel is scored on 200",
      ],
      [
        async (df = orders()) => score(await trained(split(df)[0], assembled(["Sales"]), regression()), df),
        "some of which",
      ],
      [
        async (df = orders()) =>
          score(await trained(split(df)[0], assembled(["Sales"]), regression()), split(df, 2)[1]),
        "another split",
      ],
      [
        async (df = orders()) => {
          const [train, test] = split((await trained(df, assembled(["Sales"], "raw"), scaler())).transform(df));
          return score(await regression().fit(train), test);
        },
        "StandardScalerModel was fitted on, before the split",
      ],
    ],
    sound: {
      "one split": async ([train, test] = split()) =>
        score(
          await trained(
            train,
            indexer("CustomerID", { handleInvalid: "skip" }),
            assembled(["Sales", "index"], "raw"),
            scaler(),
            regression(),
          ),
          test,
        ),
      "the same split twice": async (df = orders()) =>
        score(await trained(split(df)[0], assembled(["Sales"]), regression()), split(df)[1]),
      "a split by time": async (df = orders()) =>
        score(await trained(df.filter("id < 150"), assembled(["Sales"]), regression()), df.filter("id >= 150")),
      "a silhouette": async (df = orders()) =>
        new ml.ClusteringEvaluator().evaluate(
          (await trained(df, assembled(["Sales"]), new ml.KMeans({ k: 2 }))).transform(df),
        ),
      "cross-validation": (estimator = regression()) =>
        trained(
          orders(),
          assembled(["Sales"], "raw"),
          scaler(),
          new ml.CrossValidator({
            estimator,
            estimatorParamMaps: new ml.ParamGridBuilder().build(),
            evaluator: new ml.RegressionEvaluator({ labelCol: "Profit" }),
          }),
        ),
    },
  },
  "split-apart": {
    mistakes: [
      [
        (df = orders()) =>
          split(df.select("Sales"))[0]
            .rdd.zip(split(df.select("Profit"))[0].rdd)
            .count(),
        "by `Sales` and the other by `Profit`",
      ],
    ],
    sound: {
      "two columns of one part": ([part] = split()) => part.select("Sales").rdd.zip(part.select("Profit").rdd).count(),
    },
  },
  "lost-rows": {
    mistakes: [
      [
        () =>
          orders()
            .withColumn("a", F.expr("nullif(id % 5 % 3, 1)"))
            .na.drop({ subset: ["a"] })
            .na.drop({ subset: ["BuyerID"] })
            .count(),
        "110 of 200 rows",
      ],
      [() => orders().na.drop().count(), /190 of 200 rows \(95%\).*`Coupon` \(180\), `BuyerID` \(50\)/],
    ],
    sound: {
      "a few nulls": () => orders().drop("Coupon").na.drop().count(),
      "the nulls of lag": () => lagged(orders().select("id", "Profit"), 150).na.drop().count(),
      "rows with nothing in them": () => orders().na.drop("all").count(),
    },
  },
  "silent-null": {
    mistakes: [
      [() => orders().select(F.try_to_date("Day", "MM/dd/yyyy")).collect(), 'F.to_date("Day", "d/M/yyyy").'],
      [
        () => {
          spark.conf.set("spark.sql.ansi.enabled", false);
          return orders().filter("year(to_date(Day)) = 2024").count();
        },
        "200 of 200 values",
      ],
      [() => orders().selectExpr("sum(try_cast('$' || Sales AS DOUBLE))").collect(), "regexp_replace"],
    ],
    sound: {
      "marks for missing values": () => orders().selectExpr("try_cast(IF(id < 190, 'NA', '1') AS INT)").collect(),
      "one pattern after another": () =>
        orders()
          .select(F.coalesce(F.try_to_date("Day", "yyyy-MM-dd"), F.try_to_date("Day", "dd/MM/yyyy")))
          .collect(),
      "two columns that are then merged": () =>
        orders()
          .withColumn("a", F.try_to_date("Day", "yyyy-MM-dd"))
          .withColumn("b", F.try_to_date("Day", "dd/MM/yyyy"))
          .select(F.coalesce("a", "b"))
          .collect(),
      "rows that are then left out": () =>
        orders()
          .selectExpr("id", "IF(id < 20, '1', 'text') AS v")
          .withColumn("n", F.col("v").try_cast("int"))
          .filter("id < 20")
          .collect(),
      "a test of what fits": () => orders().filter(F.col("Day").try_cast("int").isNull()).count(),
    },
  },
  "fan-out": {
    mistakes: [
      [() => joined().agg(F.sum("Credit")).collect(), "repeats its 20 values over 200 rows"],
      [() => joined().groupBy(F.expr("id < 100")).sum("Credit").collect(), "its 20 values"],
      [
        () =>
          orders()
            .alias("o")
            .crossJoin(customers().alias("c"))
            .where("o.CustomerID = c.CustomerID")
            .agg(F.sum("Credit"))
            .collect(),
        "before it is summed",
      ],
      [
        () => {
          joined().drop("CustomerID").createOrReplaceTempView("lines");
          return spark.sql("SELECT Region, avg(Credit) FROM lines GROUP BY Region").collect();
        },
        "averaged",
      ],
      [() => trained(joined(), assembled(["Credit"]), new ml.KMeans({ k: 2 })), "clustered on"],
    ],
    sound: {
      "a join on unique keys": () =>
        customers()
          .join(orders().groupBy("CustomerID").count(), "CustomerID")
          .agg(F.sum("Credit"), F.sum("count"))
          .collect(),
      "the many side": () => joined().groupBy("Region").sum("Sales").collect(),
      "a product of both sides": () =>
        joined()
          .agg(F.sum(F.col("Credit").multiply(F.col("Discount"))))
          .collect(),
      "a count by a flag": () =>
        joined()
          .agg(F.sum(F.when(F.col("Region").equalTo(1), 1).otherwise(0)))
          .collect(),
      "a mean for each key": () => joined().groupBy("CustomerID").avg("Credit").collect(),
      "copies that were removed": () => joined().dropDuplicates("CustomerID").agg(F.sum("Credit")).collect(),
      "one line of each": () => joined().filter("id < 20").agg(F.sum("Credit")).collect(),
      "a summary": () => joined().describe().collect(),
    },
  },
  "placeholder-key": {
    mistakes: [
      [() => orders().groupBy("BuyerID").sum("Sales").collect(), "is null, with 50 rows. The next has 4."],
      [() => orders().na.fill({ BuyerID: 99 }).groupBy("BuyerID").count().collect(), "the stand-in '99'"],
      [
        () => {
          orders().createOrReplaceTempView("orders");
          return spark.sql("SELECT coalesce(BuyerID, '77') buyer, count(*) FROM orders GROUP BY 1").collect();
        },
        "the stand-in '77'",
      ],
    ],
    sound: {
      "a category": () => orders().withColumn("Coupon", F.expr("Coupon || id")).groupBy("Coupon").count().collect(),
      "nulls that are then removed": () => orders().groupBy("BuyerID").count().na.drop().collect(),
      "a few nulls": () =>
        orders().selectExpr("nullif(CustomerID, id * 20) AS CustomerID").groupBy("CustomerID").count().collect(),
    },
  },
  unseeded: {
    mistakes: [
      [() => orders().randomSplit([1, 1]), "randomSplit"],
      [() => orders().rdd.sample(false, 0.1), "sample"],
      [() => spark.sql("SELECT * FROM VALUES (1) TABLESAMPLE (10 PERCENT)"), "sample"],
    ],
    sound: { "the seed 0": () => [split(orders(), 0), orders().sample({ fraction: 0.1, seed: 0 })] },
  },
};

describe.each(Object.entries(RULES))("%s", (rule, { mistakes, sound }) => {
  test.each(mistakes.map(([run, says]) => [says, run]))("says %s", async (says, run) => {
    const shown = await captureOutput(async () => run());
    expect(spark.findings).toEqual([{ rule, message: expect.stringMatching(/^.+\n.+\n.+$/) }]);
    expect(shown.map((bundle) => bundle["text/plain"])).toEqual([`Finding (${rule}): ${spark.findings[0].message}`]);
    expect(spark.findings[0].message).toMatch(says);
  });

  test.each(Object.entries(sound))("passes over %s", async (_, run) => {
    const shown = await captureOutput(async () => run());
    expect(spark.findings).toEqual([]);
    expect(JSON.stringify(shown)).not.toContain("could not run");
  });
});

test("a finding shows once, and a rule can be turned off", async () => {
  const kept = orders().na.drop();
  expect(await captureOutput(async () => [await kept.count(), await kept.select("id").collect()])).toHaveLength(1);
  spark.conf.set("kindlab.checks.off", "unseeded, fan-out");
  expect(await captureOutput(async () => orders().sample(0.1).count())).toEqual([]);
  expect(() => spark.conf.set("kindlab.checks.off", "fanout")).toThrow("no rule `fanout`");
});

test("a check never calls the user's function, nor hides the user's error", async () => {
  let calls = 0;
  const numbered = orders().withColumn("n", F.udf(() => ++calls, "int")("id"));
  await numbered.na.drop().count();
  await numbered.na.drop({ subset: ["n"] }).count();
  expect(calls).toBeLessThanOrEqual(400);
  await expect(orders().withColumn("bad", F.col("Day").cast("int")).na.drop().count()).rejects.toThrow(
    "CAST_INVALID_INPUT",
  );
});
