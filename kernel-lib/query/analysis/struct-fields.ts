import { KindlabError } from "../../core/errors/kindlab-error.js";
import { ArrayType, type DataType, MapType, StructField, StructType } from "../../core/plan/data-type.js";
import { type Expression, literal } from "../../core/plan/expression.js";
import type { Maker } from "../functions/definition.js";
import { LAMBDA, variable } from "../functions/entries/lambdas.js";
import { isSameName } from "./scope.js";

// A union matches the fields of structs as it matches columns: by position, or by name.

/** The type with the field names that `model` has in the same positions. */
export function namedLike(type: DataType, model: DataType): DataType {
  if (type.kind === "array" && model.kind === "array") {
    return new ArrayType(namedLike(type.elementType, model.elementType), type.containsNull);
  }
  if (type.kind === "map" && model.kind === "map") {
    const keyType = namedLike(type.keyType, model.keyType);
    return new MapType(keyType, namedLike(type.valueType, model.valueType), type.valueContainsNull);
  }
  if (type.kind !== "struct" || model.kind !== "struct" || type.length !== model.length) return type;
  return new StructType(
    type.fields.map(({ dataType, nullable, metadata }, i) => {
      const { name, dataType: inner } = model.fields[i];
      return new StructField(name, namedLike(dataType, inner), nullable, metadata);
    }),
  );
}

/** The first type, with the fields that only the second has at the end of each struct. */
export function withAllFields(first: DataType, second: DataType): DataType {
  if (first.kind === "array" && second.kind === "array") {
    return new ArrayType(withAllFields(first.elementType, second.elementType));
  }
  if (first.kind !== "struct" || second.kind !== "struct") return first;
  const shared = first.fields.map(({ name, dataType }) => {
    const other = fieldNamed(second, name);
    return new StructField(name, other ? withAllFields(dataType, other.dataType) : dataType);
  });
  return new StructType([...shared, ...second.fields.filter(({ name }) => !fieldNamed(first, name))]);
}

/** The value with its fields in the order of `model`'s. With `allowsMissing`, one that it lacks is null. */
export function arrangeFields(
  value: Expression,
  model: DataType,
  allowsMissing: boolean,
  make: Maker,
  depth = 0,
): Expression {
  const { type } = value;
  if (type.kind === "array" && model.kind === "array") {
    const element = variable(depth, { type: type.elementType, nullable: type.containsNull }, make.settings);
    const arranged = arrangeFields(element, model.elementType, allowsMissing, make, depth + 1);
    return arranged === element ? value : make("transform", value, make(LAMBDA, arranged, element));
  }
  if (type.kind !== "struct" || model.kind !== "struct" || namesOf(type) === namesOf(model)) return value;

  const fields = model.fields.flatMap(({ name, dataType }) => {
    if (fieldNamed(type, name)) {
      return [name, arrangeFields(make("[]", value, name), dataType, allowsMissing, make, depth)];
    }
    if (allowsMissing) return [name, literal(null, dataType)];
    throw new KindlabError(
      "FIELD_NOT_FOUND",
      `Only one side has a field \`${name}\` in its struct.\nGive { allowMissingColumns: true } to fill it with nulls.`,
    );
  });
  const struct = make("named_struct", ...fields);
  return value.nullable ? make("case", make("isnotnull", value), struct) : struct;
}

function fieldNamed({ fields }: StructType, name: string): StructField | undefined {
  return fields.find((field) => isSameName(field.name, name));
}

/** Text that is equal for two types when their fields have the same names in the same places. */
function namesOf(type: DataType): string {
  if (type.kind === "array") return namesOf(type.elementType);
  if (type.kind !== "struct") return "";
  return `(${type.fields.map(({ name, dataType }) => JSON.stringify(name.toLowerCase()) + namesOf(dataType))})`;
}
