import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SparkSession } from "kindlab";
import { describe, expect, onTestFinished, test } from "vitest";
import { encodeStruct, ThriftReader, TYPE } from "#dist/kernel-lib/io/formats/parquet/thrift.js";
import { shownTable } from "../../../support/shown-table.ts";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

const spark = SparkSession.builder.getOrCreate();
const sample = (name) => join(import.meta.dirname, "parquet-samples", `${name}.parquet`);
const read = (path, { schema, ...options } = {}) =>
  shownTable(() => (schema ? spark.read.schema(schema) : spark.read).parquet(path, options));
const rowsOf = async (...args) => (await read(...args)).rows;
const queried = async (sql) => (await shownTable(() => spark.sql(sql))).rows;

function saved(bytes) {
  const path = join(temporaryFolder(), "changed.parquet");
  writeFileSync(path, bytes);
  return path;
}

/** A sample as another writer would have described it. */
function withFooter(name, change) {
  const bytes = readFileSync(sample(name));
  const start = bytes.length - 8 - bytes.readUInt32LE(bytes.length - 8);
  const footer = new ThriftReader(bytes, start).struct();
  change(footer);
  const encoded = encodeStruct(footer);
  const length = new Uint8Array(new Uint32Array([encoded.length]).buffer);
  return saved(Buffer.concat([bytes.subarray(0, start), encoded, length, Buffer.from("PAR1")]));
}

/** A file for each select list. */
async function written(...lists) {
  const paths = lists.map(() => join(temporaryFolder(), "table"));
  for (const [i, list] of lists.entries()) await spark.sql(`SELECT ${list}`).write.parquet(paths[i]);
  return paths;
}

test.each(["lz4", "lz4-version-2", "lz4_raw", "gzip", "zstd"])("Spark's %s is read", async (name) => {
  const expected = "SELECT id, nullif(id % 3, 0), array(id, 1), repeat('ab', if(id = 7, 200000, id)) FROM range(20)";
  expect(await rowsOf(sample(name))).toEqual(await queried(expected));
});

const withCodec = (name, codec) =>
  withFooter(name, (footer) => {
    for (const chunk of footer.structs(4).flatMap((group) => group.structs(1))) chunk.struct(3).set(4, TYPE.i32, codec);
  });

test("LZ4 without Hadoop's frames is read, as early Arrow wrote it", async () => {
  expect(await rowsOf(withCodec("lz4_raw", 5))).toEqual(await rowsOf(sample("lz4_raw")));
});

describe("the Julian calendar", () => {
  test.each([
    ["julian", "UTC"],
    ["julian-los-angeles", "America/Los_Angeles"],
  ])("is followed where the footer says so, as in %s", async (name, zone) => {
    const expected = await rowsOf(sample("gregorian"));
    expect(expected[1]).toEqual(["1500-01-01", "1500-01-01 00:00:00", "[{1500-01-01, 1500-01-01 00:00:00}]"]);
    spark.conf.set("spark.sql.session.timeZone", zone);
    onTestFinished(() => spark.conf.unset("spark.sql.session.timeZone"));
    expect(await rowsOf(sample(name), { datetimeRebaseMode: "CORRECTED" })).toEqual(expected);
  });

  test("is followed in a file from Spark 2", async () => {
    const path = withFooter("julian", (footer) => {
      const version = footer.structs(5).find((pair) => pair.text(1) === "org.apache.spark.version");
      footer.set(5, TYPE.list, { type: TYPE.struct, items: [version.set(2, TYPE.binary, Buffer.from("2.4.8"))] });
    });
    expect(await rowsOf(path)).toEqual(await rowsOf(sample("gregorian")));
  });

  test.each([
    [{}, "1500-01-01", "1500-01-01 00:00:00"],
    [{ datetimeRebaseMode: "LEGACY" }, "1499-12-23", "1500-01-01 00:00:00"],
    [{ int96RebaseMode: "LEGACY" }, "1500-01-01", "1499-12-23 00:00:00"],
  ])("is left to the options %j where it does not", async (options, ...row) => {
    expect(await rowsOf(sample("unmarked-calendar"), options)).toEqual([row]);
  });

  test.each(["datetimeRebaseMode", "int96RebaseMode"])("is an error there with %s at EXCEPTION", async (option) => {
    const options = { [option]: "EXCEPTION" };
    await expect(read(sample("unmarked-calendar"), options)).rejects.toThrow(/READ_ANCIENT_DATETIME.*1500-01-01/);
    expect(await rowsOf(sample("gregorian"), options)).toHaveLength(8);
  });
});

