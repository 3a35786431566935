"""Writes the Parquet files beside this script. It needs PySpark 4 and pyarrow."""

import datetime
import json
import shutil
import tempfile
import uuid
from decimal import Decimal
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import SparkSession

HERE = Path(__file__).parent
spark = SparkSession.builder.master("local[1]").getOrCreate()


def by_spark(name, query, settings={}, **options):
    session = spark.newSession()
    for key, value in {"session.timeZone": "UTC", **settings}.items():
        session.conf.set(f"spark.sql.{key}", value)
    with tempfile.TemporaryDirectory() as folder:
        session.sql(query).coalesce(1).write.options(**options).parquet(folder, mode="overwrite")
        shutil.copy(next(Path(folder).glob("*.parquet")), HERE / f"{name}.parquet")


def by_arrow(name, columns, metadata=None, **options):
    table = pa.table(columns).replace_schema_metadata(metadata)
    pq.write_table(table, HERE / f"{name}.parquet", store_schema=metadata is not None, **options)


# The long text makes a page of several LZ4 frames.
ROWS = """SELECT id, nullif(id % 3, 0) AS third, array(id, 1) AS pair, repeat('ab', if(id = 7, 200000, id)) AS text
          FROM range(20)"""
by_spark("lz4", ROWS, compression="lz4")
by_spark("lz4-version-2", ROWS, compression="lz4", **{"parquet.writer.version": "v2", "parquet.block.row.count.limit": 8})
for codec in ["gzip", "zstd", "lz4_raw"]:
    by_spark(codec, ROWS, compression=codec)

OLD_TIMES = """SELECT date(s) AS day, timestamp(s) AS at, array(named_struct('day', date(s), 'at', timestamp(s))) AS nested
               FROM VALUES ('0001-01-01'), ('1500-01-01'), ('1500-03-01 00:10:00'), ('1582-10-04 23:59:59'),
                 ('1582-10-15'), ('1800-01-01'), ('1890-01-01'), ('2024-03-01') AS t(s)"""
JULIAN = {"parquet.datetimeRebaseModeInWrite": "LEGACY", "parquet.int96RebaseModeInWrite": "LEGACY"}
by_spark("gregorian", OLD_TIMES)
by_spark("julian", OLD_TIMES, JULIAN)
by_spark(
    "julian-los-angeles",
    OLD_TIMES,
    {**JULIAN, "session.timeZone": "America/Los_Angeles", "parquet.outputTimestampType": "TIMESTAMP_MICROS"},
)

by_spark(
    "legacy-layouts",
    """SELECT array(named_struct('a', 1), named_struct('a', 2)) AS singles,
              array(named_struct('a', 1), NULL) AS optional,
              array(named_struct('a', 1, 'b', 2)) AS pairs,
              array(array(1, 2), array(3)) AS lists,
              array(named_struct('a', array(named_struct('b', 1)))) AS deep,
              map('k', array(named_struct('a', 1))) AS entries,
              1.5 AS amount""",
    {"parquet.writeLegacyFormat": "true"},
)

POINT = "X'0101000000000000000000F03F0000000000000040'"
by_spark("shapes", f"SELECT st_geomfromwkb({POINT}) AS flat, st_geogfromwkb({POINT}) AS round")
by_spark("collated", "SELECT 'a' COLLATE UTF8_LCASE AS name")

by_arrow(
    "arrow-types",
    {
        "u8": pa.array([255], pa.uint8()),
        "u32": pa.array([2**32 - 1], pa.uint32()),
        "u64": pa.array([2**64 - 1], pa.uint64()),
        "millis": pa.array([-1], pa.timestamp("ms")),
        "instant": pa.array([1], pa.timestamp("us", "UTC")),
        "nanos": pa.array([-1], pa.timestamp("ns")),
        "half": pa.array([b"\x00\x3e"], pa.binary(2)).view(pa.float16()),
        "uuid": pa.array([uuid.UUID(int=5).bytes], pa.uuid()),
        "json": pa.array(['{"a": 1}'], pa.json_()),
        "bytes": pa.array([b"a\\x"]),
        "wide": pa.array([Decimal("-1.50")], pa.decimal256(38, 2)),
        "nothing": pa.array([None], pa.null()),
    },
    compression="brotli",
)
by_arrow("decimal-40", {"id": [1], "v": pa.array([Decimal("1.50")], pa.decimal256(40, 2))})
by_arrow("time", {"id": [1], "v": pa.array([1000], pa.time64("us"))})
by_arrow("same-names", {"id": [1], "v": [2], "V": [3]})
by_arrow("nan", {"v": [1.0, float("nan"), 2.0]})
by_arrow(
    "unmarked-calendar",
    {"day": [datetime.date(1500, 1, 1)], "at": pa.array([datetime.datetime(1500, 1, 1)], pa.timestamp("us"))},
    use_deprecated_int96_timestamps=True,
)
GEO = {"version": "1.0.0", "primary_column": "place", "columns": {"place": {"encoding": "WKB", "geometry_types": []}}}
by_arrow("geo", {"id": [1], "place": [bytes.fromhex("00000000013ff00000000000004000000000000000")]}, {"geo": json.dumps(GEO)})
