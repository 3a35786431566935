// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Spark's variables are written so.
import { F, SparkSession } from "kindlab";
import { afterEach, describe, expect, test } from "vitest";
import { captureOutput } from "../../support/capture-output.ts";

const QUOTES = "spark.sql.ansi.doubleQuotedIdentifiers";

const spark = SparkSession.builder.config("spark.sql.session.timeZone", "Asia/Tokyo").getOrCreate();
const rowsOf = async (frame) => (await frame.collect()).map((row) => [...row]);
const shop = spark.createDataFrame([["tea", 2]], "item STRING, `unit price` INT");
shop.createOrReplaceTempView("shop");

afterEach(() => void spark.sql("RESET"));

describe("SET", () => {
  test("shows a default, and lists only what is set", async () => {
    expect(await rowsOf(spark.sql("SET spark.sql.shuffle.partitions"))).toEqual([
      ["spark.sql.shuffle.partitions", "200"],
    ]);
    spark.sql("SET `my key` = `a;b`;");
    const listed = Object.fromEntries(await rowsOf(spark.sql("SET")));
    expect(listed["my key"]).toBe("a;b");
    expect(listed).not.toHaveProperty(["spark.sql.shuffle.partitions"]);
  });

  test("-v lists Spark's settings", async () => {
    const listing = spark.sql("SET -v");
    expect(listing.columns).toEqual(["key", "value", "meaning", "Since version"]);
    expect(await listing.count()).toBeGreaterThan(300);
  });

  test("warns of a setting that is ignored", async () => {
    const [warning] = await captureOutput(() => spark.sql("SET spark.sql.legacy.bangEqualsNot = true"));
    expect(warning["text/plain"]).toContain("is not supported and is ignored");
  });

  test("TIME ZONE takes an interval", () => {
    spark.sql("SET TIME ZONE INTERVAL '-08:30' HOUR TO MINUTE");
    expect(spark.conf.get("spark.sql.session.timeZone")).toBe("-08:30");
  });
});

test.each(["RESET", "RESET spark.sql.session.timeZone"])("%s goes back to what the builder set", (statement) => {
  spark.sql("SET TIME ZONE 'UTC'");
  spark.sql(statement);
  expect(spark.conf.get("spark.sql.session.timeZone")).toBe("Asia/Tokyo");
});

describe("double quotes", () => {
  test("make a name wherever SQL is read, once the setting is on", async () => {
    spark.conf.set(QUOTES, true);
    const query = spark.sql('SELECT "s"."unit price" AS "a ""b""" FROM "shop" "s"');
    expect(query.columns).toEqual(['a "b"']);
    expect(await rowsOf(query)).toEqual([[2]]);
    expect(await rowsOf(shop.filter('"unit price" > 1').selectExpr('"item" AS "it"'))).toEqual([["tea"]]);
    expect(spark.createDataFrame([], '"a b" INT').columns).toEqual(["a b"]);
  });

  test("in a Column that was made earlier follow the setting at its use", async () => {
    const column = F.expr('upper("item")');
    expect(await rowsOf(shop.select(column))).toEqual([["ITEM"]]);
    spark.conf.set(QUOTES, true);
    expect(await rowsOf(shop.select(column))).toEqual([["TEA"]]);
  });

  test("make a string without ANSI mode", async () => {
    spark.conf.set(QUOTES, true);
    spark.conf.set("spark.sql.ansi.enabled", false);
    expect(await rowsOf(spark.sql('SELECT "item" FROM shop'))).toEqual([["item"]]);
  });
});

describe("a variable", () => {
  test("is replaced by its setting, in strings too, but not in a parameter", async () => {
    spark.sql("SET least = 1");
    spark.conf.set("test", "`unit price` > ${hivevar:least}");
    const query = spark.sql("SELECT '${least}', '${other:least}', :text FROM shop WHERE ${test}", { text: "${least}" });
    expect(await rowsOf(query)).toEqual([["1", "${other:least}", "${least}"]]);
    expect(await shop.filter("${test}").count()).toBe(1);
  });

  test("that is not set becomes nothing, with a warning", async () => {
    const [warning] = await captureOutput(async () => {
      expect(await rowsOf(spark.sql("SELECT 'a${nothing}'"))).toEqual([["a"]]);
    });
    expect(warning["text/plain"]).toContain("names no setting");
  });

  test("stays when substitution is off", async () => {
    spark.conf.set("spark.sql.variable.substitute", false);
    expect(await rowsOf(spark.sql("SELECT '${nothing}'"))).toEqual([["${nothing}"]]);
  });

  test("cannot refer to itself, or read the environment", () => {
    spark.conf.set("loop", "${loop}");
    expect(() => spark.sql("SELECT ${loop}")).toThrow("refers to itself");
    expect(() => spark.sql("SELECT '${env:HOME}'")).toThrow("${env:HOME} is not supported");
  });
});

test("a backslash carries a comment on to the next line", async () => {
  expect(await rowsOf(spark.sql("SELECT 1 -- one \\\n + 1\n + 10"))).toEqual([[11]]);
});
