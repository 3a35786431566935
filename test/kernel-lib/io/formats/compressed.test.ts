import { deflateSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readContent } from "../../../support/read-content.ts";

const FIRST = "a,b\n1,x\n";
const SECOND = "2,y\n";
const ROWS = [
  ["1", "x"],
  ["2", "y"],
];
const bytes = (base64) => Buffer.from(base64, "base64");

/** Those two texts, each compressed on its own. */
const MEMBERS = {
  gz: [gzipSync(FIRST), gzipSync(SECOND)],
  bz2: [
    bytes("QlpoOTFBWSZTWdR78W4AAALZgAAQAAQgADAAAEAgACGmmaDAKBULC7kinChIaj34twA="),
    bytes("QlpoOTFBWSZTWa3BsuoAAAFYgAAQAAQQAAAgIAAhmmgzTRc8XckU4UJCtwbLqA=="),
  ],
  zst: [bytes("KLUv/QRYQQAAYSxiCjEseApmAzAf"), bytes("KLUv/QRYIQAAMix5CvpY7Lk=")],
};

describe.each(Object.entries(MEMBERS))("a .%s file", (extension, members) => {
  const whole = Buffer.concat(members);
  const read = (content) => readContent("csv", content, { header: true }, `data.csv.${extension}`);

  test("is read to its last member, whatever its name", async () => {
    expect((await read(whole)).rows).toEqual(ROWS);
    expect((await readContent("text", whole)).rows).toHaveLength(3);
    expect((await readContent("auto", whole)).columns).toEqual(["a", "b"]);
  });

  test("that is cut short anywhere is an error", async () => {
    for (let length = 1; length < whole.length; length++) {
      if (length !== members[0].length) await expect(read(whole.subarray(0, length))).rejects.toThrow(/cut short/);
    }
  });

  test("with any byte wiped is an error, or has all its rows", async () => {
    for (let at = 0; at < whole.length; at++) {
      const outcome = await read(Buffer.from(whole).fill(0, at, at + 1)).catch((error) => error);
      if (outcome instanceof Error) expect(outcome.message).toMatch(/damaged/);
      else expect(outcome.rows).toEqual(ROWS);
    }
  });

  test("that a browser has unpacked is read as it is", async () => {
    expect((await read(FIRST + SECOND)).rows).toEqual(ROWS);
  });
});

test("Hadoop's .deflate is read", async () => {
  expect((await readContent("csv", deflateSync(FIRST + SECOND), { header: true }, "p.csv.deflate")).rows).toEqual(ROWS);
});

const TAR = Buffer.concat([Buffer.alloc(257, "a.csv\0"), Buffer.from("ustar\0"), Buffer.alloc(800)]);

test.each([
  ["p.txt.lz4", Buffer.from("\0\0\0\x06\0\0\0\x07`hello\n"), /lz4/],
  ["p.txt.snappy", Buffer.from("\0\0\0\x06\0\0\0\x08\x06\x14hello\n"), /snappy/],
  ["frame", Buffer.from("04224d186440a7", "hex"), /lz4/],
  ["a.xz", Buffer.from("fd377a585a0000", "hex"), /xz/],
  ["a.zip", Buffer.from("PK\x03\x04rest"), /zip archive/],
  ["a.tar.gz", gzipSync(TAR), /tar archive/],
  ["a.gz.gz", gzipSync(gzipSync(FIRST)), /compressed twice/],
])("%s is refused by name", async (name, content, message) => {
  await expect(readContent("text", content, {}, name)).rejects.toThrow(message);
});
