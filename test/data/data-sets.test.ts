import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { dataset, SparkSession } from "kindlab";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { CATALOGUE } from "#dist/data/catalogue.js";
import { fetchDataSet, isIntact } from "#dist/data/fetch.js";
import { captureOutput } from "../support/capture-output.ts";
import { kindlab } from "../support/command-line.ts";
import { folderWith } from "../support/notebooks.ts";
import { realData } from "../support/real-data.ts";
import { webServer } from "../support/web-server.ts";

const spark = SparkSession.builder.getOrCreate();
beforeEach(() => vi.stubEnv("KINDLAB_DATA", "").stubEnv("KINDLAB_CACHE", folderWith()));
afterEach(() => vi.unstubAllEnvs());

describe("dataset", () => {
  test("looks in KINDLAB_DATA, then among the downloads, and says nothing", async () => {
    const name = "superstore/Superstore.csv";
    const given = folderWith({ [name]: "a" });
    const cache = folderWith({ [`data/${name}`]: "b" });
    vi.stubEnv("KINDLAB_CACHE", cache);
    const shown = await captureOutput(async () => {
      expect(await dataset(name)).toBe(join(cache, "data", name));
      vi.stubEnv("KINDLAB_DATA", given);
      expect([await dataset(name), await dataset("superstore")]).toEqual([
        join(given, name),
        join(given, "superstore"),
      ]);
    });
    expect(shown).toEqual([]);
  });

  test("warns each time that it gives a stand-in", async () => {
    const shown = await captureOutput(async () => {
      for (const _ of [1, 2]) expect(readdirSync(await dataset("top2000"))).toEqual(["Top2000CompaniesGlobally.csv"]);
    });
    expect(shown.map((bundle) => bundle["text/plain"])).toEqual(
      Array(2).fill(expect.stringMatching(/^Warning: .*stand-in.*data fetch top2000/)),
    );
  });

  test("offers the nearest name", async () => {
    await expect(dataset("walmart/sales dataset.csv")).rejects.toThrow(/Did you mean `walmart\/sales data-set\.csv`/);
  });
});

describe.each(CATALOGUE)("$name", (set) => {
  test("has the same stand-in each time", async () => {
    const { make } = await set.standIn();
    const digest = () =>
      Object.values(make())
        .reduce((hash, content) => hash.update(content), createHash("md5"))
        .digest("hex");
    expect(digest()).toBe(digest());
  });

  test("has the real files' checksums, and a stand-in with their columns and types", async (context) => {
    const real = join(realData(context), set.name);
    expect(await isIntact(set, real)).toBe(true);
    await captureOutput(async () => {
      const schemaIn = async (folder, name) =>
        (await spark.read.csv(join(folder, name), { header: true, inferSchema: true })).dtypes;
      for (const { name } of set.files)
        expect(await schemaIn(await dataset(set.name), name)).toEqual(await schemaIn(real, name));
    });
  });
});

describe("fetching", () => {
  const fileOf = (name, text) => ({
    name,
    bytes: text.length,
    sha256: createHash("sha256").update(text).digest("hex"),
  });
  const set = {
    name: "toy",
    source: { repository: "a/b", commit: "c", path: "all.zip" },
    files: [fileOf("1.csv", "one"), fileOf("2.csv", "two")],
  };
  const archive = (second) =>
    zipSync({ "in/1.csv": Buffer.from("one"), "../2.csv": Buffer.from(second), other: Buffer.from("x") });

  test("unpacks just the data set's files", async () => {
    const folder = folderWith();
    const mirror = await webServer((request, response) =>
      response.end(request.url === "/a/b/c/all.zip" ? archive("two") : ""),
    );
    await fetchDataSet(set, folder, mirror);
    expect([readdirSync(folder), readFileSync(join(folder, "2.csv"), "utf8")]).toEqual([["1.csv", "2.csv"], "two"]);
  });

  test("writes nothing if one checksum is wrong", async () => {
    const folder = folderWith();
    const mirror = await webServer((_, response) => response.end(archive("TWO")));
    await expect(fetchDataSet(set, folder, mirror)).rejects.toThrow(/2\.csv.*checksum/);
    expect(readdirSync(folder)).toEqual([]);
  });

  test("the command leaves no half-written file, and exits 1", async () => {
    const cwd = folderWith();
    const mirror = await webServer((_, response) =>
      response.writeHead(200, { "content-length": 999 }).write("Global", () => response.destroy()),
    );
    const outcome = await kindlab(["data", "fetch", "top2000", "--mirror", mirror, "--data", "here"], { cwd });
    expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining("connection was cut") });
    expect(existsSync(join(cwd, "here"))).toBe(false);
  });

  test("the command fetches a real file once, and then lists it", async (context) => {
    const bytes = readFileSync(join(realData(context), "top2000/Top2000CompaniesGlobally.csv"));
    let requests = 0;
    const mirror = await webServer((_, response) => response.end(++requests && bytes));
    for (const word of ["saved", "already"]) {
      expect(await kindlab(["data", "fetch", "top2000", "--mirror", mirror])).toMatchObject({
        code: 0,
        stdout: expect.stringContaining(word),
      });
    }
    const { stdout } = await kindlab(["data", "list"]);
    expect([requests, stdout.match(/use a stand-in/g).length]).toEqual([1, CATALOGUE.length - 1]);
  });
});
