import { call, type Syntax } from "../analysis/syntax.js";
import {
  BOOLEAN,
  DATE,
  type DataType,
  DecimalType,
  DOUBLE,
  INTEGER,
  LONG,
  MAX_PRECISION,
  STRING,
  StructField,
  StructType,
  TIMESTAMP,
  VOID,
} from "../plan/data-type.js";
import { isNumeric, isTemporal } from "../plan/type-traits.js";
import { batchOfRows, columnOf, type FileSession, fetchRows, localRows, nullOf, text, tryCast } from "./build-plan.js";
import type { Options } from "./options.js";
import { AS_A_PERSON } from "./options.js";

/**
 * A text field as `type`, or null if it is not one. While types are being inferred, a value must be plainly of its
 * type: 1.5 is no decimal(2,0), and a timestamp is no date.
 */
export function readField(field: Syntax, type: DataType, options: Options, isInferred: boolean): Syntax {
  const matching = (pattern: string): Syntax => (isInferred ? call("_if_matches", field, text(pattern)) : field);
  if (type.kind === "void") return nullOf(STRING);
  if (options.flag(AS_A_PERSON) && isInferred && isNumeric(type)) {
    if (type.kind === "decimal") return nullOf(type);
    // Anything less plain is left as text, to be judged with the rest of its column: 007 is a code, and 1.234 may be thousands.
    const fraction = options.text("sep") === ";" || options.text("decimal") === "," ? "\\d\\d?|\\d{4,}" : "\\d+";
    return call("_read_field", matching(`-?(0|[1-9]\\d{0,17})(\\.(${fraction})([eE][+-]?\\d+)?)?`), nullOf(type));
  }
  if (type.kind === "decimal") return call("_read_field", matching("[+-]?\\d+\\.?"), nullOf(type));
  if (isNumeric(type) || type.kind === "boolean") return call("_read_field", field, nullOf(type));
  if (!isTemporal(type)) return type.kind === "string" ? field : tryCast(field, type);

  const pattern = options.text(type.kind === "date" ? "dateFormat" : "timestampFormat");
  if (pattern) return tryCast(call("try_to_timestamp", field, text(pattern)), type);
  return tryCast(
    type.kind === "date"
      ? matching("\\d{4}-\\d\\d-\\d\\d")
      : options.flag(AS_A_PERSON)
        ? matching("\\d{4}-\\d\\d-\\d\\d.*")
        : field,
    type,
  );
}

/** What Spark tries for each value, in turn. */
const CANDIDATES: readonly DataType[] = [
  INTEGER,
  LONG,
  new DecimalType(MAX_PRECISION, 0),
  DOUBLE,
  DATE,
  TIMESTAMP,
  BOOLEAN,
];

/** The narrowest types that hold both `types` and these further values of each column. VOID means none seen yet. */
export async function widenTypes(
  session: FileSession,
  types: readonly DataType[],
  values: readonly (readonly string[])[],
  options: Options,
): Promise<DataType[]> {
  const distinct = [...new Set(values.flat())];
  const rows = distinct.map((value) => [value]);
  const plan = localRows(new StructType([new StructField("value", STRING)]), () => [batchOfRows(rows, 1)]);
  const attempts = CANDIDATES.map((type) =>
    call("isnotnull", readField(columnOf(plan.output[0]), type, options, true)),
  );
  const fits = await fetchRows(session, plan, attempts);
  const typeOf = new Map(distinct.map((value, i) => [value, CANDIDATES[fits[i].indexOf(true)] ?? STRING]));

  return types.map((known, i) =>
    values[i].reduce((type, value) => {
      const own = typeOf.get(value) as DataType;
      const digits = value.replace(/^[+-]?0*|\.$/g, "").length || 1;
      const wider = widerType(type, own.kind === "decimal" ? new DecimalType(digits, 0) : own);
      return wider.kind === "decimal" && wider.precision < digits
        ? new DecimalType(Math.min(digits, MAX_PRECISION), 0)
        : wider;
    }, known),
  );
}

function widerType(a: DataType, b: DataType): DataType {
  if (a === VOID || a.equals(b)) return b;
  if (isTemporal(a) && isTemporal(b)) return TIMESTAMP;
  if (!isNumeric(a) || !isNumeric(b)) return STRING;
  if (a === DOUBLE || b === DOUBLE) return DOUBLE;
  if (a.kind === "decimal" && b.kind !== "decimal") return a;
  const digits = (type: DataType): number => (type.kind === "decimal" ? type.precision : type === LONG ? 20 : 10);
  return b.kind === "decimal" ? new DecimalType(Math.max(digits(a), digits(b)), 0) : LONG;
}
