import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { type DataType, type Metadata, StructField, StructType } from "../../core/plan/data-type.js";
import { indexIn, onMissingKey } from "../../core/values/missing-keys.js";
import { checkName, dataTypeOf } from "./column.js";
import { namedArguments } from "./keyword-arguments.js";

// What users do with a schema. It needs errors and SQL's type names, which the plan's types know nothing of.

interface FieldArguments {
  field: StructField | string;
  data_type?: DataType | string;
  nullable?: boolean;
  metadata?: Metadata;
}

function fieldAt({ fields }: StructType, key: string): StructField | undefined {
  const index = indexIn(key);
  if (index === undefined) return fields.find(({ name }) => name === key);
  const field = Number.isInteger(index) ? fields.at(index) : undefined;
  // A name such as "2024" is a number too.
  const found = field ?? fields.find(({ name }) => name === key);
  if (found) return found;
  throw invalidArgument(`A schema of ${fields.length} fields has no field ${key}.`);
}

function add(this: StructType, ...args: unknown[]): StructType {
  const given = namedArguments<FieldArguments>(args.slice(0, 3), ["field", "data_type", "nullable", "metadata"]);
  const metadata = (args[3] as Metadata | undefined) ?? given.metadata;
  if (given.field instanceof StructField) return this.withField(given.field);
  const type = dataTypeOf(given.data_type as DataType | string);
  return this.withField(new StructField(checkName(given.field), type, given.nullable, metadata));
}

onMissingKey(StructType.prototype, fieldAt);
Object.defineProperty(StructType.prototype, "add", { value: add });
