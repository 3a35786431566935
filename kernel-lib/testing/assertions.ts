import { DataFrame } from "../api/data-frame.js";
import { checkOptions } from "../core/errors/check-options.js";
import { invalidArgument, KindlabError } from "../core/errors/kindlab-error.js";
import type { StructType } from "../core/plan/data-type.js";
import { parseSchema } from "../core/tokens/parse-type.js";
import { planOf } from "../frame/frame.js";
import { columnFor } from "../frame/verbs/find-column.js";
import { host } from "../host/index.js";
import { currentFrontEnd } from "../runtime/display/front-end.js";
import { isSameValue, type Tolerance } from "./same-value.js";

const MAX_SHOWN = 8;

type Rows = readonly (readonly unknown[] | object)[];

export interface FrameComparison extends Tolerance {
  /** Whether the rows must also be in the same order. */
  checkRowOrder?: boolean;
  ignoreColumnOrder?: boolean;
  ignoreColumnName?: boolean;
  ignoreColumnType?: boolean;
  /** Whether to pass over which columns may be null. True unless given. */
  ignoreNullable?: boolean;
  /** This and the rest only shape PySpark's message. They are accepted, and change nothing. */
  maxErrors?: number;
  showOnlyDiff?: boolean;
  includeDiffRows?: boolean;
}

const OPTIONS: readonly (keyof FrameComparison)[] = [
  "rtol",
  "atol",
  "checkRowOrder",
  "ignoreColumnOrder",
  "ignoreColumnName",
  "ignoreColumnType",
  "ignoreNullable",
  "maxErrors",
  "showOnlyDiff",
  "includeDiffRows",
];

function checkComparison(options: FrameComparison): void {
  if (typeof options !== "object") throw invalidArgument("Give the options by name, as in { checkRowOrder: true }.");
  checkOptions(options, OPTIONS);
}

/** Each field as text, with only what is compared. */
function fieldTexts({ fields }: StructType, options: FrameComparison): string[] {
  const ordered = options.ignoreColumnOrder ? fields.toSorted((a, b) => a.name.localeCompare(b.name)) : fields;
  return ordered.map(({ name, dataType, nullable }) => {
    const words: string[] = [];
    if (!options.ignoreColumnName) words.push(`\`${name}\``);
    if (!options.ignoreColumnType) words.push(dataType.simpleString());
    if (options.ignoreNullable === false && !nullable) words.push("NOT NULL");
    return words.join(" ");
  });
}

const show = (value: unknown): string =>
  host.inspect(value, { breakLength: Number.POSITIVE_INFINITY, maxStringLength: 80, maxArrayLength: 20 });

/**
 * Fails unless two schemas have the same names and types, in the same order. Unless asked, whether a column may be null
 * does not count.
 *
 * @example
 * assertSchemaEqual(totals.schema, "Store INT, Total DOUBLE");
 */
export function assertSchemaEqual(
  actual: StructType,
  expected: StructType | string,
  options: FrameComparison = {},
): void {
  checkComparison(options);
  const ours = fieldTexts(actual, options);
  const theirs = fieldTexts(typeof expected === "string" ? parseSchema(expected) : expected, options);
  const lines = Array.from({ length: Math.max(ours.length, theirs.length) }, (_, i) =>
    ours[i] === theirs[i]
      ? []
      : `  Column ${i + 1} is ${ours[i] ?? "missing"}, and should ${i < theirs.length ? `be ${theirs[i]}` : "not be there"}.`,
  ).flat();
  if (lines.length > 0) throw new KindlabError("DIFFERENT_SCHEMA", `The columns differ.\n${lines.join("\n")}`);
}

/** The rows of each list that the other lacks. Equal text pairs most of them, and the rest are tried one by one. */
function unmatched(actual: unknown[][], expected: unknown[][], tolerance: Tolerance): [unknown[][], unknown[][]] {
  const keyOf = (row: unknown[]): string =>
    JSON.stringify(row, (_, it) =>
      typeof it === "number" ? it.toPrecision(4) : typeof it === "bigint" ? String(it) : it,
    );
  const take = (from: unknown[][] = [], row: unknown[]): boolean => {
    const at = from.findLastIndex((other) => isSameValue(row, other, tolerance));
    return at >= 0 && from.splice(at, 1).length > 0;
  };
  const waiting = new Map<string, unknown[][]>();
  for (const row of expected) waiting.get(keyOf(row))?.push(row) ?? waiting.set(keyOf(row), [row]);
  const left = actual.filter((row) => !take(waiting.get(keyOf(row)), row));
  const missing = [...waiting.values()].flat();
  return [left.length * missing.length > 1e7 ? left : left.filter((row) => !take(missing, row)), missing];
}

