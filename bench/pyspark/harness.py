"""The session and the result sheet of each benchmark script, which prints its results as JSON when it ends.

A script uses every core. With KINDLAB_THREADS=1 it has one partition, on which its seeded splits are kindlab's.
"""
import contextlib
import json
import os
import sys

from pyspark.sql import DataFrame, SparkSession


@contextlib.contextmanager
def report():
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    threads = int(os.environ.get("KINDLAB_THREADS") or os.cpu_count())
    spark = SparkSession.builder.master(f"local[{threads}]").config(map={
        "spark.driver.memory": "4g",
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.shuffle.partitions": threads,
        "spark.ui.enabled": False,
        "spark.ui.showConsoleProgress": False,
    }).getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    sheet = Sheet()
    yield spark, sheet
    print(json.dumps(sheet))


class Sheet(dict):
    """Results by name. A DataFrame is collected as it is entered."""

    def __setitem__(self, name, result):
        super().__setitem__(name, result.collect() if isinstance(result, DataFrame) else result)


def data_file(name):
    return os.path.join(os.environ["KINDLAB_DATA"], name)
