import { KindlabError } from "../../core/errors/kindlab-error.js";
import {
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  LONG,
  STRING,
  StructField,
  StructType,
  TIMESTAMP,
} from "../../core/plan/data-type.js";
import type { LocalPlan } from "../../core/plan/plan.js";
import { type DanfoFrame, ORIGINAL_SCHEMAS, rowsOfFrame } from "../../core/values/danfo-frame.js";
import { isUtcMidnight } from "../../core/values/date-kinds.js";
import { inferType } from "../../core/values/infer-type.js";
import { localPlan, type SchemaInput } from "../../frame/session/local-rows.js";

const BY_DTYPE: Record<string, DataType> = { float32: DOUBLE, int32: LONG, boolean: BOOLEAN, datetime: TIMESTAMP };

/** A frame's rows, without its index. One that came from `toDanfo` gets its own types back, if its values still fit. */
export function danfoPlan(frame: DanfoFrame, given: SchemaInput | undefined): LocalPlan {
  if (given !== undefined && !Array.isArray(given)) return localPlan(rowsOfFrame(frame), given);
  const original = ORIGINAL_SCHEMAS.get(frame);
  if (original && !given && String(original.names) === String(frame.$columns)) {
    try {
      return localPlan(rowsOfFrame(frame, undefined, true), original);
    } catch (error) {
      if (!(error instanceof KindlabError)) throw error;
    }
  }
  const rows = rowsOfFrame(frame);
  const fields = frame.$columns.map((name, i) => {
    const values = rows.map((row) => row[i]);
    return new StructField(String(given?.[i] ?? name), typeOf(values, name, frame.$dtypes[i]));
  });
  return localPlan(rows, new StructType(fields));
}

/** danfo guesses its types from the first rows, so the values decide, and its guess only fills in what they leave open. */
function typeOf(values: readonly unknown[], name: string, dtype: string): DataType {
  const type = inferType(values, name);
  if (type.kind === "void") return BY_DTYPE[dtype] ?? STRING;
  if (type.kind === "timestamp" && values.every((it) => it === null || isUtcMidnight(it as Date))) return DATE;
  return type.kind === "long" && dtype === "float32" ? DOUBLE : type;
}
