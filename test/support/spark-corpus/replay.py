"""Makes traced calls on real Spark and notes what it answers. Usage: python replay.py CASES.json ANSWERS.json"""
import contextlib
import datetime
import decimal
import io
import json
import math
import os
import sys
import time
import types

os.environ.update(TZ="UTC", PYSPARK_YM_INTERVAL_LEGACY="1", SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
if hasattr(time, "tzset"):
    time.tzset()

from pyspark.ml import classification, clustering, evaluation, feature, pipeline, regression, stat, tuning
from pyspark.sql import Column, DataFrame, SparkSession, Window, functions
from pyspark.sql.types import DateType, TimestampNTZType, TimestampType

MODULES = (classification, clustering, evaluation, feature, pipeline, regression, stat, tuning)
ML = types.SimpleNamespace(**{name: item for module in MODULES for name, item in vars(module).items() if name[0].isupper()})
OPERATORS = dict(plus="add", minus="sub", multiply="mul", divide="truediv", mod="mod", equalTo="eq", notEqual="ne",
                 gt="gt", geq="ge", lt="lt", leq="le", **{"and": "and", "or": "or"})
# These take a dictionary. For any other call a last object holds keyword arguments.
TAKE_A_DICT = {"agg", "withColumns", "withColumnsRenamed", "fill", "fillna", "replace", "sampleBy", "withMetadata"}
KEYWORDS = {"subset", "value", "to_replace", "seed", "fractions"}


def iso_text(micros):
    """A time as JavaScript prints it. Python's own stop at the year 9999, but the calendar repeats every 400 years."""
    cycles, rest = divmod(micros, 146_097 * 86_400_000_000)
    moment = datetime.datetime(1970, 1, 1) + datetime.timedelta(microseconds=rest)
    year = moment.year + 400 * cycles
    return (f"{year:04}" if 0 <= year <= 9999 else f"{year:+07}") + moment.isoformat(timespec="milliseconds")[4:] + "Z"


DateType.fromInternal = lambda _, days: None if days is None else iso_text(days * 86_400_000_000)
TimestampType.fromInternal = TimestampNTZType.fromInternal = lambda _, micros: None if micros is None else iso_text(micros)


def member(owner, name):
    if name.isdigit():
        return owner[int(name)]
    if isinstance(owner, Column) and name in OPERATORS:
        return getattr(owner, f"__{OPERATORS[name]}__")
    if isinstance(owner, DataFrame) and name == "col":
        return owner.__getitem__
    if owner is functions and name == "not":
        return lambda column: ~(functions.col(column) if isinstance(column, str) else column)
    return getattr(owner, name)


def evaluate(step, made):
    def function(traced):
        def body(*values):
            return make_calls(traced, {**made, **{f"variable {traced['first']} {i}": value for i, value in enumerate(values)}})
        return [lambda a: body(a), lambda a, b: body(a, b), lambda a, b, c: body(a, b, c)][traced["arity"] - 1]

    (kind, content), *_ = step.items()
    return {
        "root": lambda: made[content],
        "result": lambda: made[content],
        "get": lambda: member(evaluate(step["of"], made), content),
        "list": lambda: [evaluate(item, made) for item in content],
        "dict": lambda: {key: evaluate(item, made) for key, item in content.items()},
        "date": lambda: datetime.datetime.fromisoformat(content.replace("Z", "+00:00")),
        "lambda": lambda: function(content),
        "long": lambda: int(content),
        "double": lambda: float(content),
        "value": lambda: content,
    }[kind]()


def make_calls(case, made):
    for number, call in enumerate(case["calls"], case.get("first", 0)):
        target, args = evaluate(call["target"], made), [evaluate(arg, made) for arg in call["args"]]
        has_keywords = args and isinstance(args[-1], dict) and (
            call["target"].get("get") not in TAKE_A_DICT or set(args[-1]) <= KEYWORDS)
        made[number] = target(*args[:-1], **args[-1]) if has_keywords else target(*args)
    return evaluate(case["result"], made)


def plain(value):
    if isinstance(value, DataFrame):
        nullable = "".join("?" if field.nullable else "!" for field in value.schema)
        return {"schema": value.schema.simpleString(), "nullable": nullable, "rows": plain(value.collect())}
    if isinstance(value, datetime.timedelta):
        return value / datetime.timedelta(milliseconds=1)
    if isinstance(value, (float, decimal.Decimal)):
        return float(value) if math.isfinite(value) else json.dumps(value)
    if isinstance(value, int) and abs(value) >= 2 ** 53:
        return str(value)
    if isinstance(value, dict):
        return {str(int(key) if isinstance(key, (float, decimal.Decimal)) and key == int(key) else key): plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(value, "toArray"):
        return value.toArray().tolist()
    return [plain(item) for item in value] if isinstance(value, (list, tuple, bytes, bytearray)) else value


def answer(spark, steps):
    printed = io.StringIO()
    try:
        with contextlib.redirect_stdout(printed):
            value = plain(make_calls(json.loads(steps), {"spark": spark, "F": functions, "Window": Window, "ml": ML}))
        return {"value": value, **({"printed": printed.getvalue()} if printed.getvalue() else {})}
    except Exception as error:
        # Python's own errors mean that the case is wrong, so they must not pass for Spark's answer.
        if not hasattr(error, "getCondition") and not hasattr(error, "java_exception"):
            return {"broken": repr(error)}
        if "SparkException: [PLAN_VALIDATION_FAILED" in str(error) or "SparkException: [INTERNAL_ERROR]" in str(error):
            return {"error": "INTERNAL_ERROR"}
        return {"error": error.getCondition() if hasattr(error, "getCondition") else None}
    finally:
        for flag in ("ansi.enabled", "orderByOrdinal", "groupByOrdinal", "groupByAliases"):
            spark.conf.set(f"spark.sql.{flag}", "true")
        spark.conf.set("spark.sql.session.timeZone", "UTC")


def main(cases_file, answers_file):
    spark = SparkSession.builder.master("local[1]").config(map={
        "spark.sql.shuffle.partitions": 1,
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.warehouse.dir": os.path.dirname(answers_file),
        "spark.ui.enabled": False,
        "spark.ui.showConsoleProgress": False,
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
    }).getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    with open(cases_file, encoding="utf-8") as cases, open(answers_file, "w", encoding="utf-8") as answers:
        json.dump([answer(spark, steps) for steps in json.load(cases)], answers)


if __name__ == "__main__":
    main(*sys.argv[1:])
