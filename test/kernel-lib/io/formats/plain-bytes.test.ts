import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { SparkSession } from "kindlab";
import { beforeAll, expect, test, vi } from "vitest";
import { host } from "#dist/kernel-lib/host/index.js";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

// Node's host gives Buffers, whose methods differ from a Uint8Array's under the same names. No format may rely on that.

const spark = SparkSession.builder.getOrCreate();
const rowsOf = async (df) => (await (await df).collect()).map((row) => row.toArray());

async function* plainChunks(chunks) {
  for await (const chunk of chunks) yield new Uint8Array(chunk);
}

function convertResults(owner, method, convert) {
  const real = owner[method];
  vi.spyOn(owner, method).mockImplementation((...args) => convert(real(...args)));
}

beforeAll(() => {
  convertResults(host.files, "read", (bytes) => new Uint8Array(bytes));
  convertResults(host.files, "readChunks", plainChunks);
  convertResults(host.files, "open", (file) => ({ ...file, read: (...args) => new Uint8Array(file.read(...args)) }));
  convertResults(host.bytes, "fromText", (bytes) => new Uint8Array(bytes));
  convertResults(host.bytes, "compress", plainChunks);
  convertResults(host.bytes, "decompress", plainChunks);
  return () => vi.restoreAllMocks();
});

test.each([
  ["csv", { header: true, compression: "gzip" }],
  ["csv", { header: true, encoding: "windows-1252" }],
  ["json", { compression: "deflate" }],
  ["parquet", {}],
  ["xlsx", {}],
])("%s with %j is written and read through plain arrays of bytes", async (format, options) => {
  const path = join(temporaryFolder(), "out");
  await spark
    .createDataFrame([["Zoë", 1]], "name STRING, `né` INT")
    .write.format(format)
    .save(path, options);
  const read = await spark.read.auto(path, options);
  expect(read.columns).toEqual(["name", "né"]);
  expect(await rowsOf(read)).toEqual([["Zoë", 1]]);
});

test.each([1, 2, 3])("a character that is cut after %i bytes by the end of a chunk is read whole", async (kept) => {
  const path = join(temporaryFolder(), "long.txt");
  const line = `${"a".repeat(2 ** 20 - kept)}😀é`;
  writeFileSync(path, line);
  const [[read]] = await rowsOf(spark.read.text(path));
  expect(read.length).toBe(line.length);
  expect(read.slice(-4)).toBe("a😀é");
});