describe("older layouts of lists and maps", () => {
  const row = ["[{1}, {2}]", "[{1}, null]", "[{1, 2}]", "[[1, 2], [3]]", "[{[{1}]}]", "{k -> [{1}]}", "1.5"];
  const withSchema = (change) =>
    withFooter("legacy-layouts", (footer) => {
      footer.delete(5);
      const elements = footer.structs(2);
      change((name, step = 0) => elements[elements.findIndex((it) => it.text(4) === name) + step]);
    });

  test.each([
    ["Spark's", () => sample("legacy-layouts")],
    ["Avro's", () => withSchema(() => undefined)],
    ["Thrift's", () => withSchema((at) => at("singles", 1).set(4, TYPE.binary, Buffer.from("singles_tuple")))],
    ["early Hive's", () => withSchema((at) => at("entries").set(6, TYPE.i32, 2).delete(10))],
  ])("%s", async (_, make) => {
    expect(await rowsOf(make())).toEqual([row]);
  });

  test("a repeated field on its own", async () => {
    const path = withSchema((at) => at("singles").delete(6, 10));
    expect((await rowsOf(path))[0][0]).toBe("{[{1}, {2}]}");
  });
});

test("each of Arrow's types keeps its value", async () => {
  const { columns, rows, said } = await read(sample("arrow-types"), { binaryAsString: true });
  expect(columns.split(", ").map((column, i) => `${column}: ${rows[0][i]}`)).toEqual([
    "u8 smallint: 255",
    "u32 bigint: 4294967295",
    "u64 decimal(20,0): 18446744073709551615",
    "millis timestamp_ntz: 1969-12-31 23:59:59.999",
    "instant timestamp: 1970-01-01 00:00:00.000001",
    "nanos timestamp_ntz: 1969-12-31 23:59:59.999999",
    "half float: 1.5",
    "uuid string: 00000000-0000-0000-0000-000000000005",
    'json string: {"a": 1}',
    "bytes string: a\\x",
    "wide decimal(38,2): -1.50",
    "nothing int: null",
  ]);
  expect(said).toContain("`nanos` in nanoseconds");
});

test("a timestamp with only the older annotation is an instant", async () => {
  const path = withFooter("arrow-types", (footer) => {
    for (const element of footer.structs(2)) if (element.text(4) === "millis") element.set(6, TYPE.i32, 9).delete(10);
  });
  expect((await read(path)).columns).toContain("millis timestamp,");
});

test("GeoParquet's shapes are their bytes", async () => {
  const df = await spark.read.parquet(sample("geo"));
  const [id, place] = await df.selectExpr("id", "hex(place)").first();
  expect([id, place]).toEqual([1, "00000000013FF00000000000004000000000000000"]);
});

test("so are Parquet's own", async () => {
  const df = await spark.read.parquet(sample("shapes"));
  const point = "0101000000000000000000F03F0000000000000040";
  expect([...(await df.selectExpr("hex(flat)", "hex(round)").first())]).toEqual([point, point]);
});

test("a collation is named in a warning", async () => {
  expect((await read(sample("collated"))).said).toMatch(/^Warning: Spark compares `name` by a collation/);
});

test("bytes that are not text are not read as a string", async () => {
  await expect(read(sample("geo"), { binaryAsString: true })).rejects.toThrow(/FAILED_READ_FILE.*not UTF-8/);
});

test("NaN is the greatest value, though the footer leaves it out", async () => {
  const df = await spark.read.parquet(sample("nan"));
  expect([...(await df.selectExpr("max(v)").first())]).toEqual([Number.NaN]);
  expect(await df.filter("v > 100").count()).toBe(1);
});

test.each([
  ["decimal-40", "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION"],
  ["time", "UNSUPPORTED_TIME_TYPE"],
  ["same-names", "COLUMN_ALREADY_EXISTS"],
])("%s gets %s, and its other columns can be read", async (name, condition) => {
  await expect(read(sample(name))).rejects.toMatchObject({ condition });
  await expect(read(sample(name), { schema: "v DOUBLE" })).rejects.toThrow(/`v`/);
  expect(await rowsOf(sample(name), { schema: "id BIGINT" })).toEqual([["1"]]);
});

