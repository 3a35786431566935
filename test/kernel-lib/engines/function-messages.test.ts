import { F, SparkSession } from "kindlab";
import { afterEach, describe, expect, test } from "vitest";

const spark = SparkSession.builder.getOrCreate();
const SETTINGS = ["mapKeyDedupPolicy", "ansi.enabled", "legacy.sizeOfNull", "jsonGenerator.ignoreNullFields"];

const textOf = async (expression) => (await spark.sql(`SELECT string(${expression})`).first())[0];
const sumOf = (...texts) =>
  spark
    .createDataFrame(
      texts.map((text) => [text]),
      ["Region"],
    )
    .agg(F.sum("Region"))
    .collect();

afterEach(() => {
  for (const name of SETTINGS) spark.conf.unset(`spark.sql.${name}`);
});

describe("text that is no number", () => {
  test("is called a column of text when it is a word", async () => {
    const error = await sumOf("South", "West").catch((it) => it);
    expect(error.message).toContain("`Region` is a column of text");
    expect(error.message).not.toContain("nullValue");
  });

  test.for(["NA", "n/a", "-", "#N/A", ""])("is offered as a nullValue when it is the mark '%s'", async (mark) => {
    await expect(sumOf("1", mark)).rejects.toThrow(`{ nullValue: "${mark}" }`);
  });
});

test.for([
  ["map(1, 'a', 2, 'b', 1, 'c')", "{1 -> c, 2 -> b}"],
  ["map_from_arrays(array(2, 1, 2), array('a', 'b', NULL))", "{2 -> null, 1 -> b}"],
  ["map_from_entries(array((2, 'a'), (1, 'b'), (2, 'c')))", "{2 -> c, 1 -> b}"],
  ["map_concat(map(2, 'a', 1, 'b'), map(3, 'd', 2, 'c'))", "{2 -> c, 1 -> b, 3 -> d}"],
  ["str_to_map('b:1,a:2,b:3')", "{b -> 3, a -> 2}"],
  ["transform_keys(map(1, 'a', 2, 'b', 3, 'c'), (k, v) -> k % 2)", "{1 -> c, 0 -> b}"],
  ["map(double('nan'), 1, double('nan'), 2)", "{NaN -> 2}"],
])("%s fails on its repeated key, unless the last may win", async ([expression, expected]) => {
  await expect(textOf(expression)).rejects.toThrow("[DUPLICATED_MAP_KEY]");
  spark.conf.set("spark.sql.mapKeyDedupPolicy", "LAST_WIN");
  expect(await textOf(expression)).toBe(expected);
});

test("the size of null is -1 only under both legacy settings", async () => {
  const size = "size(CAST(NULL AS ARRAY<INT>))";
  spark.conf.set("spark.sql.ansi.enabled", "false");
  expect(await textOf(size)).toBe("-1");
  spark.conf.set("spark.sql.legacy.sizeOfNull", "false");
  expect(await textOf(size)).toBeNull();
});

test("to_json keeps null fields if its option says so, or else the setting", async () => {
  const json = (option) => textOf(`to_json(named_struct('a', int(NULL))${option})`);
  expect(await json(", map('ignoreNullFields', 'false')")).toBe('{"a":null}');
  spark.conf.set("spark.sql.jsonGenerator.ignoreNullFields", "false");
  expect(await json("")).toBe('{"a":null}');
  expect(await json(", map('ignoreNullFields', 'true')")).toBe("{}");
});

test.for([
  ["X'FF'", "not UTF-8"],
  ["cast(map(1.1, 'a', 1.2, 'b') AS MAP<INT, STRING>)", "keys equal or null"],
  ["round(1.55, length('a'))", "Computing argument 2"],
  ["make_timestamp(DATE '2024-01-01', NULL)", "a date and a TIME"],
  ["(SELECT date_format(DATE '2024-01-01', p) FROM VALUES ('y') AS v(p))", "Computing argument 2"],
  ["(SELECT max(k) FROM (SELECT kurtosis(id + 1e9) OVER () AS k FROM range(4)))", "Subtract a typical value"],
])("%s as text is refused by name", async ([expression, words]) => {
  await expect(textOf(expression)).rejects.toThrow(new RegExp(`^\\[UNSUPPORTED_FEATURE\\].*${words}`, "s"));
});

test("a time beyond the engine's range is an overflow", async () => {
  await expect(textOf("hour(make_date(500000, 1, 1))")).rejects.toThrow("[DATETIME_OVERFLOW]");
});
