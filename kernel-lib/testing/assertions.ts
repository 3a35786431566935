import { DataFrame } from "../api/data-frame.js";
import { checkOptions } from "../core/errors/check-options.js";
import { invalidArgument, KindlabError } from "../core/errors/kindlab-error.js";
import type { StructType } from "../core/plan/data-type.js";
import { parseSchema } from "../core/tokens/parse-type.js";
import { planOf } from "../frame/frame.js";
import { columnFor } from "../frame/verbs/find-column.js";
import { currentFrontEnd } from "../runtime/display/front-end.js";
import { differencesInAnyOrder, differencesInOrder, MAX_SHOWN, show } from "./row-differences.js";
import { isSameValue, type Tolerance } from "./same-value.js";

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
  const actualFields = fieldTexts(actual, options);
  const expectedFields = fieldTexts(typeof expected === "string" ? parseSchema(expected) : expected, options);
  const lines: string[] = [];
  for (let i = 0; i < Math.max(actualFields.length, expectedFields.length); i++) {
    if (actualFields[i] === expectedFields[i]) continue;
    const correction = i < expectedFields.length ? `be ${expectedFields[i]}` : "not be there";
    lines.push(`  Column ${i + 1} is ${actualFields[i] ?? "missing"}, and should ${correction}.`);
  }
  if (lines.length > 0) throw new KindlabError("DIFFERENT_SCHEMA", `The columns differ.\n${lines.join("\n")}`);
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
  const actualFrame = Array.isArray(expected) ? actual : arranged(actual);
  const names = actualFrame.columns;
  if (expected instanceof DataFrame) assertSchemaEqual(actualFrame.schema, arranged(expected).schema, options);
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
  const actualRows = await actualFrame.collect();
  const expectedRows = expected instanceof DataFrame ? await arranged(expected).collect() : expected;
  const rows = actualRows.map(valuesOf);
  const wanted = expectedRows.map(valuesOf);

  const findDifferences = options.checkRowOrder ? differencesInOrder : differencesInAnyOrder;
  const lines = findDifferences(rows, wanted, names, options);
  if (lines.length === 0) return;
  const shown = lines.slice(0, MAX_SHOWN);
  if (lines.length > MAX_SHOWN) shown.push("… and more.");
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