test.each([
  ["cut short", () => saved(readFileSync(sample("gzip")).subarray(0, 300)), /is cut short/],
  ["with a damaged footer", () => saved(Buffer.from("PAR1\x1f\x1f\x02\0\0\0PAR1", "latin1")), /not a Parquet file/],
  ["with damaged LZ4", () => withCodec("gzip", 5), /is damaged/],
  ["in LZO", () => withCodec("gzip", 3), /LZO compression/],
])("a file %s is refused", async (_, make, message) => {
  await expect(read(make())).rejects.toThrow(message);
});

describe("a given schema", () => {
  test.each([
    ["1", "DOUBLE", "1.0"],
    ["1", "TINYINT", "1"],
    ["1L", "DECIMAL(20,0)", "1"],
    ["1.5", "DECIMAL(12,2)", "1.50"],
    ["'é\\\\'", "BINARY", "é\\"],
    ["DATE'2024-01-02'", "TIMESTAMP_NTZ", "2024-01-02 00:00:00"],
    ["map('k', named_struct('x', 1))", "MAP<STRING, STRUCT<y: INT, X: BIGINT>>", "{k -> {null, 1}}"],
  ])("reads %s as %s", async (value, type, text) => {
    expect(await rowsOf(await written(`${value} AS v`), { schema: `V ${type}` })).toEqual([[text]]);
  });

  test.each([
    ["1L", "INT"],
    ["1", "FLOAT"],
    ["1", "STRING"],
    ["1.25", "DECIMAL(5,1)"],
    ["1.5D", "FLOAT"],
    ["array(1L)", "ARRAY<INT>"],
    ["array(1)", "INT"],
  ])("does not read %s as %s", async (value, type) => {
    await expect(read(await written(`${value} AS v`), { schema: `v ${type}` })).rejects.toThrow(/DATA_TYPE_MISMATCH/);
  });

  test("takes a wall-clock time for UTC, as Spark does", async () => {
    const paths = await written("TIMESTAMP_NTZ'2024-01-02 03:04:05' AS v");
    spark.conf.set("spark.sql.session.timeZone", "America/Los_Angeles");
    onTestFinished(() => spark.conf.unset("spark.sql.session.timeZone"));
    expect(await rowsOf(paths, { schema: "v TIMESTAMP" })).toEqual([["2024-01-01 19:04:05"]]);
  });
});

describe("files that differ", () => {
  const files = () =>
    written(
      "1.5 AS a, array(named_struct('x', 1)) AS s",
      "array(named_struct('y', 2, 'X', 3)) AS S, 12.5 AS A, 4 AS b",
    );

  test("are merged at any depth, whatever their order and case", async () => {
    expect(await read(await files(), { mergeSchema: true })).toEqual({
      columns: "a decimal(3,1), s array<struct<x:int,y:int>>, b int",
      rows: [
        ["1.5", "[{1, null}]", null],
        ["12.5", "[{3, 2}]", "4"],
      ],
      said: "",
    });
  });

  test("otherwise take the first one's columns, with a hint", async () => {
    const { rows, said } = await read(await written("1 AS a", "3 AS b, 2 AS a"));
    expect(rows).toEqual([["1"], ["2"]]);
    expect(said).toMatch(/also has `b`.*mergeSchema/);
  });

  test("in a column's type cannot be merged", async () => {
    await expect(read(await written("1 AS a", "1L AS a"), { mergeSchema: true })).rejects.toThrow(/CANNOT_MERGE/);
  });

  test.each([
    [["1L AS a", "2 AS a"], { mergeSchema: true }, [["1"], ["2"]]],
    [["1L AS a"], { schema: "a DOUBLE" }, [["1.0"]]],
    [["DATE'2024-01-02' AS a"], { schema: "a TIMESTAMP" }, [["2024-01-02 00:00:00"]]],
  ])("as %j with %j are still widened, with a warning that Spark refuses", async (columns, options, expected) => {
    const { rows, said } = await read(await written(...columns), options);
    expect(rows).toEqual(expected);
    expect(said).toMatch(/widens `a`.*Spark refuses/);
  });
});
