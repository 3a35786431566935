import { invalidArgument, KindlabError, unsupported } from "../../../core/errors/kindlab-error.js";
import { partlyFromJson } from "../../../core/json/from-json.js";
import { readJsonPath, rewritten } from "../../../core/json/json-path.js";
import { isJsonObject, type Json, parseLeadingJson, parseLooseJson } from "../../../core/json/parse-json.js";
import { withTextLeaves } from "../../../core/json/text-leaves.js";
import { toJson } from "../../../core/json/to-json.js";
import { ArrayType, type DataType, INTEGER, STRING } from "../../../core/plan/data-type.js";
import { type Expression, literal } from "../../../core/plan/expression.js";
import { typeFromJson, typeToJson } from "../../../core/plan/type-json.js";
import { asNullable, isScalar } from "../../../core/plan/type-traits.js";
import { parseTypeOrSchema } from "../../../core/tokens/parse-type.js";
import { orderedEntries } from "../../../core/values/key-order.js";
import { constantOf } from "../constant-value.js";
import type { FunctionDefinition, SqlWriter } from "../definition.js";
import { isCallOf } from "../known-names.js";
import { mapTimes } from "../overloads.js";
import { constant, parameter, takes } from "../parameters.js";
import { inJavaScript } from "../sql-forms/in-javascript.js";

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
  const parsed = parseLeadingJson(text) ?? null;
  const partial = (value: Json, of: DataType): unknown => partlyFromJson(value, of, rewritten);
  if (type.kind === "struct") return partial(isJsonObject(parsed) ? parsed : {}, type);
  // A lone object serves as an array of one struct.
  const isLoneStruct = type.kind === "array" && type.elementType.kind === "struct" && isJsonObject(parsed);
  return partial(isLoneStruct ? [parsed] : parsed, type);
}

/** A map of options, by their lower-case names. One that is not among `known` is refused. */
function optionsIn(options: Expression, known: readonly string[]): ReadonlyMap<string, string> {
  const texts = isCallOf(options, "map") ? options.args.map(constantOf) : [undefined];
  if (texts.some((text) => typeof text !== "string")) {
    throw new KindlabError(
      "INVALID_OPTIONS.NON_MAP_FUNCTION",
      "Options are a map of text, such as map('dateFormat', 'dd/MM/yyyy').",
    );
  }
  const given = new Map<string, string>();
  for (let at = 0; at < texts.length; at += 2) {
    const name = String(texts[at]).toLowerCase();
    if (!known.some((it) => it.toLowerCase() === name)) {
      throw unsupported(`The JSON option ${texts[at]}`, `This function takes ${known.join(", ")}.`);
    }
    given.set(name, String(texts[at + 1]));
  }
  return given;
}

const TIME_OPTIONS = ["dateFormat", "timestampFormat"];

function reading(name: string, returns: DataType, read: (value: Json | undefined) => unknown): FunctionDefinition {
  return {
    name,
    parameters: [takes.string],
    returns,
    nullable: true,
    duckdb: inJavaScript((text: string) => read(parseLooseJson(text))),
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
  reading("json_object_keys", new ArrayType(STRING), (value) =>
    isJsonObject(value) ? orderedEntries(value).map(([key]) => key) : null,
  ),
  {
    name: "from_json",
    overload([text, schema, options], make) {
      if (!options) return undefined;
      const plain = make("from_json", text, schema);
      const given = optionsIn(options, TIME_OPTIONS);
      const patternFor = (kind: string): string | null => given.get(`${kind}format`) ?? null;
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
      if (isScalar(type)) {
        throw mismatch("INVALID_JSON_SCHEMA", `its schema must be a struct, an array or a map, not ${type.sql}.`);
      }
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
      const given = optionsIn(options, [...TIME_OPTIONS, "ignoreNullFields"]);
      const patternFor = (kind: string): string | null => given.get(`${kind}format`) ?? null;
      const format = (leaf: Expression, { kind }: DataType): Expression =>
        patternFor(kind) ? make("date_format", leaf, patternFor(kind)) : leaf;
      const formatted = TIME_OPTIONS.some((name) => given.has(name.toLowerCase()))
        ? mapTimes(value, value.type, format, make)
        : value;
      const skips = given.get("ignorenullfields")?.toLowerCase();
      if (skips !== undefined && skips !== "true" && skips !== "false") {
        throw invalidArgument(`ignoreNullFields is true or false, not '${skips}'.`);
      }
      const writer = skips ? make.with({ ignoreNullFields: skips === "true" }) : make;
      return make.named(make.labelOf(make("to_json", value)), writer("to_json", formatted));
    },
    parameters: [
      parameter("a struct, an array or a map", ({ kind }) => kind === "struct" || kind === "array" || kind === "map"),
    ],
    returns: STRING,
    nullable: true,
    duckdb([value], sql, { args: [{ type }], settings: { timeZone, ignoreNullFields = true } }) {
      const given = withTextLeaves(type, true);
      const compute = (it: unknown): string => toJson(it, type, { skipsNulls: ignoreNullFields, timeZone });
      const form = {
        name: `to_json ${type} ${timeZone} ${ignoreNullFields}`,
        parameters: [given],
        returns: STRING,
        compute,
      };
      return sql.javascript(form, [convert(sql, value, type, given, timeZone)]);
    },
    cluster([value], write, { settings: { ignoreNullFields = true } }) {
      const options = write.call("map", write.literal("ignoreNullFields"), write.literal(String(ignoreNullFields)));
      return write.call("to_json", value, options);
    },
  },
];
