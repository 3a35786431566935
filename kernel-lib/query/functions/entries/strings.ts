import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { editDistance } from "../../../core/errors/nearest-names.js";
import { ArrayType, BINARY, BOOLEAN, type DataType, INTEGER, STRING } from "../../../core/plan/data-type.js";
import { literal } from "../../../core/plan/expression.js";
import { isNumeric, isScalar } from "../../../core/plan/type-traits.js";
import { coerce } from "../coercion/cast-rules.js";
import type { FunctionDefinition, Parameter, SqlWriter } from "../definition.js";
import { type ExactNumber, formatByPattern, formatNumber } from "../java/format-number.js";
import type { KnownName } from "../known-names.js";
import { onBytes } from "../overloads.js";
import { parameter, takes } from "../parameters.js";
import { stopsAtNullFrom, stopsAtNullInFirst } from "../short-circuit.js";
import { inJavaScript } from "../sql-forms/in-javascript.js";

const { string, integer, bytes } = takes;
const LONGEST = 2 ** 31 - 1;

const stringOrArray: Parameter = {
  expects: "a string or an array of strings",
  accept(arg, settings) {
    if (arg.type.kind !== "array") return string.accept(arg, settings);
    const { elementType, containsNull } = arg.type;
    return isScalar(elementType) ? coerce(arg, new ArrayType(STRING, containsNull), settings) : undefined;
  },
};

/** A function that DuckDB has with the same meaning, perhaps under another name. */
function native(name: string, parameters: Parameter[], returns: DataType, duckdbName = name): FunctionDefinition {
  return { name, parameters, returns, duckdb: (args) => `${duckdbName}(${args.join(", ")})` };
}

/** DuckDB maps each character to one other, where Java turns ß into SS. They agree on ASCII. */
function changeCase(name: "upper" | "lower", alias: string, convert: (text: string) => string): FunctionDefinition {
  return {
    ...native(name, [string], STRING),
    aliases: [alias],
    duckdb: (args, sql, call) =>
      sql.reuse(
        args,
        (text) =>
          `CASE WHEN strlen(${text}) = length(${text}) THEN ${name}(${text}) ELSE ${inJavaScript(convert)([text], sql, call)} END`,
      ),
  };
}

/** With two arguments the characters come first, as in Spark's SQL. */
function trimming(name: KnownName, side: string): FunctionDefinition {
  return {
    name,
    parameters: [string, string],
    optional: 1,
    returns: STRING,
    label: ([a, b]) => (b === undefined ? `${name}(${a})` : `TRIM(${side} ${a} FROM ${b})`),
    duckdb: ([a, b]) => (b === undefined ? `${name}(${a}, ' ')` : `${name}(${b}, ${a})`),
  };
}

function padding(name: string): FunctionDefinition {
  return {
    name,
    nullIntolerant: true,
    parameters: [string, integer, string],
    defaults: [literal(" ", STRING)],
    overload: onBytes(Object.freeze({ ...literal(Uint8Array.of(0), BINARY), nullable: true })),
    returns: STRING,
    duckdb: (args, sql) =>
      sql.reuse(args, (text, width, pad) => {
        const size = `greatest(${width}, 0)`;
        return `CASE WHEN ${width} IS NULL THEN NULL WHEN ${pad} = '' THEN left(${text}, ${size}) ELSE ${name}(${text}, ${size}, ${pad}) END`;
      }),
  };
}

/** `left` or `right`. */
function end(name: string): FunctionDefinition {
  return {
    ...native(name, [string, integer], STRING),
    shortCircuit: stopsAtNullInFirst(1),
    duckdb: (args, sql) =>
      sql.reuse(args, (text, count) => `${name}(${text}, CASE WHEN ${count} < 0 THEN 0 ELSE ${count} END)`),
  };
}

