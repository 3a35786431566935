import { type Keyword, keyword } from "../frame/functions/invoke.js";
import { parseSaveMode, save, saveTable, type WriteRequest } from "../frame/verbs/write.js";
import type { SaveMode } from "../io/files/save-mode.js";
import type { FormatName } from "../io/formats/formats.js";
import type { FileOptions } from "../io/options.js";
import type { DataFrame } from "./data-frame.js";
import { OptionBuilder, trailingOptions } from "./option-builder.js";

export interface WriteOptions extends FileOptions {
  partitionBy?: string | readonly string[];
  format?: string;
  /** "dynamic" makes an overwrite replace only the partitions that the new rows have. */
  partitionOverwriteMode?: string;
}

/** Saves a DataFrame. A write that fails or is killed leaves what was there before. It comes from `df.write`. */
export class DataFrameWriter extends OptionBuilder {
  readonly #df: DataFrame;
  #mode: SaveMode = "error";
  #partitionBy: readonly string[] = [];

  /** @internal */
  constructor(df: DataFrame) {
    super(df.sparkSession.conf);
    this.#df = df;
  }

  /**
   * What to do if the path exists: error (the default), overwrite, append or ignore.
   *
   * @example
   * await df.write.mode("overwrite").parquet("out/sales");
   */
  mode(mode: string): this {
    this.#mode = parseSaveMode(mode);
    return this;
  }

  /**
   * Puts the rows of each value in a folder of their own, named `column=value`.
   *
   * @example
   * await df.write.partitionBy("Year", "Month").parquet("out/sales");
   */
  partitionBy(...columns: (string | readonly string[])[]): this {
    this.#partitionBy = columns.flat();
    return this;
  }

  /**
   * Writes in the format that `format` named.
   *
   * @example
   * await df.write.format("json").save("out/events");
   */
  async save(given?: string, second?: WriteOptions | string, more?: WriteOptions, ...extra: never[]): Promise<void> {
    const first = typeof second === "string" ? { format: second } : trailingOptions(second, []);
    this.#gather({ ...first, ...trailingOptions(more, extra) });
    await save(this.#df, given, this.#request());
  }

  /**
   * Writes a folder of CSV files, as Spark does. Give `{ escape: '"' }` for files that Excel will open.
   *
   * @example
   * await df.write.csv("out/sales", { header: true, mode: "overwrite" });
   */
  csv(path: string, options?: WriteOptions | string, more?: WriteOptions, ...extra: never[]): Promise<void> {
    return this.#saveAs("csv", path, options, more, extra);
  }

  /**
   * Writes a folder of files with one JSON object on each line.
   *
   * @example
   * await df.write.json("out/events");
   */
  json(path: string, options?: WriteOptions | string, more?: WriteOptions, ...extra: never[]): Promise<void> {
    return this.#saveAs("json", path, options, more, extra);
  }

  /**
   * Writes a folder of Parquet files, which keep every type.
   *
   * @example
   * await df.write.parquet("out/sales");
   */
  parquet(path: string, options?: WriteOptions | string, more?: WriteOptions, ...extra: never[]): Promise<void> {
    return this.#saveAs("parquet", path, options, more, extra);
  }

  /**
   * Writes one workbook, with one sheet.
   *
   * @example
   * await df.write.xlsx("sales.xlsx", { sheet: "2024" });
   */
  xlsx(path: string, options?: WriteOptions): Promise<void> {
    return this.#saveAs("xlsx", path, options);
  }

  /**
   * The same as `xlsx`.
   *
   * @example
   * await df.write.excel("sales.xlsx");
   */
  excel(path: string, options?: WriteOptions): Promise<void> {
    return this.xlsx(path, options);
  }

  /**
   * Writes one string column, a line for each row.
   *
   * @example
   * await df.select("Description").write.text("out/descriptions");
   */
  text(path: string, options?: WriteOptions): Promise<void> {
    return this.#saveAs("text", path, options);
  }

  /**
   * Saves the rows as a table in the cluster's catalog.
   *
   * @example
   * await df.write.mode("overwrite").saveAsTable("reports.sales");
   */
  async saveAsTable(name: string, options?: WriteOptions, ...extra: never[]): Promise<void> {
    this.#gather(trailingOptions(options, extra));
    return saveTable(this.#df, { tableName: name, saveMethod: "TABLE_SAVE_METHOD_SAVE_AS_TABLE" }, this.#request());
  }

  /**
   * Adds the rows to a table in the cluster's catalog, matching its columns by position.
   *
   * @example
   * await df.write.insertInto("reports.sales");
   */
  insertInto(tableName: string, overwrite: Keyword<"overwrite", boolean> = this.#mode === "overwrite"): Promise<void> {
    const mode = keyword(overwrite, "overwrite") ? "overwrite" : "append";
    return saveTable(
      this.#df,
      { tableName, saveMethod: "TABLE_SAVE_METHOD_INSERT_INTO" },
      { ...this.#request(), mode },
    );
  }

  #request(): WriteRequest {
    return { format: this.chosenFormat, options: this.gathered, mode: this.#mode, partitionBy: this.#partitionBy };
  }

  async #saveAs(
    format: FormatName,
    path: string,
    second?: WriteOptions | string,
    more?: WriteOptions,
    extra: readonly unknown[] = [],
  ): Promise<void> {
    const first = typeof second === "string" ? { mode: second } : trailingOptions(second, []);
    return this.save(path, { ...first, ...trailingOptions(more, extra), format });
  }

  #gather({ mode, partitionBy, format, ...others }: WriteOptions): void {
    if (mode) this.mode(mode);
    if (partitionBy) this.partitionBy(partitionBy);
    if (format) this.format(format);
    this.options(others);
  }
}
