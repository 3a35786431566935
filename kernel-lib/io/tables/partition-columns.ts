import { KindlabError } from "../../core/errors/kindlab-error.js";
import { STRING, StructField, type StructType } from "../../core/plan/data-type.js";
import { isSameName } from "../../query/analysis/scope.js";
import { call } from "../../query/analysis/syntax.js";
import { evaluateOnTexts, type FileSession, tryCast } from "../build-plan.js";
import type { InputFile } from "../files/input-file.js";
import { inferPartitionType } from "./partition-types.js";

/** A column for each level of `key=value` folders. A type in the given schema wins over the inferred one. */
export async function partitionFields(
  session: FileSession,
  files: readonly InputFile[],
  given: StructType | undefined,
  infersTypes: boolean,
): Promise<StructField[]> {
  const fields: StructField[] = [];
  for (const [level, key] of commonKeys(files).entries()) {
    const values = [...new Set(files.flatMap(({ partitions }) => partitions[level][1] ?? []))];
    const declared = given?.fields.find(({ name }) => isSameName(name, key));
    if (declared) await checkValues(session, declared, values);
    fields.push(declared ?? new StructField(key, infersTypes ? inferPartitionType(values) : STRING));
  }
  return fields;
}

function commonKeys(files: readonly InputFile[]): string[] {
  const keysOf = ({ partitions }: InputFile): string[] => partitions.map(([key]) => key);
  const keys = keysOf(files[0]);
  const odd = files.find((file) => !isSameName(String(keysOf(file)), String(keys)));
  if (!odd) return keys;
  throw new KindlabError(
    "CONFLICTING_PARTITION_COLUMN_NAMES",
    `${odd.name} and ${files[0].name} lie in different kinds of key=value folder. Read them apart.`,
  );
}

async function checkValues(session: FileSession, field: StructField, values: readonly string[]): Promise<void> {
  const { name, dataType } = field;
  if (dataType.equals(STRING) || values.length === 0) return;
  const failures = await evaluateOnTexts(session, values, (value) => [call("isnull", tryCast(value, dataType))]);
  const failed = values.find((_, i) => failures[i][0]);
  if (failed === undefined) return;
  throw new KindlabError(
    "INVALID_PARTITION_VALUE",
    `A folder gives \`${name}\` the value '${failed}', which is not ${dataType.sql}. Make it a STRING in the schema.`,
  );
}
