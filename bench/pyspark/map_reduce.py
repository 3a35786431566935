import sys
from operator import add

from harness import report

with report() as (spark, sheet):
    pairs = spark.range(int(sys.argv[1])).rdd.map(lambda row: (row.id % 1000, row.id))
    sheet["total"] = pairs.reduceByKey(add).values().sum()
