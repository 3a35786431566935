"""The computing of notebooks/superstore.ipynb, without its charts."""
import os
import tempfile

from harness import data_file, report
from pyspark.ml import Pipeline, PipelineModel, evaluation, feature, regression
from pyspark.sql import Row
from pyspark.sql import functions as F


def tidy(line):
    amounts = {"Sales": float(line.Sales), "Quantity": int(line.Quantity), "Discount": float(line.Discount),
               "Profit": float(line.Profit)}
    return Row(Id=int(line["Row ID"]), Ordered=line["Order Date"], Category=line.Category.strip().lower(),
               Kind=line["Sub-Category"], Region=line.Region, **amounts,
               TotalRevenue=amounts["Sales"] * amounts["Quantity"])


def errors(model, rows):
    predictions = model.transform(rows).select("Profit", "prediction").cache()
    evaluator = evaluation.RegressionEvaluator(labelCol="Profit")
    worst, = predictions.selectExpr("max(abs(Profit - prediction))").first()
    return [evaluator.setMetricName(name).evaluate(predictions) for name in ("rmse", "r2", "mae")] + [worst]


with report() as (spark, sheet), tempfile.TemporaryDirectory() as scratch:
    text = spark.read.options(header=True, escape='"', encoding="ISO-8859-1").csv(data_file("superstore/Superstore.csv"))
    text = text.na.fill("Unknown").distinct()
    sheet["rows"] = text.count()

    lines = text.rdd.map(tidy).filter(lambda line: line.Profit <= 10_000).toDF()
    lines = lines.withColumn("Year", F.year(F.to_date("Ordered", "dd-MM-yyyy"))).cache()
    sheet["salesMeanSd"] = lines.selectExpr("mean(Sales)", "stddev(Sales)").first()
    sheet["profitByYear"] = lines.groupBy("Year").sum("Profit").sort("Year")

    flags = feature.Binarizer(threshold=100, inputCol="Sales", outputCol="Large").transform(lines).select("Id", "Large")
    lines = lines.join(flags, "Id")
    sheet["largeSales"] = lines.where(F.col("Large") == 1).count()
    train, test = [part.cache() for part in lines.randomSplit([0.8, 0.2], 42)]
    sheet["split"] = [train.count(), test.count()]

    def elastic_net(**limits):
        return regression.LinearRegression(labelCol="Profit", regParam=0.3, elasticNetParam=0.8, **limits)

    with_label = feature.VectorAssembler(inputCols=["Sales", "Profit", "TotalRevenue"], outputCol="features")
    leaky = Pipeline(stages=[with_label, elastic_net(maxIter=10)]).fit(train)
    sheet["leakyCoefficients"] = list(leaky.stages[1].coefficients)
    sheet["leakyR2"] = errors(leaky, test)[1]

    def fit(regressor):
        return Pipeline(stages=[
            feature.StringIndexer(inputCols=["Category", "Kind", "Region"], outputCols=["i1", "i2", "i3"]),
            feature.OneHotEncoder(inputCols=["i1", "i2", "i3"], outputCols=["h1", "h2", "h3"]),
            feature.VectorAssembler(inputCols=["Sales", "Quantity", "Discount", "TotalRevenue"], outputCol="raw"),
            feature.MinMaxScaler(inputCol="raw", outputCol="bounded"),
            feature.VectorAssembler(inputCols=["bounded", "h1", "h2", "h3"], outputCol="features"),
            regressor,
        ]).fit(train)

    sheet["linear"] = errors(fit(elastic_net(maxIter=1000, tol=1e-12)), test)
    sheet["tree"] = errors(fit(regression.DecisionTreeRegressor(labelCol="Profit")), test)
    sheet["forestMae"] = errors(fit(regression.RandomForestRegressor(labelCol="Profit", seed=42)), test)[2]
    boosted = fit(regression.GBTRegressor(labelCol="Profit", seed=42))
    sheet["boosted"] = errors(boosted, test)
    sheet["subCategoryLabels"] = boosted.stages[0].labelsArray[1]

    boosted.save(os.path.join(scratch, "boosted"))
    sheet["reloadedBoosted"] = errors(PipelineModel.load(os.path.join(scratch, "boosted")), test)
