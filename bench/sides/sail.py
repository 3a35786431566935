"""Usage: python sail.py rfm FILE.csv, or tpch FOLDER QUERIES.json"""
import decimal
import json
import pathlib
import sys
import time

from pysail.spark import SparkConnectServer
from pyspark.sql import SparkSession, functions as F


def rfm(spark, path):
    schema = "InvoiceNo STRING, StockCode STRING, Description STRING, Quantity INT, InvoiceDate STRING, UnitPrice DOUBLE, CustomerID INT, Country STRING"
    lines = spark.read.csv(path, schema, header=True, escape='"').dropDuplicates().filter("CustomerID IS NOT NULL")
    customers = lines.groupBy("CustomerID").agg(
        F.datediff(F.max(F.to_date("InvoiceDate", "M/d/yyyy H:mm")), F.lit("2010-01-01")).alias("Recency"),
        F.countDistinct("InvoiceNo").alias("Frequency"),
        F.sum(F.col("Quantity") * F.col("UnitPrice")).alias("Monetary"))
    return list(customers.agg(F.count("*"), F.sum("Recency"), F.sum("Frequency"), F.sum("Monetary")).first())


def tpch(spark, folder, queries):
    for file in pathlib.Path(folder).iterdir():
        spark.read.parquet(str(file)).createOrReplaceTempView(file.stem)
    results = [spark.sql(query).collect() for query in json.loads(pathlib.Path(queries).read_text())]
    return [len(rows) + sum(float(it) for row in rows for it in row if isinstance(it, (int, float, decimal.Decimal))) for rows in results]


server = SparkConnectServer(ip="127.0.0.1")
server.start()
session = SparkSession.builder.remote(f"sc://127.0.0.1:{server.listening_address[1]}").getOrCreate()
for _ in range(2):
    started = time.perf_counter()
    answer = {"rfm": rfm, "tpch": tpch}[sys.argv[1]](session, *sys.argv[2:])
print(json.dumps({"seconds": time.perf_counter() - started, "answer": answer}))
session.stop()
server.stop()