/** A letter whose capital is two, such as ß, has only the first raised at the start of a word. */
function titleCase(letter: string): string {
  const digraph = "ǆǉǌǳ".indexOf(letter);
  if (digraph >= 0) return "ǅǈǋǲ"[digraph];
  const [first, ...rest] = letter.toUpperCase();
  return first + rest.join("").toLowerCase();
}

function substringIndex(text: string, separator: string, count: number): string {
  if (separator === "" || count === 0) return "";
  // As in Spark, occurrences may overlap.
  const places: number[] = [];
  for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, at + 1)) places.push(at);
  const place = places.at(count > 0 ? count - 1 : count);
  if (place === undefined) return text;
  return count > 0 ? text.slice(0, place) : text.slice(place + separator.length);
}

/** Where a part stands for the nth time, looking on from `start`, or back from the end if that is negative. */
function occurrence(text: string, part: string, start: number, nth = 1): number {
  if (nth < 1) throw new KindlabError("INVALID_PARAMETER_VALUE.OCCURRENCE", "instr counts occurrences from 1.");
  if (part === "") return 1;
  const all = [...text];
  const sought = [...part];
  const places = [...all.keys()].filter((at) => sought.every((character, i) => all[at + i] === character));
  const reached =
    start > 0
      ? places.filter((at) => at >= start - 1)
      : places.filter((at) => start < 0 && at <= all.length + start).reverse();
  return (reached[nth - 1] ?? -1) + 1;
}

