import { join } from "node:path";
import { SparkSession } from "kindlab";
import { describe, expect, onTestFinished, test } from "vitest";
import { FORMAT_NAMES, FORMATS } from "#dist/kernel-lib/io/formats/formats.js";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

const spark = SparkSession.builder.getOrCreate();
const valuesOf = async (df) => (await (await df).collect()).map((row) => row.get(0));

// A new entry of the table is put through these with no change here.
describe.each(FORMAT_NAMES)("the format %s", (name) => {
  const { aliases = [], auto } = FORMATS[name];

  async function written() {
    const path = join(temporaryFolder(), "out");
    await spark
      .createDataFrame([["a"], ["é"]], "value STRING")
      .write.format(name)
      .save(path);
    return path;
  }

  test.each([name.toUpperCase(), ...aliases])("is read back by the name %s", async (given) => {
    expect(await valuesOf(spark.read.format(given).load(await written()))).toEqual(["a", "é"]);
  });

  test("is read in SQL", async () => {
    expect(await valuesOf(spark.execute(`SELECT * FROM ${name}.\`${await written()}\``))).toEqual(["a", "é"]);
  });

  test.runIf(auto)("is known by spark.read.auto", async () => {
    const header = FORMATS[name].options.write.header?.default;
    expect(await valuesOf(spark.read.auto(await written(), { header }))).toEqual(["a", "é"]);
  });
});

test("a stream refuses a format whose entry says so", () => {
  FORMATS.text.inStreams = false;
  onTestFinished(() => {
    FORMATS.text.inStreams = true;
  });
  expect(() => spark.readStream.text(temporaryFolder())).toThrow(/A stream of text files/);
});
