"""The computing of notebooks/top-companies.ipynb, without its charts."""
from operator import add

from harness import data_file, report
from pyspark.sql import functions as F


def from_deviations(points, penalty=0):
    centre = points.keys().mean(), points.values().mean()
    together = points.map(lambda point: (point[0] - centre[0]) * (point[1] - centre[1])).sum()
    alone = points.map(lambda point: (point[0] - centre[0]) ** 2).reduce(add)
    slope = together / (alone + penalty)
    return centre[1] - slope * centre[0], slope


def from_sums(points):
    terms = points.map(lambda point: (1, *point, point[0] * point[1], point[0] ** 2))
    n, x, y, xy, xx = terms.reduce(lambda a, b: tuple(map(add, a, b)))
    slope = (n * xy - x * y) / (n * xx - x * x)
    return (y - slope * x) / n, slope


def assessed(line, points):
    intercept, slope = line
    return intercept, slope, points.map(lambda point: (intercept + slope * point[0] - point[1]) ** 2).mean() ** 0.5


with report() as (spark, sheet):
    companies = spark.read.csv(data_file("top2000/Top2000CompaniesGlobally.csv"), header=True, inferSchema=True)
    sheet["rows"] = companies.count()
    sheet["schema"] = companies.schema.simpleString()
    gaps = [F.count_if(F.isnan(field.name) | F.isnull(field.name))
            for field in companies.schema if field.dataType.typeName() != "string"]
    sheet["missing"] = companies.agg(*gaps).first()
    sheet["describeSales"] = [float(figure) for _, figure in companies.describe("Sales ($billion)").collect()]

    amounts = companies.select("Sales ($billion)", "Market Value ($billion)").toDF("x", "y")
    sheet["smallestSales"] = [x for x, in amounts.select("x").distinct().sort("x").take(5)]
    sheet["salesBins"] = amounts.where("x > 0").groupBy(F.ceil(F.col("x") / 100).alias("bin")).count().sort("bin")

    xs, ys = ([part.rdd.flatMap(list) for part in amounts.select(name).randomSplit([0.7, 0.3], 2)] for name in "xy")
    sheet["splitApart"] = assessed(from_deviations(xs[0].zip(ys[0])), xs[1].zip(ys[1]))

    train, test = [part.rdd.map(lambda row: (row.x, row.y)).cache() for part in amounts.randomSplit([0.7, 0.3], 2)]
    sheet["split"] = [train.count(), test.count()]
    sheet["byDeviations"] = assessed(from_deviations(train), test)
    sheet["bySums"] = assessed(from_sums(train), test)
    sheet["ridge"] = assessed(from_deviations(train, 0.1), test)
