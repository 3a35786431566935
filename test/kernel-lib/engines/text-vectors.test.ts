import { SparkSession } from "kindlab";
import { expect, test } from "vitest";

const spark = SparkSession.builder.getOrCreate();

test("text comes back as it went, on both sides of the 12 bytes that DuckDB keeps inline", async () => {
  const characters = ["a", "\0", "\x7f", "\x80", "é", "\u07ff", "\u0800", "語", "\ufeff", "\uffff", "😀"];
  const texts = characters.flatMap((character) =>
    Array.from({ length: 14 }, (_, length) => [character.repeat(length), `${"x".repeat(length)}${character}`]).flat(),
  );
  const rows = await spark
    .createDataFrame(
      texts.map((text) => [text]),
      "text STRING",
    )
    .selectExpr("text", "binary(text) AS bytes")
    .collect();
  expect(rows.map((row) => row.text)).toEqual(texts);
  expect(rows.map((row) => row.bytes)).toEqual(texts.map((text) => new TextEncoder().encode(text)));
});