function difference(
  actual: unknown[] | undefined,
  expected: unknown[] | undefined,
  names: readonly string[],
  tolerance: Tolerance,
): string {
  if (!actual || !expected) return `${show(actual ?? expected)} ${actual ? "should not be there" : "is missing"}.`;
  const cells = names.flatMap((name, i) =>
    isSameValue(actual[i], expected[i], tolerance) ? [] : `\`${name}\` should be ${show(expected[i])}`,
  );
  return `${show(actual)}: ${cells.join(", ") || `it should be ${show(expected)}`}.`;
}

/**
 * Fails unless a DataFrame has the expected columns and rows, and shows those that differ. The expected rows are another
 * DataFrame, or arrays or objects. Their order counts only with `checkRowOrder`.
 *
 * @example
 * await assertDataFrameEqual(totals, [{ Store: 1, Total: 12.5 }, { Store: 2, Total: 7 }]);
 */
export async function assertDataFrameEqual(
  actual: DataFrame,
  expected: DataFrame | Rows,
  options: FrameComparison = {},
): Promise<void> {
  const comparing = compareFrames(actual, expected, options);
  // Even if nobody awaits it, its failure belongs under this cell.
  currentFrontEnd().holdCell?.(comparing);
  await comparing;
}

async function compareFrames(actual: DataFrame, expected: DataFrame | Rows, options: FrameComparison): Promise<void> {
  planOf(actual);
  checkComparison(options);
  const arranged = (df: DataFrame): DataFrame =>
    options.ignoreColumnOrder
      ? df.select(df.plan.output.toSorted((a, b) => a.name.localeCompare(b.name)).map((it) => columnFor(df, it)))
      : df;
  const ours = Array.isArray(expected) ? actual : arranged(actual);
  const names = ours.columns;
  if (expected instanceof DataFrame) assertSchemaEqual(ours.schema, arranged(expected).schema, options);
  const valuesOf = (row: Rows[number]): unknown[] => {
    if (Symbol.iterator in row) return [...(row as Iterable<unknown>)];
    if (isSameValue(Object.keys(row).sort(), names.toSorted())) {
      return names.map((name) => (row as Record<string, unknown>)[name]);
    }
    throw new KindlabError(
      "DIFFERENT_SCHEMA",
      `The columns are ${names.join(", ")}, and should be ${Object.keys(row).join(", ")}.`,
    );
  };
  const [rows, wanted] = [
    await ours.collect(),
    expected instanceof DataFrame ? await arranged(expected).collect() : expected,
  ].map((list) => list.map(valuesOf));

  const lines: string[] = [];
  if (options.checkRowOrder) {
    for (let i = 0; i < Math.max(rows.length, wanted.length); i++) {
      if (!isSameValue(rows[i], wanted[i], options)) {
        lines.push(lines.length < MAX_SHOWN ? `Row ${i + 1}, ${difference(rows[i], wanted[i], names, options)}` : "");
      }
    }
  } else {
    const [extra, missing] = unmatched(rows, wanted, options);
    // A wrong row is shown beside the missing one that starts the same way.
    for (const row of extra) {
      const at =
        lines.length < MAX_SHOWN && names.length > 1
          ? missing.findIndex((other) => isSameValue(row[0], other[0], options))
          : -1;
      lines.push(
        lines.length < MAX_SHOWN ? difference(row, at < 0 ? undefined : missing.splice(at, 1)[0], names, options) : "",
      );
    }
    lines.push(...missing.slice(0, MAX_SHOWN + 1).map((row) => difference(undefined, row, names, options)));
  }
  if (lines.length === 0) return;
  const shown = [...lines.slice(0, MAX_SHOWN), ...(lines.length > MAX_SHOWN ? ["… and more."] : [])];
  throw new KindlabError(
    "DIFFERENT_ROWS",
    `The rows differ. There are ${rows.length}, and ${wanted.length} are expected, of ${names.join(", ")}.\n  ${shown.join("\n  ")}`,
  );
}

/**
 * Fails unless two values are equal, down through arrays and objects. Fractions need only be close.
 *
 * @example
 * assertEqual(rmse, 27.02, { atol: 0.01 });
 */
export function assertEqual(actual: unknown, expected: unknown, tolerance: Tolerance = {}): void {
  if (isSameValue(actual, expected, checkOptions(tolerance, ["rtol", "atol"]))) return;
  const advice = actual instanceof Promise ? " Put `await` before it." : "";
  throw new KindlabError("DIFFERENT_VALUES", `The value is ${show(actual)}, and should be ${show(expected)}.${advice}`);
}
