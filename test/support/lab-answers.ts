/** Submissions to the shipped labs: answers by grade_id, and the questions whose tests they should fail. */
export const LAB_ANSWERS = {
  "five-mistakes": {
    worth: 12,
    byTests: 10,
    submissions: {
      different: {
        fails: [],
        answers: {
          rows: `const known = customers.select("CustomerID").join(orders, "CustomerID");`,
          dates: `orders.createOrReplaceTempView("o");
            const quarters = spark.sql("SELECT count(*) AS count, ceil(int(substr(Day, 4, 2)) / 3) AS Quarter FROM o GROUP BY 2 ORDER BY 1");`,
          spenders: `const spending = spark.sql("SELECT round(sum(Sales), 2) AS Spent, int(CustomerID) AS CustomerID FROM o WHERE CustomerID > 0 GROUP BY 2");`,
          credit: `const credit = orders.join(customers, "CustomerID").dropDuplicates(["CustomerID"])
            .groupBy("Region").agg(F.sum("Credit").alias("Credit")).select("Credit", "Region");`,
          model: `import { StandardScaler } from "kindlab/ml";
            const [train, test] = orders.select("Profit", "Discount", "Sales").randomSplit([0.8, 0.2], 42);
            const model = await new Pipeline({ stages: [
              new VectorAssembler({ inputCols: ["Discount", "Sales"], outputCol: "raw" }),
              new StandardScaler({ inputCol: "raw", outputCol: "x" }),
              new LinearRegression({ featuresCol: "x", labelCol: "Profit", predictionCol: "guess" }),
            ] }).fit(train);
            const r2 = await new RegressionEvaluator({ labelCol: "Profit", predictionCol: "guess", metricName: "r2" }).evaluate(model.transform(test));`,
        },
      },
      "no-pipeline": {
        fails: [],
        answers: {
          model: `const assembled = new VectorAssembler({ inputCols: ["Sales", "Discount", "Off"], outputCol: "features" })
              .transform(orders.withColumn("Off", F.expr("Sales * Discount")));
            const [train, test] = assembled.randomSplit([8, 2], 42);
            const model = await new LinearRegression({ labelCol: "Profit" }).fit(train);
            const r2 = (await model.evaluate(test)).r2;`,
        },
      },
      forest: {
        fails: [],
        answers: {
          model: `import { RandomForestRegressor } from "kindlab/ml";
            const [train, test] = orders.randomSplit([0.8, 0.2], 42);
            const assembler = new VectorAssembler({ inputCols: ["Sales", "Discount"], outputCol: "features" });
            const model = await new Pipeline({ stages: [assembler, new RandomForestRegressor({ labelCol: "Profit", seed: 1 })] }).fit(train);
            const r2 = await r2Of.evaluate(model.transform(test));`,
        },
      },
      wrong: {
        fails: ["rows", "spenders", "credit", "model"],
        answers: {
          rows: "const known = orders.na.drop();\nawait known.count();",
          spenders: `const spending = orders.filter("CustomerID > 0").groupBy("CustomerID").agg(F.avg("Sales").alias("Spent"));`,
          credit: `const credit = customers.groupBy("Region").agg(F.sum("Credit").alias("Credit"));\nawait credit.show();`,
          model: `const [train, test] = orders.randomSplit([0.8, 0.2], 42);
            const model = await modelOn(["Sales", "Discount"]).fit(orders);
            const r2 = await r2Of.evaluate(model.transform(test));`,
        },
      },
      "forest-on-all": {
        fails: ["model"],
        answers: {
          model: `import { RandomForestRegressor } from "kindlab/ml";
            const [train, test] = orders.randomSplit([0.8, 0.2], 42);
            const assembler = new VectorAssembler({ inputCols: ["Sales", "Discount"], outputCol: "features" });
            const model = await new Pipeline({ stages: [assembler, new RandomForestRegressor({ labelCol: "Profit", seed: 1 })] }).fit(orders);
            const r2 = await r2Of.evaluate(model.transform(test));`,
        },
      },
      leaking: {
        fails: ["dates", "model"],
        answers: {
          dates: `const quarters = orders.groupBy(F.expr("OrderID % 4 + 1").alias("Quarter")).count();`,
          model: `const [train, test] = withCost.randomSplit([0.8, 0.2], 42);
            const model = await modelOn(["Sales", "Cost"]).fit(train);
            const r2 = await r2Of.evaluate(model.transform(test));`,
        },
      },
    },
  },

  "dataframes-and-sql": {
    worth: 15,
    byTests: 12,
    submissions: {
      different: {
        fails: [],
        answers: {
          rides: `const rides = spark.sql("SELECT Minutes, Rider, Day, StationID, TripID FROM trips WHERE NOT Minutes <= 1 ORDER BY Day");
            rides.createOrReplaceTempView("r");`,
          fares: `const priced = spark.sql("SELECT CASE Rider WHEN 'casual' THEN 100.0 + 15 * Minutes ELSE 5.0 * Minutes END AS Fare, * FROM r");
            priced.createOrReplaceTempView("p");`,
          totals: `const totals = spark.sql("SELECT sum(Fare) AS revenue, count(*) AS rides, StationID FROM p GROUP BY ALL");`,
          report: `const report = totals.join(stations, "StationID", "right").na.fill(0);`,
          months: `const longMonths = rides.where("Rider <> 'member'").groupBy(F.date_format("Day", "M").alias("Month"))
            .agg(F.round(F.mean("Minutes"), 1).alias("MeanMinutes")).where("MeanMinutes > 27");`,
          best: `const best = report.join(report.groupBy("District").agg(F.max("Revenue").alias("Revenue")), ["District", "Revenue"]);`,
        },
      },
      wrong: {
        fails: ["rides", "fares", "totals", "report", "months", "best"],
        answers: {
          rides: `const rides = trips.filter("Minutes > 2");`,
          fares: `const priced = rides.withColumn("Fare", F.expr("IF(Rider = 'member', 5, 15) * Minutes"));`,
          totals: `const totals = priced.groupBy("StationID").agg(F.count("*").alias("Rides"), F.avg("Fare").alias("Revenue"));`,
          report: `const report = stations.join(totals, "StationID", "left");`,
          months: `const longMonths = rides.groupBy(F.month("Day").alias("Month")).agg(F.avg("Minutes").alias("MeanMinutes")).limit(2);`,
          best: `const best = report.groupBy("District").agg(F.max("Name").alias("Name"), F.max("Revenue").alias("Revenue"));`,
        },
      },
      "inner-join": {
        fails: ["report"],
        answers: { report: `const report = stations.join(totals, "StationID");` },
      },
    },
  },

  "rdds-and-map-reduce": {
    worth: 15,
    byTests: 12,
    submissions: {
      different: {
        fails: [],
        answers: {
          parse: `const reviews = lines.repartition(2).flatMap((line) => {
              const found = /^(\\d+)\\|(\\w+)\\|(\\d)\\|(.*)$/.exec(line);
              return found ? [{ text: found[4], stars: +found[3], item: found[2], id: +found[1], line }] : [];
            });`,
          words: `const words = reviews.flatMap((it) => it.text.split(/\\W+/)).filter((it) => it !== "").map((it) => it.toLowerCase()).sortBy((it) => it);`,
          counts: `const counts = words.subtract(sc.parallelize([...stopWords])).groupBy((it) => it).mapValues((all) => all.length);`,
          commonest: `const commonest = await counts.sortBy((pair) => -pair[1]).keys().take(3);`,
          index: `(await reviews.toDF()).createOrReplaceTempView("reviews");
            const index = spark.sql("SELECT word, reverse(collect_set(id)) FROM (SELECT id, explode(split(lower(text), '[^a-z]+')) AS word FROM reviews) WHERE word <> '' GROUP BY word")
              .rdd.filter((row) => !stopWords.has(row.word));`,
          ratings: `const ratings = spark.sql("SELECT item, avg(stars) FROM reviews GROUP BY item").rdd;`,
        },
      },
      wrong: {
        fails: ["parse", "words", "counts", "commonest", "index", "ratings"],
        answers: {
          parse: `const reviews = lines.map((line) => line.split("|")).filter((it) => it.length === 4)
            .map(([id, item, stars, text]) => ({ id: +id, item, stars: +stars, text }));`,
          words: `const words = reviews.flatMap(({ text }) => text.toLowerCase().split(/[^a-z]+/));`,
          counts: "const counts = words.map((word) => [word, 1]).reduceByKey((a, b) => a + b);",
          commonest: `const commonest = ["good", "cold", "fresh"];`,
          index: `const index = reviews.flatMap(({ id, text }) => (text.toLowerCase().match(/[a-z]+/g) ?? []).map((word): [string, number] => [word, id]))
            .filter(([word]) => !stopWords.has(word)).groupByKey();`,
          ratings:
            "const ratings = reviews.map(({ item, stars }) => [item, stars]).reduceByKey((a, b) => (a + b) / 2);",
        },
      },
      "mean-of-means": {
        fails: ["ratings"],
        answers: {
          ratings:
            "const ratings = reviews.map(({ item, stars }) => [item, stars]).reduceByKey((a, b) => (a + b) / 2);",
        },
      },
    },
  },

  "ml-pipeline": {
    worth: 15,
    byTests: 12,
    submissions: {
      different: {
        fails: [],
        answers: {
          split: `const [test, train] = flats.randomSplit([1, 4], 2024);`,
          baseline: `train.createOrReplaceTempView("a");
            test.createOrReplaceTempView("b");
            const baseline = (await spark.sql("SELECT sqrt(avg(pow(Rent - (SELECT avg(Rent) FROM a), 2))) AS e FROM b").collect())[0].e;`,
          features: `import { GBTRegressor, StandardScaler } from "kindlab/ml";
            const steps = [
              new StringIndexer({ inputCol: "District", outputCol: "d" }),
              new OneHotEncoder({ inputCols: ["d"], outputCols: ["slots"], dropLast: false }),
              new Imputer({ inputCol: "Age", outputCol: "years", strategy: "median" }),
              new VectorAssembler({ inputCols: ["slots", "years", "Area"], outputCol: "raw" }),
              new StandardScaler({ inputCol: "raw", outputCol: "features" }),
            ];
            const preparation = await new Pipeline({ stages: steps }).fit(train);`,
          model: `const model = await new Pipeline({ stages: [...steps, new GBTRegressor({ labelCol: "Rent", seed: 1 })] }).fit(train);
            const rmse = Math.sqrt(await new RegressionEvaluator({ labelCol: "Rent", metricName: "mse" }).evaluate(model.transform(test)));`,
          errors: `model.transform(test).createOrReplaceTempView("scored");
            const errors = spark.sql("SELECT round(avg(abs(prediction - Rent)), 1) AS mae, count(*) AS n, District FROM scored GROUP BY District");`,
        },
      },
      wrong: {
        fails: ["baseline", "features", "model", "errors"],
        answers: {
          baseline: `const baseline = (await test.agg(F.stddev("Rent")).collect())[0][0];`,
          features: `const preparation = await new Pipeline({ stages: [
              new StringIndexer({ inputCol: "District", outputCol: "d" }),
              new OneHotEncoder({ inputCol: "d", outputCol: "slots" }),
              new VectorAssembler({ inputCols: ["Area", "slots"], outputCol: "features" }),
            ] }).fit(train);`,
          model: `const model = await new Pipeline({ stages: [preparation, new LinearRegression({ labelCol: "Rent" })] }).fit(flats);
            const rmse = await new RegressionEvaluator({ labelCol: "Rent" }).evaluate(model.transform(test));`,
          errors: `const errors = model.transform(test).groupBy("District").agg(F.expr("avg(Rent - prediction)").alias("MAE"));`,
        },
      },
      overlapping: {
        fails: ["split"],
        answers: { split: `const train = flats.filter("FlatID <= 400");\nconst test = flats.filter("FlatID <= 100");` },
      },
      leaking: {
        fails: ["features", "model"],
        answers: {
          features: `const preparation = await new Pipeline({ stages: [new VectorAssembler({ inputCols: ["Area", "Deposit"], outputCol: "features" })] }).fit(train);`,
          model: `const model = await new Pipeline({ stages: [preparation, new LinearRegression({ labelCol: "Rent" })] }).fit(train);
            const rmse = await evaluator.evaluate(model.transform(test));`,
        },
      },
    },
  },
};
