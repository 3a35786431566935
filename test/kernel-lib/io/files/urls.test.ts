import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { SparkSession } from "kindlab";
import { expect, test } from "vitest";
import { setFrontEnd } from "#dist/kernel-lib/runtime/display/front-end.js";
import { PROGRESS_MIME } from "#dist/kernel-lib/runtime/display/mime.js";
import { webServer } from "../../../support/web-server.ts";

const spark = SparkSession.builder.getOrCreate();
const read = (url) => spark.read.csv(url, { header: true, inferSchema: true });

test("follows a redirect to a gzipped file, and keeps its secrets out of the rows", async () => {
  const seen = [];
  const base = await webServer((request, response) => {
    seen.push(request.headers.authorization);
    if (request.url.startsWith("/old")) response.writeHead(302, { location: "/new.csv.gz" }).end();
    else response.end(gzipSync("n\n1\n2\n"));
  });
  const df = await read(`${base.replace("//", "//me:p%40ss@")}/old.csv?token=secret`);
  expect([...(await df.selectExpr("sum(n)", "max(_metadata.file_path)").first())]).toEqual([3, `${base}/old.csv`]);
  expect(seen[0]).toBe(`Basic ${btoa("me:p@ss")}`);
});

test("a slow download shows one bar, which updates in place and then goes", async () => {
  const base = await webServer(async (_, response) => {
    response.writeHead(200, { "content-length": 4 }).write("n\n");
    await setTimeout(1500);
    response.end("1\n");
  });
  const shown = [];
  setFrontEnd({ isNotebook: true, canUpdate: true, emit: (bundle, options) => shown.push({ ...bundle, ...options }) });
  await read(`${base}/a.csv`).finally(() => setFrontEnd(undefined));
  expect(shown[0]).toMatchObject({ update: false, [PROGRESS_MIME]: { label: "Downloading a.csv", done: 2, total: 4 } });
  expect(shown.at(-1)).toMatchObject({ update: true, id: shown[0].id, "text/plain": "" });
});

test.each([
  [(response) => response.writeHead(404).end(), /a\.csv: the server answered 404/],
  [
    (response) => response.writeHead(200, { "content-length": 99 }).write("n\n1\n", () => response.destroy()),
    /connection was cut/,
  ],
  [
    (response) => response.writeHead(200, { "content-type": "text/html" }).end("\n<!DOCTYPE html>"),
    /a web page, not a data file/,
  ],
])("a download that goes wrong says how: %#", async (answer, message) => {
  const base = await webServer((_, response) => answer(response));
  await expect(read(`${base}/a.csv`)).rejects.toThrow(message);
});
