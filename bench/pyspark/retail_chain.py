"""The computing of notebooks/retail-chain.ipynb, without its charts and its second forest."""
from harness import data_file, report
from pyspark.ml import Pipeline, evaluation, feature, regression
from pyspark.sql import functions as F

with report() as (spark, sheet):
    tables = [spark.read.csv(data_file(f"walmart/{name}.csv"), header=True, inferSchema=True)
              for name in ("sales data-set", "Features data set", "stores data-set")]
    sheet["rows"] = [table.count() for table in tables]
    weekly, conditions, shops = tables
    sheet["featuresSchema"] = conditions.schema.simpleString()

    parsed = {"Date": F.to_date("Date", "dd/MM/yyyy")}
    unknown = {name: F.col(name).try_cast("double") for name in ("CPI", "Unemployment")}
    zeroed = {name: F.coalesce(F.col(name).try_cast("double"), F.lit(0))
              for name in conditions.columns if name.startswith("MarkDown")}
    gold = (weekly.withColumns(parsed)
            .join(conditions.withColumns(parsed | unknown | zeroed), ["Store", "Date", "IsHoliday"], "left")
            .join(shops, "Store", "left")
            .cache())
    sheet["goldColumns"] = gold.columns
    sheet["goldRows"] = gold.count()

    gold.createOrReplaceTempView("gold")
    for name, query in {
        "topStores": "Store, sum(Weekly_Sales) FROM gold GROUP BY 1 ORDER BY 2 DESC LIMIT 10",
        "byType": "Type, avg(Weekly_Sales) FROM gold GROUP BY 1 ORDER BY 1",
        "holiday": "IsHoliday, avg(Weekly_Sales), count(*) FROM gold GROUP BY 1 ORDER BY 1",
        "monthly": "year(Date), month(Date), sum(Weekly_Sales) FROM gold GROUP BY 1, 2 ORDER BY 1, 2",
    }.items():
        sheet[name] = spark.sql(f"SELECT {query}")

    parts = gold.randomSplit([0.8, 0.2], 42)
    sheet["split"] = [part.count() for part in parts]
    forest = Pipeline(stages=[
        feature.StringIndexer(inputCol="Type", outputCol="TypeIndex"),
        feature.VectorAssembler(inputCols="Store Dept Temperature Fuel_Price CPI Unemployment IsHoliday TypeIndex".split(),
                                outputCol="features"),
        regression.RandomForestRegressor(labelCol="Weekly_Sales", numTrees=50, seed=42),
    ]).fit(parts[0])
    predictions = forest.transform(parts[1]).select("Weekly_Sales", "prediction").cache()
    for name, metric in (("forestRmse", "rmse"), ("forestR2", "r2")):
        sheet[name] = evaluation.RegressionEvaluator(labelCol="Weekly_Sales", metricName=metric).evaluate(predictions)
    sheet["importances"] = list(forest.stages[2].featureImportances.toArray())
