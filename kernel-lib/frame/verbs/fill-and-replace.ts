import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import type { Attribute } from "../../core/plan/attribute.js";
import type { DataType } from "../../core/plan/data-type.js";
import { isFloating, isNumeric, isTemporal } from "../../core/plan/type-traits.js";
import { describeValue, isValidDate } from "../../core/values/conform-value.js";
import { warnOfLostFraction } from "../../query/functions/lost-fraction.js";
import { type Column, valueFor } from "../column/column.js";
import { isOptions } from "../column/is-options.js";
import { namedArguments } from "../column/keyword-arguments.js";
import { columnNames, type Frame } from "../frame.js";
import { coalesce, not, when } from "../functions/basics.js";
import { select } from "./columns.js";
import { attributeOf, attributesIn, columnFor, type Subset } from "./find-column.js";

export type Plain = string | number | boolean | Date;

export interface FillOptions {
  value?: Plain | Record<string, Plain>;
  subset?: Subset;
}

/** What goes in place of a missing value, by the id of the column's attribute. */
type Fills = Map<number, Column>;

export function fillna(
  frame: Frame,
  value: Plain | Record<string, Plain> | Map<string, Plain> | FillOptions,
  subset?: Subset | { subset?: Subset },
): Frame {
  if (value instanceof Map) return fillna(frame, Object.fromEntries(value), subset);
  const keywords = isFillKeywords(frame, value) ? value : undefined;
  const given = { value, ...namedArguments<FillOptions>([keywords, subset], ["value", "subset"]) };
  const fills = isOptions(given.value)
    ? fillsByName(frame, given.value)
    : fillsByType(frame, given.value, given.subset);
  return rewriteColumns(frame, ({ id, type }, column) => {
    const fill = fills.get(id);
    if (fill === undefined) return undefined;
    const withoutNaN = isFloating(type) ? when(not(column.isNaN()), column) : column;
    return coalesce(withoutNaN, fill.cast(type));
  });
}

/** `{ value: … }` is keywords, unless the frame has columns of those names. */
function isFillKeywords(frame: Frame, given: unknown): boolean {
  if (!isOptions(given) || !("value" in given)) return false;
  const columns = columnNames(frame);
  return !columns.includes("value") || ("subset" in given && !columns.includes("subset"));
}

function fillsByName(frame: Frame, values: object): Fills {
  const targets = Object.entries(values).map(([name, value]) => ({ attribute: attributeOf(frame, name), value }));
  return new Map(targets.map(({ attribute, value }) => [attribute.id, fillFor(attribute, value)]));
}

function fillsByType(frame: Frame, value: unknown, subset: Subset | undefined): Fills {
  const fills: Fills = new Map();
  for (const attribute of attributesIn(frame, subset)) {
    const fill = fillFor(attribute, value);
    if (!suits(value, attribute.type)) continue;
    // PySpark sends a lone number as a double, which leaves a whole-number column nullable.
    fills.set(attribute.id, typeof value === "number" ? fill.cast("double") : fill);
  }
  return fills;
}

function fillFor(attribute: Attribute, value: unknown): Column {
  if (typeof value !== "string" && typeof value !== "number" && typeof value !== "boolean" && !isValidDate(value)) {
    throw invalidArgument(
      `A missing value is filled with a number, text, a boolean or a Date, not ${describeValue(value)}.`,
    );
  }
  if (attribute.nullable) warnOfLostFraction("fill", value, attribute);
  return valueFor(value, attribute.type);
}

export type Replaced = Plain | readonly Plain[] | Record<string, Plain | null> | Map<Plain, Plain | null>;

export interface ReplaceOptions {
  to_replace: Replaced;
  value?: Plain | null | readonly (Plain | null)[];
  subset?: Subset;
}

type Replacement = [old: Plain, value: Plain | null];

export function replace(
  frame: Frame,
  from: Replaced | ReplaceOptions,
  to?: ReplaceOptions["value"] | Omit<ReplaceOptions, "to_replace">,
  subset?: Subset | { subset?: Subset },
): Frame {
  const first = isOptions(from) && "to_replace" in from ? from : { to_replace: from };
  const options = namedArguments<ReplaceOptions>([first, to, subset], ["to_replace", "value", "subset"]);
  const given = replacements(options);
  const chosen = attributesIn(frame, options.subset);
  const pairs = isOptions(options.to_replace) ? withNumericKeys(given, chosen) : given;
  checkOneType(pairs);
  const chosenIds = new Set(chosen.map(({ id }) => id));
  return rewriteColumns(frame, (attribute, column) => {
    const applies = pairs.length > 0 && chosenIds.has(attribute.id) && suits(pairs[0][0], attribute.type);
    return applies ? withReplacements(attribute, column, pairs) : undefined;
  });
}

function withReplacements(attribute: Attribute, column: Column, pairs: readonly Replacement[]): Column {
  const { type } = attribute;
  for (const [old, value] of pairs) {
    if (Number.isInteger(old)) warnOfLostFraction("replace", value, attribute);
  }
  const [first, ...rest] = pairs.map(([old, value]): [condition: Column, result: Column] => [
    column.equalTo(valueFor(old, type)),
    valueFor(value, type).cast(type),
  ]);
  return rest.reduce((branches, branch) => branches.when(...branch), when(...first)).otherwise(column);
}

function replacements({ to_replace: from, value: to }: ReplaceOptions): Replacement[] {
  if (from instanceof Map) return [...from];
  if (isOptions(from)) return Object.entries(from);
  const olds = [from].flat() as Plain[];
  if (to === undefined || (Array.isArray(to) && to.length !== olds.length)) {
    throw invalidArgument("replace needs one new value, or one for each old value.");
  }
  return olds.map((old, i) => [old, Array.isArray(to) ? to[i] : to]);
}

/**
 * An object's keys are always text. They are the numbers that they spell if the new values are numbers, or if those are
 * all null and no chosen column has text.
 */
function withNumericKeys(pairs: Replacement[], chosen: readonly Attribute[]): Replacement[] {
  const values = pairs.map(([, value]) => value).filter((value) => value !== null);
  const hasText = chosen.some(({ type }) => type.kind === "string");
  const wantsNumbers = values.length > 0 ? values.every((value) => typeof value === "number") : !hasText;
  if (!wantsNumbers || !pairs.every(([old]) => String(Number(old)) === old)) return pairs;
  return pairs.map(([old, value]) => [Number(old), value]);
}

function checkOneType(pairs: readonly Replacement[]): void {
  const values = pairs.flat().filter((value) => value !== null);
  if (new Set(values.map((value) => typeof value)).size <= 1) return;
  throw new KindlabError(
    "MIXED_TYPE_REPLACEMENT",
    "The old and new values must share a type.\nTo change a column's type, use F.when.",
  );
}

function suits(value: unknown, type: DataType): boolean {
  if (isValidDate(value)) return isTemporal(type);
  return typeof value === "number" ? isNumeric(type) : typeof value === type.kind;
}

/** A column stays as it is where `change` gives nothing. */
function rewriteColumns(frame: Frame, change: (attribute: Attribute, column: Column) => Column | undefined): Frame {
  const columns = frame.plan.output.map((attribute) => {
    const column = columnFor(frame, attribute);
    return change(attribute, column)?.alias(attribute.name) ?? column;
  });
  return select(frame, columns);
}
