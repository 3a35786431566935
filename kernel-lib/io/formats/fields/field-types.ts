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
  TIMESTAMP,
} from "../../../core/plan/data-type.js";
import { isFloating, isIntegral, isNumeric, isTemporal } from "../../../core/plan/type-traits.js";
import { call, type Syntax } from "../../../query/analysis/syntax.js";
import { evaluateOnTexts, type FileSession, nullOf, text, tryCast } from "../../build-plan.js";
import { IS_AUTO, type Options } from "../../options.js";
import { patternFor, readTime } from "./time-fields.js";
import { widerType } from "./wider-type.js";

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
  return options.flag(IS_AUTO) ? matching(field, "\\d{4}-\\d\\d-\\d\\d.*") : field;
}

/** A type holds every whole number of this many digits. */
const EXACT_DIGITS = { double: 15, long: 18 };

function ifPlainNumber(field: Syntax, type: DataType, options: Options): Syntax {
  if (type.kind === "boolean") return field;
  if (!options.flag(IS_AUTO)) return type.kind === "decimal" ? matching(field, "[+-]?\\d+\\.?") : field;
  if (type.kind === "decimal") return nullOf(STRING);
  // Anything less plain is left as text, to be judged with the rest of its column: 007 is a code, 1.234 may be
  // thousands, and a double would round a long whole number.
  const mostDigits = isFloating(type) ? EXACT_DIGITS.double : EXACT_DIGITS.long;
  const whole = `-?(0|[1-9]\\d{0,${mostDigits - 1}})`;
  const dotMayGroupThousands = options.text("sep") === ";" || options.text("decimal") === ",";
  const fraction = dotMayGroupThousands ? "\\d\\d?|\\d{4,}" : "\\d+";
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
  const fits = await evaluateOnTexts(session, distinct, (value) =>
    CANDIDATES.map((type) => call("isnotnull", readField(value, type, options, true))),
  );
  const typeOf = new Map(distinct.map((value, i) => [value, CANDIDATES[fits[i].indexOf(true)] ?? STRING]));

  const widen = (known: DataType, value: string): DataType => widenToHold(known, value, typeOf.get(value) as DataType);
  return types.map((known, i) => values[i].reduce(widen, known));
}

/** A decimal gets only as many digits as its values have, whatever their own types allow. */
function widenToHold(known: DataType, value: string, candidate: DataType): DataType {
  const digits = value.replace(/^[+-]?0*|\.$/g, "").length || 1;
  const own = candidate.kind === "decimal" ? new DecimalType(digits, 0) : candidate;
  const wider = known.kind === "decimal" && isIntegral(own) ? known : widerType(known, own);
  if (wider.kind !== "decimal" || wider.precision >= digits) return wider;
  return new DecimalType(Math.min(digits, MAX_PRECISION), 0);
}
