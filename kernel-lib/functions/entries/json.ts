import { fromJson } from "../../json/from-json.js";
import { isJsonObject, type Json, parseJson } from "../../json/parse-json.js";
import { withTextLeaves } from "../../json/text-leaves.js";
import { toJson } from "../../json/to-json.js";
import { type DataType, STRING } from "../../plan/data-type.js";
import { type Expression, literal } from "../../plan/expression.js";
import { typeFromJson } from "../../plan/type-json.js";
import { asNullable, isScalar } from "../../plan/type-traits.js";
import { parseTypeOrSchema } from "../../sql/parse-type.js";
import type { FunctionDefinition, SqlWriter } from "../definition.js";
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

export const JSON_FUNCTIONS: readonly FunctionDefinition[] = [
  {
    name: "from_json",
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
