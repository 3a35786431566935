import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { didYouMean } from "../../../core/errors/nearest-names.js";
import { ArrayType, type DataType, STRING, StructField, StructType, VOID } from "../../../core/plan/data-type.js";
import type { Expression, Settings } from "../../../core/plan/expression.js";
import { isIntegral } from "../../../core/plan/type-traits.js";
import { referencesOf } from "../../../core/plan/walk-expression.js";
import { canCast, coerce } from "../coercion/cast-rules.js";
import { constantOf } from "../constant-value.js";
import type { FunctionDefinition } from "../definition.js";
import { isCallOf, type KnownName } from "../known-names.js";
import { sameAsAll, takes, toCommonType } from "../parameters.js";
import { fieldName, packStruct } from "../sql-forms/struct-sql.js";

/** The struct that a name reaches into: the value itself, or the elements of an array when the key is a name. */
function structOf([{ type }, key]: readonly Expression[]): StructType | undefined {
  if (type.kind === "struct") return type;
  return type.kind === "array" && type.elementType.kind === "struct" && key.type.kind === "string"
    ? type.elementType
    : undefined;
}

function fieldIndex(struct: StructType, key: Expression): number {
  const name = String(constantOf(key));
  const matches = struct.names.flatMap((it, i) => (it.toLowerCase() === name.toLowerCase() ? [i] : []));
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    throw new KindlabError("AMBIGUOUS_REFERENCE_TO_FIELDS", `Several fields are named \`${name}\`.`);
  }
  const advice = didYouMean(name, struct.names);
  throw new KindlabError("FIELD_NOT_FOUND", `There is no field \`${name}\` in ${struct.simpleString()}.${advice}`);
}

/** Whether this is an array that is written out, with a value that is never null at that index. */
export function holdsValueAt(list: Expression, index: number): boolean {
  return isCallOf(list, "array") && list.args[index]?.nullable === false;
}

/** Whether a place that varies by row finds a value, or else fails, as it does in ANSI mode in an array without nulls. */
export function findsValueOrFails([list, place]: readonly Expression[], { ansi }: Settings): boolean {
  const isFull = list.type.kind === "array" && !list.type.containsNull && !list.nullable;
  return ansi && isFull && !place.nullable && referencesOf([place]).length > 0;
}

const extract: FunctionDefinition = {
  name: "[]" satisfies KnownName,
  nullIntolerant: true,
  parameters: [takes.any, takes.any],
  overload: ([value, key], make) =>
    value?.type.kind === "void" && key ? make.named(`${make.labelOf(value)}[${make.labelOf(key)}]`, value) : undefined,
  unify(args, settings, mismatch) {
    const [value, key] = args;
    const { type } = value;
    if (structOf(args) || (type.kind === "array" && isIntegral(key.type))) return args;
    if (type.kind === "map" && canCast(key.type, type.keyType, "ansi")) {
      return [value, coerce(key, type.keyType, settings)];
    }
    if (type.kind === "array" || type.kind === "map") {
      throw mismatch("UNEXPECTED_INPUT_TYPE", `${key.type.sql} cannot be a key of ${type.sql}.`);
    }
    throw new KindlabError(
      "INVALID_EXTRACT_BASE_FIELD_TYPE",
      `Only an array, map or struct has parts, but this is ${type.sql}. Put backticks around a name that holds a dot.`,
    );
  },
  returns(args): DataType {
    const [{ type }, key] = args;
    const struct = structOf(args);
    if (!struct) return type.kind === "map" ? type.valueType : (type as ArrayType).elementType;
    const field = struct.fields[fieldIndex(struct, key)];
    return type.kind === "array" ? new ArrayType(field.dataType, type.containsNull || field.nullable) : field.dataType;
  },
  nullable(args, settings) {
    const [{ type, nullable }, key] = args;
    if (type.kind === "struct") return nullable || type.fields[fieldIndex(type, key)].nullable;
    if (structOf(args)) return nullable;
    return !findsValueOrFails(args, settings) && !holdsValueAt(args[0], Number(constantOf(key) ?? -1));
  },
  label: ([value, key], { args }) => (structOf(args) ? `${value}.${key}` : `${value}[${key}]`),
  duckdb([value, key], sql, { args, settings }) {
    const struct = structOf(args);
    if (struct) {
      const read = (from: string): string => `struct_extract(${from}, '${fieldName(fieldIndex(struct, args[1]))}')`;
      return args[0].type.kind === "struct" ? read(value) : `list_transform(${value}, lambda item: ${read("item")})`;
    }
    if (args[0].type.kind === "map") return `map_extract_value(${value}, ${key})`;
    const error = (index: string): KindlabError =>
      new KindlabError("INVALID_ARRAY_INDEX", `An array has no element ${index}. Use get to have null instead.`);
    return sql.reuse([value, key], (list, index) => {
      const outside = settings.ansi ? sql.fail(error, index) : "NULL";
      const isOutside = `${list} IS NOT NULL AND ${index} NOT BETWEEN 0 AND len(${list}) - 1`;
      return `CASE WHEN ${isOutside} THEN ${outside} ELSE list_extract(${list}, CAST(${index} AS BIGINT) + 1) END`;
    });
  },
  cluster: ([value, key], write) => write.extractValue(value, key),
};

const valuesOfPairs = <T>(args: readonly T[]): T[] => args.filter((_, i) => i % 2 === 1);

/** Takes names and values in turn. The analysis gives `struct` its names. */
const namedStruct: FunctionDefinition = {
  name: "named_struct" satisfies KnownName,
  aliases: ["struct" satisfies KnownName],
  parameters: [takes.any, takes.any],
  rest: takes.any,
  unify(args, _, mismatch) {
    const isName = (arg: Expression): boolean => arg.type.equals(STRING) && typeof constantOf(arg) === "string";
    if (args.length % 2 === 0 && args.every((arg, i) => i % 2 === 1 || isName(arg))) return args;
    throw mismatch("CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING", "it takes literal names and values in turn.");
  },
  returns: (args) =>
    new StructType(
      valuesOfPairs(args).map(
        (value, i) => new StructField(String(constantOf(args[2 * i])), value.type, value.nullable),
      ),
    ),
  nullable: false,
  label(args, call) {
    const shown = isCallOf(call, "struct") ? valuesOfPairs(args) : args;
    return `${call.name}(${shown.join(", ")})`;
  },
  duckdb: (args) => packStruct(valuesOfPairs(args)),
};

export const NESTED: readonly FunctionDefinition[] = [
  extract,
  namedStruct,
  {
    name: "array" satisfies KnownName,
    parameters: [],
    rest: takes.any,
    unify: toCommonType,
    returns: (args, settings) =>
      new ArrayType(
        args.length ? sameAsAll(args, settings) : VOID,
        args.some((arg) => arg.nullable),
      ),
    nullable: false,
    duckdb: (args) => `[${args.join(", ")}]`,
  },
];
