import { KindlabError, unsupported } from "../../errors/kindlab-error.js";
import { fromJson } from "../../json/from-json.js";
import { readJsonPath } from "../../json/json-path.js";
import { isJsonObject, type Json, parseJson } from "../../json/parse-json.js";
import { withTextLeaves } from "../../json/text-leaves.js";
import { toJson } from "../../json/to-json.js";
import { ArrayType, type DataType, INTEGER, STRING } from "../../plan/data-type.js";
import { type Expression, literal } from "../../plan/expression.js";
import { typeFromJson, typeToJson } from "../../plan/type-json.js";
import { asNullable, isScalar } from "../../plan/type-traits.js";
import { parseTypeOrSchema } from "../../tokens/parse-type.js";
import type { FunctionDefinition, SqlWriter } from "../definition.js";
import { inJavaScript } from "../in-javascript.js";
import { mapTimes } from "../overloads.js";
import { constant, constantOf, parameter, takes } from "../parameters.js";

function schemaIn(argument: Expression): DataType {
  const text = String(constantOf(argument));
  return asNullable(text.trimStart().startsWith("{") ? typeFromJson(JSON.parse(text)) : parseTypeOrSchema(text));
}

function convert(sql: SqlWriter, value: string, from: DataType, type: DataType, timeZone: string): string {
  if (from.equals(type)) return value;
  return sql.cast(value, {
    kind: "cast",
    child: literal(null, from),
    type,
    mode: "try",
    implicit: true,
    nullable: true,
    timeZone,
  });
}

/** As in Spark, a struct keeps the fields that fit, even if that is none. Anything else is all or nothing. */
function parseAs(text: string, type: DataType): unknown {
  if (text.trim() === "") return null;
  const parsed = parseJson(text) ?? null;
  const partial = (value: Json, of: DataType): unknown => {
    if (of.kind === "struct" && isJsonObject(value))
      return of.fields.map(({ name, dataType }) =>
        Object.hasOwn(value, name) ? partial(value[name], dataType) : null,
      );
    if (
      of.kind === "array" &&
      of.elementType.kind === "struct" &&
      Array.isArray(value) &&
      value.every((it) => it === null || isJsonObject(it))
    )
      return value.map((item) => partial(item, of.elementType));
    return fromJson(value, of) ?? null;
  };
  if (type.kind === "struct") return partial(isJsonObject(parsed) ? parsed : {}, type);
  return partial(
    type.kind === "array" && type.elementType.kind === "struct" && isJsonObject(parsed) ? [parsed] : parsed,
    type,
  );
}

/** The pattern that a map of options gives for "date" or "timestamp". Any other option is refused. */
function timePatterns(options: Expression): (kind: string) => string | null {
  const texts = options.kind === "call" && options.name === "map" ? options.args.map(constantOf) : [undefined];
  if (texts.some((text) => typeof text !== "string"))
    throw new KindlabError(
      "INVALID_OPTIONS.NON_MAP_FUNCTION",
      "Options are a map of text, such as map('dateFormat', 'dd/MM/yyyy').",
    );
  const names = texts.filter((_, i) => i % 2 === 0).map((name) => String(name).toLowerCase());
  const other = names.findIndex((name) => !/^(date|timestamp)format$/.test(name));
  if (other >= 0)
    throw unsupported(`The JSON option ${texts[2 * other]}`, "A function takes dateFormat and timestampFormat.");
  return (kind) => (names.includes(`${kind}format`) ? String(texts[2 * names.indexOf(`${kind}format`) + 1]) : null);
}

function reading(name: string, returns: DataType, read: (value: Json | undefined) => unknown): FunctionDefinition {
  return {
    name,
    parameters: [takes.string],
    returns,
    nullable: true,
    duckdb: inJavaScript((text: string) => read(parseJson(text))),
  };
}

export const JSON_FUNCTIONS: readonly FunctionDefinition[] = [
  {
    name: "get_json_object",
    parameters: [takes.string, takes.string],
    returns: STRING,
    nullable: true,
    duckdb: inJavaScript(readJsonPath),
  },
  reading("json_array_length", INTEGER, (value) => (Array.isArray(value) ? value.length : null)),
  reading("json_object_keys", new ArrayType(STRING), (value) => (isJsonObject(value) ? Object.keys(value) : null)),
  {
    name: "from_json",
    overload([text, schema, options], make) {
      if (!options) return undefined;
      const [plain, patternFor] = [make("from_json", text, schema), timePatterns(options)];
      // Only the times that have a pattern are read as text first.
      const asText = JSON.stringify(typeToJson(plain.type), (key, it) =>
        /type$/i.test(key) && typeof it === "string" && patternFor(it) ? "string" : it,
      );
      const parse = (leaf: Expression, { kind }: DataType): Expression =>
        patternFor(kind) ? make(`try_to_${kind}`, leaf, patternFor(kind)) : leaf;
      return make.named(make.labelOf(plain), mapTimes(make("from_json", text, asText), plain.type, parse, make));
    },
    parameters: [takes.string, constant(takes.string)],
    unify(args, _, mismatch) {
      const type = schemaIn(args[1]);
      if (isScalar(type))
        throw mismatch("INVALID_JSON_SCHEMA", `its schema must be a struct, an array or a map, not ${type.sql}.`);
      return args;
    },
    returns: (args) => schemaIn(args[1]),
    nullable: true,
    label: ([text], { type }) => (type.kind === "map" ? "entries" : `from_json(${text})`),
    duckdb([text], sql, { type, settings }) {
      const returns = withTextLeaves(type);
      const form = {
        name: `from_json ${type}`,
        parameters: [STRING],
        returns,
        compute: (it: string) => parseAs(it, type),
      };
      return convert(sql, sql.javascript(form, [text]), returns, type, settings.timeZone);
    },
  },
  {
    name: "to_json",
    overload([value, options], make) {
      if (!options) return undefined;
      const patternFor = timePatterns(options);
      const format = (leaf: Expression, { kind }: DataType): Expression =>
        patternFor(kind) ? make("date_format", leaf, patternFor(kind)) : leaf;
      return make.named(
        make.labelOf(make("to_json", value)),
        make("to_json", mapTimes(value, value.type, format, make)),
      );
    },
    parameters: [parameter("a struct, an array or a map", (type) => ["struct", "array", "map"].includes(type.kind))],
    returns: STRING,
    nullable: true,
    duckdb([value], sql, { args: [{ type }], settings: { timeZone } }) {
      const given = withTextLeaves(type, true);
      const compute = (it: unknown): string => toJson(it, type, { skipsNulls: true, timeZone });
      const form = { name: `to_json ${type} ${timeZone}`, parameters: [given], returns: STRING, compute };
      return sql.javascript(form, [convert(sql, value, type, given, timeZone)]);
    },
  },
];
