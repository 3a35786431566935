import fc from "fast-check";
import { expect, test } from "vitest";
import { readContent } from "../../../support/read-content.ts";

const HEADER = { header: true };
const BOLTS = 'id\tname\n1\t"Best bolt\n2\tnut\n3\tpipe 12"\n4\twasher\n5\tscrew';

test.each(["csv", "auto"])("a stray quote in the header loses no row, by %s", async (format) => {
  const { columns, rows } = await readContent(format, 'id,"size" cm\n1,20\n2,30', HEADER);
  expect([columns, rows.length]).toEqual([["id", '"size" cm'], 2]);
});

test.each(["PERMISSIVE", "FAILFAST"])("with multiLine false, each line is a row, in %s mode", async (mode) => {
  const { rows } = await readContent("csv", BOLTS, { ...HEADER, sep: "\t", multiLine: false, mode });
  expect(rows.map(([, name]) => name)).toEqual(["Best bolt", "nut", 'pipe 12"', "washer", "screw"]);
});

test.each([
  ["quick", {}],
  ["careful", { comment: "#" }],
])("the %s reader names lines that quotes may have joined by mistake", async (_, more) => {
  const options = { ...HEADER, sep: "\t", ...more };
  expect((await readContent("csv", BOLTS, options)).said).toMatch(/^Warning: Quotes join lines 2 to 4 .*multiLine/s);
  expect((await readContent("csv", BOLTS, { ...options, multiLine: true })).said).toBe("");
  expect((await readContent("csv", 'id,"a\n1,b"\n2,c', { ...HEADER, ...more })).said).toContain("lines 1 to 2");
});

test("stray quotes in different columns join nothing", async () => {
  const { rows, said } = await readContent("csv", 'a,b,c\n1,"x,y\n2,x,y\n3,x,y"\n', HEADER);
  expect(rows.map(([id]) => id)).toEqual(["1", "2", "3"]);
  expect(said).toContain("not closed on line 2");
});

test("a space before a lone quote does not hide the rows after it", async () => {
  expect((await readContent("csv", 'a,b\n1, "\n2,x\n3,y"\n', HEADER)).rows).toHaveLength(3);
});

test("a quote that opens far into a large file, and never closes, loses no row", async () => {
  const lines = "1,plain text\n".repeat(90_000);
  const { rows, said } = await readContent("csv", `a,b\n${lines}2,"open\n3,x\n`, HEADER);
  expect(rows).toHaveLength(90_002);
  expect(said).toContain("line 90002");
});

test("the quick and the careful reader agree on any text", async () => {
  const field = fc.constantFrom(
    "a",
    "",
    " ",
    '"a"',
    '""',
    '"a,b"',
    '"a\nb"',
    '"a""b"',
    'a"',
    '"a',
    '"a"b',
    '"a" ',
    ' "',
    ' "a"',
    '"',
  );
  const row = fc.oneof(
    { weight: 8, arbitrary: fc.tuple(field, field) },
    { weight: 1, arbitrary: fc.array(field, { maxLength: 3 }) },
  );
  const end = fc.constantFrom("\n", "\n", "\r\n", "\r");
  const file = fc
    .tuple(fc.array(fc.tuple(row, fc.option(end, { freq: 2 })), { minLength: 1, maxLength: 4 }), end, fc.boolean())
    .map(([rows, usualEnd, isEnded]) => {
      const text = rows.map(([fields, ownEnd]) => fields.join(",") + (ownEnd ?? usualEnd)).join("");
      return isEnded ? text : text.trimEnd();
    });
  await fc.assert(
    fc.asyncProperty(
      file,
      fc.boolean(),
      fc.constantFrom(undefined, true, false),
      async (content, header, multiLine) => {
        const options = { sep: ",", header, multiLine };
        const quick = await readContent("csv", content, options);
        // The engine's reader is never given a file with comments.
        const careful = await readContent("csv", content, { ...options, comment: "#" });
        const lines = ({ said }) => said.replace(/\S*data\b/g, "");
        expect([quick.rows, lines(quick)]).toEqual([careful.rows, lines(careful)]);
      },
    ),
    { seed: 4, numRuns: 60 },
  );
});

test("a separator is not guessed in silence where the file may be one column", async () => {
  const { rows, said } = await readContent("csv", "a;b\nc;d\n");
  expect(rows[0]).toEqual(["a", "b"]);
  expect(said).toContain('{ sep: "," }');
  expect(await readContent("csv", "a;b\nc;d\n", { sep: "," })).toMatchObject({ rows: [["a;b"], ["c;d"]], said: "" });
});

test("a separator with an escape that Spark lacks is refused", async () => {
  await expect(readContent("csv", "a b", { sep: "\\s+" })).rejects.toThrow(/INVALID_DELIMITER_VALUE/);
});

test("with enforceSchema false, a header must match the schema", async () => {
  const options = { ...HEADER, schema: "a INT, b INT", enforceSchema: false };
  await expect(readContent("csv", "b,a\n1,2", options)).rejects.toThrow(/header.*is b,a.*enforceSchema/);
  expect((await readContent("csv", "A,b\n1,2", options)).rows).toEqual([[1, 2]]);
});