export const STRINGS: readonly FunctionDefinition[] = [
  changeCase("upper", "ucase", (text) => text.toUpperCase()),
  changeCase("lower", "lcase", (text) => text.toLowerCase()),
  {
    ...native("initcap", [string], STRING),
    duckdb: inJavaScript((text: string) => text.toLowerCase().replace(/(?<=^| )\p{L}/gu, titleCase)),
  },
  {
    ...native("length", [bytes], INTEGER),
    aliases: ["len", "char_length", "character_length"],
    duckdb: ([a], _, { args }) => `${args[0].type.kind === "binary" ? "octet_length" : "length"}(${a})`,
  },
  trimming("trim", "BOTH"),
  trimming("ltrim", "LEADING"),
  trimming("rtrim", "TRAILING"),
  padding("lpad"),
  padding("rpad"),
  { ...end("left"), overload: onBytes() },
  { ...end("right"), nullable: true },
  {
    ...native("substring" satisfies KnownName, [string, integer, integer], STRING),
    aliases: ["substr" satisfies KnownName],
    nullIntolerant: true,
    overload: onBytes(),
    defaults: [literal(LONGEST, INTEGER)],
    duckdb: (args, sql) =>
      sql.reuse(args, (text, position, count) => {
        const start = `CAST(CASE WHEN ${position} > 0 THEN ${position} - 1 WHEN ${position} = 0 THEN 0 ELSE length(${text}) + ${position} END AS BIGINT)`;
        const kept = `greatest(${count} + least(${start}, 0), 0)`;
        return `CASE WHEN ${position} IS NOT NULL AND ${count} IS NOT NULL THEN substring(${text}, greatest(${start}, 0) + 1, ${kept}) END`;
      }),
  },
  {
    ...native("substring_index", [string, string, integer], STRING),
    nullIntolerant: true,
    duckdb: inJavaScript(substringIndex),
  },
  ...Object.entries({ contains: "contains", startswith: "starts_with", endswith: "ends_with" }).map(([name, own]) => ({
    ...native(name, [string, string], BOOLEAN, own),
    nullIntolerant: true,
    overload: onBytes(),
  })),
  {
    ...native("instr", [string, string, integer, integer], INTEGER),
    nullIntolerant: true,
    optional: 2,
    label(args) {
      const withOccurrence = args.length === 3 ? [...args, 1] : args;
      return `instr(${withOccurrence.join(", ")})`;
    },
    duckdb: (args, sql, call) =>
      args.length === 2 ? `instr(${args.join(", ")})` : inJavaScript(occurrence)(args, sql, call),
  },
  {
    ...native("locate" satisfies KnownName, [string, string, integer], INTEGER),
    aliases: ["position" satisfies KnownName],
    shortCircuit: stopsAtNullFrom(2),
    defaults: [literal(1, INTEGER)],
    nullable: ([part, text]) => part.nullable || text.nullable,
    duckdb: (args, sql) =>
      sql.reuse(args, (part, text, from) => {
        const found = `instr(substring(${text}, ${from}), ${part})`;
        return `CASE WHEN ${from} IS NULL THEN 0 WHEN ${part} IS NULL OR ${text} IS NULL THEN NULL WHEN ${from} < 1 THEN 0
          WHEN ${part} = '' THEN 1 WHEN ${found} = 0 THEN 0 ELSE ${found} + ${from} - 1 END`;
      }),
  },
  { ...native("replace", [string, string, string], STRING), nullIntolerant: true, defaults: [literal("", STRING)] },
  {
    ...native("overlay" satisfies KnownName, [string, string, integer, integer], STRING),
    nullIntolerant: true,
    overload: onBytes(),
    defaults: [literal(-1, INTEGER)],
    duckdb: (args, sql) =>
      sql.reuse(args, (text, part, position, count) => {
        const skipped = `CASE WHEN ${count} < 0 THEN length(${part}) ELSE ${count} END`;
        return `(substring(${text}, 1, greatest(${position} - 1, 0)) || ${part} || substring(${text}, ${position} + ${skipped}))`;
      }),
  },
  { ...native("translate", [string, string, string], STRING), nullIntolerant: true },
  { ...native("repeat", [string, integer], STRING), nullIntolerant: true },
  native("ascii", [string], INTEGER),
  {
    ...native("levenshtein", [string, string, integer], INTEGER),
    nullIntolerant: true,
    optional: 1,
    // DuckDB counts bytes, not characters.
    duckdb: inJavaScript((a: string, b: string, limit = LONGEST) => {
      const distance = editDistance([...a], [...b]);
      return distance > limit ? -1 : distance;
    }),
  },
  {
    name: "concat_ws",
    parameters: [string],
    rest: stringOrArray,
    returns: STRING,
    nullable: ([separator]) => separator.nullable,
    duckdb([separator, ...parts], sql, { args }) {
      const lists = parts.map((part, i) =>
        args[i + 1].type.kind === "array" ? `CAST(${part} AS VARCHAR[])` : undefined,
      );
      if (parts.length > 0 && !lists.some(Boolean)) return `concat_ws(${separator}, ${parts.join(", ")})`;
      const all = `flatten(CAST([${parts.map((part, i) => lists[i] ?? `[${part}]`).join(", ")}] AS VARCHAR[][]))`;
      return joinStrings(all, separator, sql);
    },
  },
  {
    ...native(
      "format_number",
      [
        takes.numeric,
        parameter(
          "a number of places, or a pattern",
          (type) => type.equals(INTEGER) || type.kind === "string",
          INTEGER,
          isNumeric,
        ),
      ],
      STRING,
    ),
    nullIntolerant: true,
    nullable: true,
    duckdb: inJavaScript(
      (value: ExactNumber | null, format: number | string | null) => {
        if (value === null || format === null) return null;
        return typeof format === "number" ? formatNumber(value, format) : formatByPattern(value, format);
      },
      { isExact: true },
    ),
  },
];

/** The strings of a list that are not null, with a separator that may differ from row to row. */
export function joinStrings(list: string, separator: string, sql: SqlWriter): string {
  return sql.once([list, separator], (items, between) => {
    const prefixed = `list_transform(${items}, lambda part: ${between} || part)`;
    return `CASE WHEN ${items} IS NOT NULL THEN substring(coalesce(list_aggr(${prefixed}, 'string_agg', ''), ''), length(${between}) + 1) END`;
  });
}
