import { fileOf, folderOf } from "../../../support/spark-corpus/files.ts";
import { sparkCorpus } from "../../../support/spark-corpus/index.ts";

const reading =
  (format) =>
  ({ schema, ...options }, ...lines) =>
  ({ spark }) =>
    Object.entries(options)
      .reduce((reader, [name, value]) => reader.option(name, value), spark.read)
      [format](fileOf(...lines), schema ? { schema } : {});
const csv = reading("csv");
const json = reading("json");
const separated =
  (format, content) =>
  ({ spark }) =>
    spark.read
      .option("lineSep", ";")
      .format(format)
      .load(folderOf({ data: content }));

sparkCorpus(import.meta.url, {
  "csv emptyValue": csv({ emptyValue: "EMPTY" }, '"",x', ",y"),
  "csv empty text beside a nullValue": csv({ nullValue: "NA", inferSchema: true }, '"",""', ",NA", "1,z"),
  "csv lineSep": separated("csv", '1,a;2,b\nc;3,"d,e";'),
  "text lineSep": separated("text", "a\r\nb;;c;"),
  "json lineSep": separated("json", '{"a":1};{"a":\n2};'),
  "csv with multiLine false": csv({ multiLine: false }, '1,"x,z', 'y",3', '"a"b,c', '"a" b,"c" '),
  "csv stray quote in the header": csv({ header: true }, 'id,"size" cm', "1,20", "2,30"),
  "csv separated by a backslash": csv({ sep: "\\\\" }, "a\\b"),
  "csv keeps a line of a no-break space": csv({}, "a", " ", "\u00a0"),
  "csv words for NaN and infinity": csv(
    { nanValue: "n", positiveInf: "+i", negativeInf: "-i", inferSchema: true },
    "n,Inf",
    "+i,1",
    "-i,2",
  ),
  "csv decimals with exponents": csv(
    { schema: "a DECIMAL(3,0), b DECIMAL(4,1), c DECIMAL(4,2)" },
    "5e-2,0.00125e4,1250e-2",
  ),
  "csv preferDate": csv({ preferDate: false, inferSchema: true }, "2020-01-02,1"),
  "csv timeZone": csv(
    { timeZone: "Asia/Tokyo", inferSchema: true },
    "2020-01-02,2020-01-02 03:04:05,2020-01-02T03:04:05Z",
  ),
  "csv timestampNTZFormat": csv(
    {
      schema: "a TIMESTAMP_NTZ, b TIMESTAMP",
      timestampNTZFormat: "dd/MM/yyyy HH:mm",
      timestampFormat: "yyyy.MM.dd HH",
      timeZone: "Europe/Paris",
    },
    "29/03/2020 02:30,2020.03.29 04",
  ),

  "json without NaN": json({ allowNonNumericNumbers: false }, '{"a":NaN}', '{"a":"NaN"}'),
  "json without quoted NaN": json({ allowNonNumericNumbers: false, schema: "a DOUBLE" }, '{"a":"NaN"}', '{"a":1}'),
  "json infinities": json({}, '{"a":+INF,"b":-INF,"c":+Infinity}'),
  "json prefersDecimal": json({ prefersDecimal: true }, '{"a":1.50,"c":0.001,"d":1,"f":0.5}', '{"a":100.1,"d":2.5}'),
  "json comments": json({ allowComments: true }, '{"a":"//" /* x */} // y', "// z", "# w"),
  "json unquoted names": json({ allowUnquotedFieldNames: true }, '{a:1,b_$c:"d:"}'),
  "json leading zeros": json({ allowNumericLeadingZeros: true }, '{"a":007,"b":-01.5,"c":0.05}'),
  "json any escape": json({ allowBackslashEscapingAnyCharacter: true }, '{"a":"\\$1\\n"}'),
  "json control characters": json({ allowUnquotedControlChars: true }, '{"a":"x\ty"}'),
  "json without single quotes": json({ allowSingleQuotes: false }, "{'a':1}", '{"a":2}'),
  "json dropFieldIfAllNull": json({ dropFieldIfAllNull: true }, '{"a":null,"b":[],"c":{"d":null},"e":"","g":1}'),
  "json empty text among numbers": json({}, '{"a":"","b":""}', '{"a":1}'),
  "json patterns for nested dates": json(
    {
      schema: "a ARRAY<DATE>, b STRUCT<t: TIMESTAMP>, c MAP<STRING, DATE>",
      dateFormat: "dd/MM/yyyy",
      timeZone: "+02:00",
    },
    '{"a":["02/01/2020",null],"b":{"t":"2020-01-02 10:00:00"},"c":{"k":"03/01/2020"}}',
    "{}",
  ),
  "json keeps the fields of a struct that fit": json(
    { schema: "a STRUCT<b: INT, c: INT>, t TIMESTAMP" },
    '{"a":{"b":1,"c":"x"},"t":1600000000}',
  ),
  "json corrupt record for a bad date": json({ schema: "a DATE, _corrupt_record STRING" }, '{"a":"soon"}'),
});
