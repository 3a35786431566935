import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SparkSession } from "kindlab";
import { Vectors } from "kindlab/ml";
import { describe, expect, onTestFinished, test } from "vitest";
import { checkColumns } from "#dist/kernel-lib/io/formats/format.js";
import { FORMAT_NAMES, FORMATS, loadFormat } from "#dist/kernel-lib/io/formats/formats.js";
import { harmless } from "#dist/kernel-lib/io/formats/option-tables.js";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

const spark = SparkSession.builder.getOrCreate();
const rowsOf = async (df) => (await (await df).collect()).map((row) => row.toArray());

const TEXTS = spark.createDataFrame([["a"], ["é"]], "value STRING");
const NUMBERS = spark.createDataFrame([[1.5], [-2.5]], "value DOUBLE");
const POINTS = spark.createDataFrame(
  [
    [1.5, Vectors.sparse(3, [0, 2], [0.5, -2])],
    [0.5, Vectors.sparse(3, [1], [4])],
  ],
  ["label", "features"],
);

/** A format is tried on the first of these that it holds. */
const SAMPLES = [TEXTS, NUMBERS, POINTS];

function sampleFor(name, format) {
  const isHeld = ({ schema }) => {
    try {
      checkColumns(schema, name, format);
      return true;
    } catch {
      return false;
    }
  };
  const sample = SAMPLES.find(isHeld);
  if (!sample) throw new Error(`${name} holds none of SAMPLES. Add one that it does.`);
  return sample;
}

// A new entry of the table is put through these with no change here.
describe.each(FORMAT_NAMES)("the format %s", async (name) => {
  const { aliases = [], auto } = FORMATS[name];
  const sample = sampleFor(name, await loadFormat(name));

  async function written() {
    const path = join(temporaryFolder(), "out");
    await sample.write.format(name).save(path);
    return path;
  }

  test.each([name.toUpperCase(), ...aliases])("is read back by the name %s", async (given) => {
    expect(await rowsOf(spark.read.format(given).load(await written()))).toEqual(await rowsOf(sample));
  });

  test("is read in SQL", async () => {
    expect(await rowsOf(spark.execute(`SELECT * FROM ${name}.\`${await written()}\``))).toEqual(await rowsOf(sample));
  });

  test.runIf(auto)("is known by spark.read.auto", async () => {
    const header = FORMATS[name].options.write.header?.default;
    expect(await rowsOf(spark.read.auto(await written(), { header }))).toEqual(await rowsOf(sample));
  });
});

describe("a format's columns", () => {
  const ofNumbers = { holds: ({ kind }) => kind === "double" };

  test("need not be strings, and then no cast to one is advised", () => {
    expect(sampleFor("numbers", ofNumbers)).toBe(NUMBERS);
    expect(() => checkColumns(POINTS.schema, "numbers", ofNumbers)).toThrow(/cast it to a type that it holds/);
    expect(() => checkColumns(POINTS.schema, "any", { holds: ({ kind }) => kind !== "vector" })).toThrow(/to a string/);
  });

  test("are held to its shape in a write and in a read", async () => {
    const path = join(temporaryFolder(), "out");
    await expect(TEXTS.selectExpr("value", "value AS again").write.text(path)).rejects.toThrow(/one string column/);
    await TEXTS.write.text(path);
    await expect(async () => spark.read.schema("a STRING, b STRING").text(path)).rejects.toThrow(/one string column/);
  });
});

describe("a format's options", () => {
  const partIn = (folder) => readdirSync(folder).find((name) => name.startsWith("part-"));

  test.each([
    ["are not declared", {}],
    ["are declared, but not as honoured", { lineSep: harmless(), compression: harmless() }],
  ])("have no effect if they %s", async (_, table) => {
    const { options } = FORMATS.text;
    FORMATS.text.options = { read: table, write: table };
    onTestFinished(() => {
      FORMATS.text.options = options;
    });
    const path = join(temporaryFolder(), "out");
    await TEXTS.write.options({ lineSep: ";", compression: "gzip" }).text(path);
    expect(partIn(path)).toMatch(/\.txt$/);
    expect(readFileSync(join(path, partIn(path)), "utf8")).toBe("a\né\n");
    expect(await rowsOf(spark.read.option("lineSep", "a").text(path))).toEqual([["a"], ["é"]]);
  });

  test.each(["csv", "json", "text"])("include codec for %s", async (name) => {
    const path = join(temporaryFolder(), "out");
    await TEXTS.write.format(name).option("CODEC", "gzip").save(path);
    expect(partIn(path)).toMatch(/\.gz$/);
  });

  test("include the spelling of NaN for xlsx", async () => {
    const path = join(temporaryFolder(), "out.xlsx");
    await TEXTS.write.format("xlsx").save(path);
    const reader = spark.read.format("xlsx").schema("value DOUBLE").options({ nanValue: "a", positiveInf: "é" });
    expect(await rowsOf(reader.load(path))).toEqual([[Number.NaN], [Number.POSITIVE_INFINITY]]);
  });
});

test("a stream refuses a format whose entry says so", () => {
  FORMATS.text.inStreams = false;
  onTestFinished(() => {
    FORMATS.text.inStreams = true;
  });
  expect(() => spark.readStream.text(temporaryFolder())).toThrow(/A stream of text files/);
});
