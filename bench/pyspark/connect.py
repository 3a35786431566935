"""The peer of bench/connect.ts: the same two cases through PySpark's own Connect client."""
import json
import time

from pyspark.sql import SparkSession, functions as F

rows = SparkSession.builder.getOrCreate().range(1_000_000).selectExpr(
    "id", "id % 100 AS store", "id * 0.5D AS amount", "concat('item ', id % 1000) AS item")
cases = {
    "query": lambda: rows.groupBy("store").agg(F.sum("amount").alias("amount")).orderBy("store"),
    "collect": lambda: rows,
}
results = {}
for name, make in cases.items():
    seconds = []
    for _ in range(6):
        started = time.perf_counter()
        collected = make().collect()
        seconds.append(time.perf_counter() - started)
    results[name] = {"seconds": seconds[1:], "answer": len(collected) + sum(row.amount for row in collected)}
print(json.dumps(results))
