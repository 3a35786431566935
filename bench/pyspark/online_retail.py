"""The computing of notebooks/online-retail.ipynb, without its charts."""
from harness import data_file, report
from pyspark.ml import Pipeline, clustering, evaluation, feature
from pyspark.sql import functions as F

CHARGES = "POST,DOT,C2,BANK CHARGES,M,AMAZONFEE,S,B".split(",") + [f"gift_0001_{10 * n}" for n in range(1, 6)]
MEANS = "count(*), mean(Recency), mean(Frequency), mean(Monetary)"

with report() as (spark, sheet):
    def view(name, query):
        table = spark.sql(query) if isinstance(query, str) else query
        table.cache().createOrReplaceTempView(name)
        return table

    def one_row(query):
        return spark.sql(query).first()

    reader = spark.read.options(header=True, inferSchema=True, escape='"')
    invoices = reader.csv(data_file("online-retail/online-retail-dataset.csv"))
    invoices = view("invoices", invoices.withColumn("InvoiceDate", F.to_timestamp("InvoiceDate", "M/d/yyyy H:mm")))
    sheet["rows"] = invoices.count()
    sheet["nulls"] = invoices.agg(*(F.count_if(F.isnull(name)) for name in invoices.columns)).first()

    once = view("once", "SELECT DISTINCT * FROM invoices WHERE Description IS NOT NULL")
    sheet["duplicates"] = invoices.where("Description IS NOT NULL").count() - once.count()
    sheet["cancelled"] = once.where("InvoiceNo LIKE 'C%'").count()
    sheet["negative"] = one_row("SELECT count_if(Quantity < 0), count_if(UnitPrice < 0) FROM once")

    sold = once.where("Quantity > 0 AND UnitPrice > 0").where(~F.col("StockCode").isin(CHARGES))
    sheet["cleanRows"] = view("sold", sold.selectExpr("*", "Quantity * UnitPrice AS Revenue")).count()
    sheet["topProducts"] = spark.sql("SELECT Description, sum(Quantity) FROM sold GROUP BY 1 ORDER BY 2 DESC LIMIT 10")
    sheet["products"], = one_row("""
        SELECT count_if(place = 1)
        FROM (SELECT row_number() OVER (PARTITION BY StockCode ORDER BY Description) AS place FROM sold)""")
    sheet["topCountries"] = spark.sql("SELECT Country, sum(Revenue) FROM sold GROUP BY 1 ORDER BY 2 DESC LIMIT 5")
    sheet["growth"] = spark.sql("""
        WITH years AS (SELECT Country, year(InvoiceDate) AS Year, sum(Revenue) AS Amount FROM sold GROUP BY 1, 2),
             pairs AS (SELECT *, lag(Amount) OVER (PARTITION BY Country ORDER BY Year) AS Earlier FROM years)
        SELECT Country, round((Amount - Earlier) / Earlier * 100, 2)
        FROM pairs WHERE Earlier IS NOT NULL ORDER BY Amount DESC LIMIT 5""")

    view("rfm", """
        SELECT CustomerID, datediff((SELECT max(InvoiceDate) FROM sold), max(InvoiceDate)) AS Recency,
               count(DISTINCT InvoiceNo) AS Frequency, round(sum(Revenue), 3) AS Monetary
        FROM sold GROUP BY 1""")
    sheet["rfmWithUnknown"] = one_row(f"SELECT {MEANS} FROM rfm")
    known = view("known", "SELECT *, int(Recency > 95 AND Frequency <= 7) AS Churn FROM rfm WHERE CustomerID IS NOT NULL")
    sheet["rfm"] = one_row(f"SELECT {MEANS} FROM known")
    sheet["churn"] = spark.sql(f"SELECT Churn, {MEANS} FROM known GROUP BY 1 ORDER BY 1")

    view("matched", "SELECT * FROM sold JOIN known USING (CustomerID)")
    sheet["churnByCountry"] = spark.sql("""
        SELECT Country, count(DISTINCT if(Churn = 1, CustomerID, NULL)), count(DISTINCT if(Churn = 0, CustomerID, NULL))
        FROM matched GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 5""")
    (recent, lapsed), = one_row("SELECT percentile_approx(Recency, array(0.25, 0.75)) FROM known")
    sheet["recencyQuartiles"] = recent, lapsed
    for name, who in (("lapsedProducts", f">= {lapsed}"), ("recentProducts", f"<= {recent}")):
        sheet[name] = spark.sql(
            f"SELECT StockCode, count(*) FROM matched WHERE Recency {who} GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 5")
    sheet["fannedOutRevenue"], = one_row("SELECT sum(Monetary) FROM matched")

    scaling = Pipeline(stages=[feature.VectorAssembler(inputCols=["Recency", "Frequency", "Monetary"], outputCol="raw"),
                               feature.StandardScaler(inputCol="raw", outputCol="features")])
    points = scaling.fit(known).transform(known).cache()
    sheet["churnSilhouette"] = evaluation.ClusteringEvaluator(predictionCol="Churn").evaluate(points)
    for k in range(2, 10):
        clustered = clustering.KMeans(k=k, seed=1).fit(points).transform(points)
        evaluation.ClusteringEvaluator().evaluate(clustered)
        if k == 3:
            clustered.groupBy("prediction").agg(F.count("*"), F.median("Monetary")).collect()
    sheet["bestCostAt4"] = min(clustering.KMeans(k=4, seed=n).fit(points).summary.trainingCost for n in range(5))
