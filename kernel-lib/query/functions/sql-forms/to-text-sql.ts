import { type DataType, DOUBLE, STRING } from "../../../core/plan/data-type.js";
import type { SqlWriter } from "../definition.js";
import { yearText } from "./format-time-sql.js";
import { intervalToText } from "./interval-sql.js";
import { fieldName } from "./struct-sql.js";
import { toWallClock } from "./time-zone-sql.js";

interface TextStyle {
  readonly timeZone: string;
  /** As `show` prints values, which differs from a cast in nested nulls and in binary. */
  readonly pretty: boolean;
  /** Without ANSI mode, a cast writes a decimal below a millionth with an exponent. */
  readonly hasExponents?: boolean;
}

/** A value as Spark turns it into a string. */
export function toText(value: string, type: DataType, style: TextStyle, sql: SqlWriter): string {
  const nullText = style.pretty ? "NULL" : "null";
  const inner = (item: string, itemType: DataType): string =>
    `coalesce(${toText(item, itemType, style, sql)}, '${nullText}')`;
  const joined = (list: string, write: (item: string) => string, separator: string): string => {
    const item = `item${list.length}`;
    return `array_to_string(list_transform(${list}, lambda ${item}: ${write(item)}), '${separator}')`;
  };

  switch (type.kind) {
    case "float":
    case "double":
      return floatingText(value, sql);
    case "decimal":
      return decimalText(value, type.scale, style, sql);
    case "date":
    case "timestamp_ntz":
      return timeText(value, sql);
    case "timestamp":
      return timeText(toWallClock(value, style.timeZone, sql), sql);
    case "interval":
      return intervalToText(value, type, sql);
    case "binary":
      return style.pretty
        ? `('[' || trim(regexp_replace(hex(${value}), '..', '\\0 ', 'g')) || ']')`
        : `decode(${value})`;
    case "array":
      return `('[' || ${joined(value, (item) => inner(item, type.elementType), ", ")} || ']')`;
    case "map": {
      const entry = (item: string): string =>
        `${inner(`struct_extract(${item}, 'key')`, type.keyType)} || ' -> ' || ${inner(`struct_extract(${item}, 'value')`, type.valueType)}`;
      return `('{' || ${joined(`map_entries(${value})`, entry, ", ")} || '}')`;
    }
    case "struct":
      return sql.reuse([value], (struct) => {
        const fields = type.fields.map((it, i) => inner(`struct_extract(${struct}, '${fieldName(i)}')`, it.dataType));
        return `CASE WHEN ${struct} IS NOT NULL THEN '{' || concat_ws(', ', ${fields.join(", ")}) || '}' END`;
      });
    case "vector":
      return sql.reuse([value], (vector) => {
        // The fields of Spark's own struct for a vector.
        const field = (index: number): string => `struct_extract(${vector}, '${fieldName(index)}')`;
        const isSparse = `${field(0)} = 0`;
        const size = field(1);
        const indices = field(2);
        const values = `'[' || ${joined(field(3), (item) => inner(item, DOUBLE), ",")} || ']'`;
        const sparse = `'(' || ${size} || ',[' || array_to_string(${indices}, ',') || '],' || ${values} || ')'`;
        return `CASE WHEN ${isSparse} THEN ${sparse} ELSE ${values} END`;
      });
    case "matrix":
      return sql.javascript({ name: "matrix text", parameters: [type], returns: STRING, compute: String }, [value]);
    case "void":
    case "boolean":
    case "byte":
    case "short":
    case "integer":
    case "long":
    case "string":
      return `CAST(${value} AS VARCHAR)`;
  }
}

/** DuckDB writes a date or a wall-clock time as Spark does, but for a year before 1 or after 9999. */
function timeText(value: string, sql: SqlWriter): string {
  return sql.reuse([value], (time) => {
    const text = `CAST(${time} AS VARCHAR)`;
    const afterYear = `regexp_replace(${text}, '^\\d+| \\(BC\\)', '', 'g')`;
    const isUsual = `${time} >= '0001-01-01' AND ${time} < '10000-01-01'`;
    return `CASE WHEN ${isUsual} THEN ${text} ELSE ${yearText(`year(${time})`, 4)} || ${afterYear} END`;
  });
}

function decimalText(value: string, scale: number, { hasExponents }: TextStyle, sql: SqlWriter): string {
  // DuckDB leaves out the 0 before the point when the type has no whole digits.
  const plain = `regexp_replace(CAST(${value} AS VARCHAR), '^(-?)\\.', '\\10.')`;
  if (!hasExponents || scale <= 6) return plain;
  return sql.once([plain], (text) => {
    const digits = `coalesce(nullif(ltrim(${text}, '-0.'), ''), '0')`;
    const mantissa = `regexp_replace(${digits}, '^(\\d)(\\d)', '\\1.\\2')`;
    const scientific = `regexp_extract(${text}, '^-?') || ${mantissa} || 'E' || (length(${digits}) - ${scale + 1})`;
    return `CASE WHEN regexp_matches(${text}, '^-?0\\.0{6}') THEN ${scientific} ELSE ${text} END`;
  });
}

/** Java prints the same shortest digits as DuckDB, but with an exponent below 0.001 and from 10 million. */
function floatingText(value: string, sql: SqlWriter): string {
  return sql.reuse([value], (x) => {
    const scientific = sql.once([`CAST(abs(${x}) AS VARCHAR)`], (text) => {
      const all = `replace(split_part(${text}, 'e', 1), '.', '')`;
      const digits = `trim(${all}, '0')`;
      const leadingZeros = `(length(${all}) - length(ltrim(${all}, '0')))`;
      const wholeDigits = `length(regexp_extract(${text}, '^\\d+'))`;
      const exponent = `coalesce(TRY_CAST(split_part(${text}, 'e', 2) AS INTEGER), 0) + ${wholeDigits} - ${leadingZeros} - 1`;
      return `left(${digits}, 1) || '.' || coalesce(nullif(substr(${digits}, 2), ''), '0') || 'E' || (${exponent})`;
    });
    const sign = `CASE WHEN ${x} < 0 THEN '-' ELSE '' END`;
    return `CASE WHEN ${x} = 0 OR (abs(${x}) >= 1e-3 AND abs(${x}) < 1e7) THEN CAST(${x} AS VARCHAR)
      WHEN isnan(${x}) THEN 'NaN' WHEN isinf(${x}) THEN ${sign} || 'Infinity' ELSE ${sign} || ${scientific} END`;
  });
}
