"""Opens the pipelines that kindlab saved in a folder, and leaves Spark's own there. Usage: trade_models.py FOLDER"""
import os
import sys

from pyspark.ml import Pipeline, PipelineModel
from pyspark.sql import SparkSession

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
os.chdir(sys.argv[1])
spark = SparkSession.builder.master("local[1]").config("spark.ui.enabled", False).getOrCreate()
orders = spark.read.parquet("orders").cache()

PipelineModel.load("our-model").transform(orders).write.parquet("our-model-in-spark")

pipeline = Pipeline.load("our-pipeline")
pipeline.save("spark-pipeline")
model = pipeline.fit(orders)
model.save("spark-model")
model.transform(orders).write.parquet("spark-model-in-spark")
