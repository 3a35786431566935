import fc from "fast-check";
import { expect, test } from "vitest";
import { DocumentSplitter } from "#dist/kernel-lib/io/formats/json/document-splitter.js";
import { readContent } from "../../../support/read-content.ts";

const INDENTED = '{\n  "a": 1\n}\n{\n  "a": 2\n}';

test.each([
  ["json", {}],
  ["json", { multiLine: true }],
  ["auto", {}],
])("indented documents in a row are read by %s with %j", async (format, options) => {
  expect(await readContent(format, INDENTED, options)).toMatchObject({ rows: [[1], [2]], said: "" });
});

test.each([
  '{"a":1}{"a":2}',
  '{"a":1},\n{"a":2},\n',
  '[\n{"a":1},\n{"a":2}\n]',
  '[{"a":1},\n{"a":2}]',
  '{"a":1}\r\n{\r\n"a":2\r\n}',
  '[\n {"a":1}\n]\n[\n {"a":2}\n]',
])("%j has two rows", async (content) => {
  expect(await readContent("json", content)).toMatchObject({ rows: [[1], [2]], said: "" });
});

test("with multiLine false, each line stands alone, as in Spark", async () => {
  expect((await readContent("json", INDENTED, { multiLine: false })).said).toContain("6 malformed rows");
});

test.each([
  [`${INDENTED}\n{\n  "a": oops\n}\n{\n  "a": 3\n}`, /Line 7: .* runs to line 9/],
  ['{"a":0\n{"a":1}\n{"a":2}\n{"a":3}', /Line 1: it is not a JSON object/],
])("a broken document in %j is named, and the rest are read", async (content, message) => {
  const { rows, said } = await readContent("json", content, { mode: "DROPMALFORMED" });
  expect(rows).toEqual([[1], [2], [3]]);
  expect(said).toMatch(message);
});

test("a nested value that does not fit is reported", async () => {
  const content = '{"a":[{"d":"2020-01-02"}]}\n{"a":[{"d":"soon"}]}';
  expect((await readContent("json", content, { schema: "a ARRAY<STRUCT<d: DATE>>" })).said).toContain("Line 2: `a`");
});

test("documents are found wherever the text is cut into pieces", () => {
  const values = fc.array(fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 2 })), { maxLength: 4 });
  fc.assert(
    fc.property(values, (objects) => {
      const texts = objects.map((object) => JSON.stringify(object, null, 1));
      const splitter = new DocumentSplitter({ allowComments: true });
      const found = [...texts.join(" /* } */ // {\n")].flatMap((character) => splitter.read(character));
      expect([...found, ...splitter.end()].map(({ text }) => text)).toEqual(texts);
    }),
    { seed: 5, numRuns: 200 },
  );
});
