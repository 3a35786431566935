"""The computing of notebooks/sample-sales.ipynb, without its charts and its generated rows."""
import os
import tempfile

from harness import data_file, report
from pyspark.ml import Pipeline, evaluation, feature, regression, stat
from pyspark.sql import functions as F

NUMBERS = "QUANTITYORDERED PRICEEACH ORDERLINENUMBER QTR_ID MONTH_ID YEAR_ID MSRP".split()

with report() as (spark, sheet), tempfile.TemporaryDirectory() as scratch:
    reader = spark.read.options(header=True, inferSchema=True, encoding="ISO-8859-1")
    everything = reader.csv(data_file("sample-sales/sales_data_sample.csv"))
    sheet["rows"] = everything.count()
    sheet["rowsAfterCarelessDrop"] = everything.dropna().count()

    lines = everything.drop("PHONE", "ADDRESSLINE2", "STATE", "POSTALCODE").distinct().dropna()
    lines = lines.withColumn("ORDERDATE", F.to_date("ORDERDATE", "M/d/yyyy H:mm")).where(F.col("SALES") > 0).cache()
    sheet["cleanRows"] = lines.count()

    lines.createOrReplaceTempView("lines")
    for name, (key, value, order) in {
        "byMonth": ("date_format(ORDERDATE, 'yyyy-MM')", "sum(SALES)", "1"),
        "bestDays": ("string(ORDERDATE)", "sum(SALES)", "2 DESC LIMIT 3"),
        "byCountry": ("COUNTRY", "sum(SALES)", "2 DESC"),
        "topCustomers": ("CUSTOMERNAME", "sum(SALES)", "2 DESC LIMIT 10"),
        "dealSizes": ("DEALSIZE", "count(*)", "1"),
        "priceQuartiles": ("DEALSIZE", "percentile(PRICEEACH, array(0.25, 0.5, 0.75))", "1"),
        "byStatus": ("STATUS", "sum(SALES)", "2 DESC"),
    }.items():
        sheet[name] = spark.sql(f"SELECT {key}, {value} FROM lines GROUP BY 1 ORDER BY {order}")

    measures = feature.VectorAssembler(inputCols=["SALES"] + NUMBERS, outputCol="measures").transform(lines)
    matrix, = stat.Correlation.corr(measures, "measures").first()
    sheet["salesCorrelations"] = list(matrix.toArray()[0])

    train, test = [part.cache() for part in lines.randomSplit([0.8, 0.2], 42)]
    sheet["split"] = [train.count(), test.count()]
    evaluator = evaluation.RegressionEvaluator(labelCol="SALES")
    for name, regressor in [("linear", regression.LinearRegression()), ("tree", regression.DecisionTreeRegressor()),
                            ("forest", regression.RandomForestRegressor(seed=42)),
                            ("boosted", regression.GBTRegressor(seed=42))]:
        fitted = Pipeline(stages=[
            feature.StringIndexer(inputCol="STATUS", outputCol="i1", handleInvalid="keep"),
            feature.StringIndexer(inputCol="PRODUCTLINE", outputCol="i2", handleInvalid="keep"),
            feature.VectorAssembler(inputCols=NUMBERS + ["i1", "i2"], outputCol="raw"),
            feature.StandardScaler(inputCol="raw", outputCol="features"),
            regressor.setLabelCol("SALES"),
        ]).fit(train)
        predictions = fitted.transform(test).select("SALES", "prediction").cache()
        sheet[name] = [evaluator.setMetricName(metric).evaluate(predictions) for metric in ("rmse", "mae", "r2")]

    inbox = os.path.join(scratch, "inbox")
    test.repartition(3).write.csv(inbox, header=True)
    files = spark.readStream.options(header=True, maxFilesPerTrigger=1).csv(inbox, test.schema)
    watcher = fitted.transform(files).writeStream.trigger(availableNow=True).start(format="memory", queryName="scores")
    watcher.awaitTermination()
    sheet["streamed"] = spark.table("scores").selectExpr("count(*)", "sum(prediction)").first()
