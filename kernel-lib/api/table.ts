import { checkOptions } from "../core/errors/check-options.js";
import { invalidArgument, unsupported } from "../core/errors/kindlab-error.js";
import { describeValue, isRecord } from "../core/values/conform-value.js";
import { type DanfoFrame, isDanfoFrame } from "../core/values/danfo-frame.js";
import { tableBundle } from "../extensions/explore/table-bundle.js";
import { formatsOf, formattedBundle, type TableLook } from "../frame/verbs/formatted-table.js";
import { tableRows } from "../frame/verbs/table-rows.js";
import { INSPECT } from "../host/inspect.js";
import { type ColumnOptions, checkLocale } from "../runtime/display/column-format.js";
import { currentFrontEnd } from "../runtime/display/front-end.js";
import { DISPLAY, type MimeBundle } from "../runtime/display/mime.js";
import { DataFrame } from "./data-frame.js";
import { SparkSession } from "./spark-session.js";

export interface TableOptions {
  /** Labels and formats, by column. The other columns are shown as usual. */
  columns?: Record<string, ColumnOptions>;
  /** A language tag, such as "de-DE", for the separators and signs of numbers. "en-US" unless given. */
  locale?: string;
  /** How many rows to show: 20 unless given. `Infinity` shows them all. */
  rows?: number;
}

const USUAL_ROWS = 20;

/**
 * Rows with labels and formats, as `table` makes them. It shows by itself at the end of a cell.
 *
 * @example
 * await table(df, { rows: 5 }).show();
 */
export class Table {
  /** @internal */
  readonly frame: DataFrame;
  /** @internal */
  readonly look: TableLook;

  /** @internal */
  constructor(frame: DataFrame, look: TableLook) {
    this.frame = frame;
    this.look = look;
  }

  /**
   * Shows the table under the cell, or as text in a terminal.
   *
   * @example
   * await table([{ Share: 0.25 }], { columns: { Share: { format: "percent" } } }).show();
   */
  async show(): Promise<void> {
    currentFrontEnd().emit(await formattedBundle(this.frame, this.look));
  }

  /** @internal */
  [DISPLAY](): Promise<MimeBundle> {
    return tableBundle(this.frame, (fetch) => formattedBundle(this.frame, this.look, fetch), this.look);
  }

  /** @internal */
  [INSPECT](): string {
    return `Table of ${this.frame.columns.join(", ")}: use await table(…).show() to see it.`;
  }
}

/**
 * A table for a reader, with a label and a format for any column. It takes a DataFrame or an array of objects, and
 * changes only how the values look.
 *
 * @example
 * table([{ Region: "West", Total: 725457.82, Share: 0.3158 }], {
 *   columns: {
 *     Total: { label: "Total sales", format: "currency", currency: "GBP", digits: 0 },
 *     Share: { format: "percent", digits: 1 },
 *   },
 * });
 */
export function table(
  data: DataFrame | readonly object[] | Pick<DanfoFrame, "$isSeries">,
  options: TableOptions = {},
): Table {
  if (!isRecord(options as unknown)) {
    throw invalidArgument(`table needs options such as { rows: 10 }, not ${describeValue(options)}.`);
  }
  const { columns = {}, locale, rows = USUAL_ROWS } = checkOptions(options, ["columns", "locale", "rows"]);
  if (!(rows >= 0 && (Number.isInteger(rows) || rows === Number.POSITIVE_INFINITY))) {
    throw invalidArgument(`A table's \`rows\` is a whole number from 0, or Infinity, not ${describeValue(rows)}.`);
  }
  if (!isRecord(columns as unknown)) {
    throw invalidArgument(
      `A table's \`columns\` gives options by name, as in { Total: { digits: 0 } }, not ${describeValue(columns)}.\nTo choose columns, use select.`,
    );
  }
  checkLocale(locale);
  const frame = frameOf(data, Object.keys(columns));
  if (frame.isStreaming) throw unsupported("A table of a stream", "Write it to the memory sink, and show that table.");
  return new Table(frame, { formats: formatsOf(frame, columns, locale), rows });
}

function frameOf(data: unknown, named: readonly string[]): DataFrame {
  if (data instanceof DataFrame) return data;
  if (isDanfoFrame(data)) return SparkSession.builder.getOrCreate().createDataFrame(data);
  const { rows, schema } = tableRows(data, named);
  return SparkSession.builder.getOrCreate().createDataFrame(rows, schema);
}
