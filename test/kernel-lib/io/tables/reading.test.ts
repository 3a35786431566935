import { fileOf, folderOf } from "../../../support/spark-corpus/files.ts";
import { sparkCorpus } from "../../../support/spark-corpus/index.ts";

const INFER = { header: true, inferSchema: true };
const csv =
  (options, ...lines) =>
  ({ spark }) =>
    spark.read.csv(fileOf(...lines), options);
const json =
  (options, ...lines) =>
  ({ spark }) =>
    spark.read.json(fileOf(...lines), options);
const manyRows = Array.from({ length: 3000 }, (_, i) => `${i},${i},${i},,2020-01-02`);

sparkCorpus(import.meta.url, {
  "csv with no options": csv({}, "a,b", "1,2"),
  "csv header names": csv({ header: true }, "a,A,,b c,a.b", "1,2,3,4,5"),
  "csv numbers": csv(
    INFER,
    "a,b,c,d,e,f,g,h,i,j",
    "007,+1,1e5,-Inf,nan,1f, 1,1.,99999999999999999999,0x1",
    "1,3000000000,1,NaN,1,1,1,2,1,1",
  ),
  "csv dates and booleans": csv(
    INFER,
    "a,b,c,d,e,f,g",
    "2020-01-02,2020-01-02,2020-1-2,2020-01-02T03:04:05+01:00,TRUE,true,02/01/2020",
    "2020-01-03,2020-01-02 03:04,2020-01-03,,false,1,03/01/2020",
  ),
  "csv types that change late": async ({ spark }) =>
    (await spark.read.csv(fileOf("a,b,c,d,e", ...manyRows, "1.5,3000000000,NA,true,2020-01-02 10:00"), INFER)).offset(
      2999,
    ),
  "csv with only a header": csv(INFER, "a,b"),
  "csv with only empty values": csv(INFER, "a,b", ',""', "1,"),
  "csv of one column": csv(INFER, "a", "1", "", "2"),
  "csv nullValue": csv({ ...INFER, nullValue: "NA" }, "a,b", "NA,x", "1.5,NA"),
  "csv patterns": csv(
    { ...INFER, dateFormat: "dd/MM/yyyy", timestampFormat: "dd/MM/yyyy HH:mm" },
    "a,b,c",
    "01/02/2020,01/02/2020 10:00,2020-01-02",
  ),
  "csv quotes": csv(
    { header: true },
    "a,b",
    '"x,y",5" pipe',
    '"say \\"hi\\", twice","back\\\\slash"',
    '"x"y,z',
    ' "u", v ',
  ),
  "csv doubled quotes": csv({ header: true, escape: '"' }, "a,b", '"say ""hi""","C:\\dir\\"'),
  "csv line breaks in quotes": csv({ header: true, multiLine: true }, "a,b", '"two\nlines",1', "x,2"),
  "csv ragged and blank rows": csv(INFER, "", "a,b", "1", "", "  ", "1,2,3", "4,5"),
  "csv separators, comments and padding": csv(
    { ...INFER, sep: ";", comment: "#", ignoreLeadingWhiteSpace: true, ignoreTrailingWhiteSpace: true },
    "# note",
    "a;b",
    "1; 2 ",
    '3; "4"',
  ),
  "csv tabs": csv({ ...INFER, sep: "\t" }, "a\tb", "1\tx,y"),
  "csv with a schema": csv(
    { schema: "a DECIMAL(10,2), b DATE, c BOOLEAN, d INT NOT NULL, e FLOAT" },
    '"1,000.5",2020-01-02 10:00,yes,1.0,2.5',
  ),
  "csv corrupt records": csv({ schema: "a INT, _corrupt_record STRING, b STRING" }, "1,x", "q,y", "2"),
  "csv DROPMALFORMED": csv({ schema: "a INT, b STRING", mode: "DROPMALFORMED" }, "1,x", "q,y", " 2,z", "3,z,extra"),
  "csv FAILFAST": csv({ schema: "a INT", mode: "FAILFAST" }, "1", "q"),
  "a missing file": ({ spark }) => spark.read.csv("no/such/file.csv"),
  "options by the builder": ({ spark }) =>
    spark.read.format("CSV").option("HEADER", "true").option("inferschema", true).load(fileOf("a,b", "1,2")),

  "a folder": ({ spark }) =>
    spark.read.csv(
      folderOf({
        "a.csv": "x,y\n1,2\n",
        "b.csv": "x,y\n1.5,3\n",
        "empty.csv": "",
        _SUCCESS: "",
        ".hidden": "junk",
        "sub/c.csv": "x,y\n9,9\n",
      }),
      INFER,
    ),
  "a glob": ({ spark }) =>
    spark.read.csv(
      `${folderOf({ "a1.csv": "1,a\n", "a2.csv": "2,b\n", "b1.csv": "3,c\n", "a3.txt": "4,d\n" })}/{a,c}[1-3].c*`,
    ),
  "folders within folders": ({ spark }) =>
    spark.read.csv(folderOf({ "a.csv": "1,a\n", "sub/c.csv": "2,b\n", "sub/d.txt": "3,c\n" }), {
      recursiveFileLookup: true,
      pathGlobFilter: "*.csv",
    }),
  "partition folders": ({ spark }) =>
    spark.read.csv(
      folderOf({
        "y=2020/d=2020-01-02/k=a%2Fb/p.csv": "1,a\n",
        "y=2021/d=2021-01-02/k=__HIVE_DEFAULT_PARTITION__/p.csv": "2,b\n",
      }),
    ),
  "a row's file": async ({ spark }) =>
    (await spark.read.csv(folderOf({ "a.csv": "1,a\n", "b.csv": "2,b\n" }))).select(
      "_c0",
      "_metadata.file_name",
      "_metadata.file_size",
    ),
  text: ({ spark }) => spark.read.text(fileOf("one", "", "three\r")),

  "json types": json(
    {},
    '{"b":1,"a":{"y":[1,2.5],"x":null},"c":"2020-01-01","d":[],"e":{},"f":99999999999999999999,"g":1.0,"h":9007199254740993}',
    '{"b":"x","i":true,"g":NaN}',
  ),
  "json mixtures and corrupt lines": json({}, '{"g":1.50}', "", '{"g":{"k":1}}', "nope", '[{"b":2},{"b":3}]', "5"),
  "json as one document": json({ multiLine: true }, "[", '  {"a": [{"b": 1}]},', '  {"a": null}', "]"),
  "json with a schema": json(
    { schema: "a INT, b INT, c DATE, d TIMESTAMP, e DOUBLE, f MAP<STRING, INT>, g DECIMAL(20,2), h ARRAY<DATE>" },
    '{"a":"x","b":1.5,"c":"2020-01-02","d":"2020-01-02T03:04:05Z","e":"NaN","f":{"k":1},"g":12.345,"h":["2020-01-02"]}',
  ),
});
