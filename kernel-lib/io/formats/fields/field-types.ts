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
} from "../../../core/plan/data-type.js";
import { isFloating, isNumeric, isTemporal } from "../../../core/plan/type-traits.js";
import { call, type Syntax } from "../../../query/analysis/syntax.js";
import {
  batchOfRows,
  columnOf,
  type FileSession,
  fetchRows,
  localRows,
  nullOf,
  text,
  tryCast,
} from "../../build-plan.js";
import { AS_A_PERSON, type Options } from "../../options.js";
import { patternFor, readTime } from "./time-fields.js";

/**
 * A text field as `type`, or null if it is not one. While types are being inferred, a value must be plainly of its
 * type: 1.5 is no decimal(2,0), and a timestamp is no date.
 */
export function readField(field: Syntax, type: DataType, options: Options, isInferred: boolean): Syntax {
  if (type.kind === "string") return field;
  if (type.kind === "void") return nullOf(STRING);
  if (isTemporal(type)) return readTime(isInferred ? ifPlainTime(field, type, options) : field, type, options);
  if (!isNumeric(type) && type.kind !== "boolean") return tryCast(field, type);

  const spelt = isFloating(type) ? withSpecialNumbers(field, options) : field;
  return call("_read_field", isInferred ? ifPlainNumber(spelt, type, options) : spelt, nullOf(type));
}

const matching = (field: Syntax, pattern: string): Syntax => call("_if_matches", field, text(pattern));

function ifPlainTime(field: Syntax, type: DataType, options: Options): Syntax {
  if (type.kind === "date" && !options.flag("preferDate", true)) return nullOf(STRING);
  if (patternFor(type, options)) return field;
  if (type.kind === "date") return matching(field, "\\d{4}-\\d\\d-\\d\\d");
  return options.flag(AS_A_PERSON) ? matching(field, "\\d{4}-\\d\\d-\\d\\d.*") : field;
}

function ifPlainNumber(field: Syntax, type: DataType, options: Options): Syntax {
  if (type.kind === "boolean") return field;
  if (!options.flag(AS_A_PERSON)) return type.kind === "decimal" ? matching(field, "[+-]?\\d+\\.?") : field;
  if (type.kind === "decimal") return nullOf(STRING);
  // Anything less plain is left as text, to be judged with the rest of its column: 007 is a code, 1.234 may be
  // thousands, and a double would round a long whole number.
  const whole = `-?(0|[1-9]\\d{0,${isFloating(type) ? 14 : 17}})`;
  const fraction = options.text("sep") === ";" || options.text("decimal") === "," ? "\\d\\d?|\\d{4,}" : "\\d+";
  const specials = SPECIAL_NUMBERS.filter(({ option }) => options.text(option) !== undefined);
  const patterns = [`${whole}(\\.(${fraction})([eE][+-]?\\d+)?)?`, ...specials.map(({ value }) => value)];
  return matching(field, patterns.join("|"));
}

const SPECIAL_NUMBERS = [
  { option: "nanValue", usual: "NaN", value: "NaN" },
  { option: "positiveInf", usual: "Inf", value: "Infinity" },
  { option: "negativeInf", usual: "-Inf", value: "-Infinity" },
];

/** The field with Java's spelling in place of the ones that the options give. */
function withSpecialNumbers(field: Syntax, options: Options): Syntax {
  const respelt: Syntax[] = [];
  const displaced: Syntax[] = [];
  for (const { option, usual, value } of SPECIAL_NUMBERS) {
    const given = options.text(option);
    if (given === undefined) continue;
    respelt.push(call("=", field, text(given)), text(value));
    if (usual !== value) displaced.push(call("=", field, text(usual)), nullOf(STRING));
  }
  return respelt.length > 0 ? call("case", ...respelt, ...displaced, field) : field;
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
