from harness import report

with report() as (spark, sheet):
    sheet["first"] = spark.range(5).first()
