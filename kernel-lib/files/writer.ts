import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { DataFrame } from "../dataframe/data-frame.js";
import { type Keyword, keyword } from "../dataframe/functions/invoke.js";
import { withProgress } from "../display/progress.js";
import { invalidArgument, unsupported } from "../errors/kindlab-error.js";
import { didYouMean } from "../errors/nearest-names.js";
import { probeKafka } from "../kafka/probe.js";
import { KAFKA, recordColumns } from "../kafka/settings.js";
import { schemaOf } from "../plan/attribute.js";
import { partitionCount } from "../plan/nodes.js";
import { checkColumns, formatName, loadFormat } from "./formats.js";
import { listFiles } from "./list-files.js";
import { isForCluster, type TableTarget, writeOnCluster } from "./on-cluster.js";
import { OptionBuilder } from "./option-builder.js";
import type { FileOptions } from "./options.js";
import type { SaveMode } from "./save-mode.js";
import { writeFolder, writePath } from "./write-folder.js";
import { writeParts } from "./write-parts.js";

export interface WriteOptions extends FileOptions {
  partitionBy?: string | readonly string[];
  format?: string;
}

const MODES: Record<string, SaveMode> = {
  ...{ error: "error", errorifexists: "error", default: "error" },
  ...{ overwrite: "overwrite", append: "append", ignore: "ignore" },
};

/** Saves a DataFrame. A write that fails or is killed leaves what was there before. It comes from `df.write`. */
export class DataFrameWriter extends OptionBuilder {
  readonly #df: DataFrame;
  #mode: SaveMode = "error";
  #partitionBy: readonly string[] = [];

  /** @internal */
  constructor(df: DataFrame) {
    super();
    this.#df = df;
  }

  /**
   * What to do if the path exists: error (the default), overwrite, append or ignore.
   *
   * @example
   * await df.write.mode("overwrite").parquet("out/sales");
   */
  mode(mode: string): this {
    const key = String(mode).toLowerCase();
    if (!Object.hasOwn(MODES, key)) {
      throw invalidArgument(
        `'${mode}' is not a save mode.${didYouMean(key, Object.keys(MODES))} Use error, overwrite, append or ignore.`,
      );
    }
    this.#mode = MODES[key];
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
  async save(given?: string, { mode, partitionBy, format, ...others }: WriteOptions = {}): Promise<void> {
    if (mode) this.mode(mode);
    if (partitionBy) this.partitionBy(partitionBy);
    if (format) this.format(format);
    const { gathered: options } = this.options(others);
    const {
      plan,
      sparkSession: { cluster, local, engine, checks },
    } = this.#df;
    await checks.inspect(plan);
    const path = given ?? (options.text("path") as string);
    const transfer = { format: this.chosenFormat, paths: path === undefined ? [] : [path], options };
    if (transfer.format === KAFKA) recordColumns(plan.output, options);
    if (cluster && isForCluster(transfer)) {
      if (transfer.format === KAFKA) await probeKafka(cluster, options, false);
      return withProgress(`Writing ${path ?? transfer.format}`, () =>
        writeOnCluster(cluster, plan, transfer, { mode: this.#mode, partitionBy: this.#partitionBy }),
      );
    }
    if (transfer.format === KAFKA)
      return (await import("../kafka/topic-writer.js")).writeTopic(local, engine.onClient(plan), options);
    const chosenFormat = formatName(this.chosenFormat);
    options.forFiles(chosenFormat, "write");
    if (chosenFormat === "xlsx") return this.#saveWorkbook(path);

    // Appended files are numbered after those already there, so that they are read after them.
    const first =
      this.#mode === "append"
        ? await listFiles(path).then(
            (files) => files.length,
            () => 0,
          )
        : 0;
    const id = randomUUID();
    const nameOf = (index: number): string => `part-${String(first + index).padStart(5, "0")}-${id}`;
    const layout = {
      format: chosenFormat,
      options,
      partitionBy: this.#partitionBy,
      fileCount: partitionCount(plan),
      nameOf,
    };
    await writeFolder(path, this.#mode, async (folder) => {
      await withProgress(`Writing ${path}`, () => writeParts(local, engine.onClient(plan), folder, layout));
      await writeFile(join(folder, "_SUCCESS"), "");
    });
  }

  /**
   * Writes a folder of CSV files, as Spark does. Give `{ escape: '"' }` for files that Excel will open.
   *
   * @example
   * await df.write.csv("out/sales", { header: true, mode: "overwrite" });
   */
  csv(path: string, options?: WriteOptions | string): Promise<void> {
    return this.#saveAs("csv", path, options);
  }

  /**
   * Writes a folder of files with one JSON object on each line.
   *
   * @example
   * await df.write.json("out/events");
   */
  json(path: string, options?: WriteOptions | string): Promise<void> {
    return this.#saveAs("json", path, options);
  }

  /**
   * Writes a folder of Parquet files, which keep every type.
   *
   * @example
   * await df.write.parquet("out/sales");
   */
  parquet(path: string, options?: WriteOptions | string): Promise<void> {
    return this.#saveAs("parquet", path, options);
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
  saveAsTable(name: string): Promise<void> {
    return this.#saveTable({ tableName: name, saveMethod: "TABLE_SAVE_METHOD_SAVE_AS_TABLE" }, this.#mode);
  }

  /**
   * Adds the rows to a table in the cluster's catalog, matching its columns by position.
   *
   * @example
   * await df.write.insertInto("reports.sales");
   */
  insertInto(tableName: string, overwrite: Keyword<"overwrite", boolean> = this.#mode === "overwrite"): Promise<void> {
    return this.#saveTable(
      { tableName, saveMethod: "TABLE_SAVE_METHOD_INSERT_INTO" },
      keyword(overwrite, "overwrite") ? "overwrite" : "append",
    );
  }

  async #saveTable(table: TableTarget, mode: SaveMode): Promise<void> {
    const {
      plan,
      sparkSession: { cluster },
    } = this.#df;
    if (!cluster)
      throw unsupported(
        "Saving a table, away from a cluster,",
        "Write Parquet to keep the rows, or use createOrReplaceTempView to query them.",
      );
    const transfer = { format: this.chosenFormat, paths: [], options: this.gathered };
    await withProgress(`Writing ${table.tableName}`, () =>
      writeOnCluster(cluster, plan, transfer, { mode, partitionBy: this.#partitionBy, table }),
    );
  }

  #saveAs(format: string, path: string, second: WriteOptions | string = {}): Promise<void> {
    return this.save(path, { ...(typeof second === "string" ? { mode: second } : second), format });
  }

  async #saveWorkbook(path: string): Promise<void> {
    if (this.#mode === "append" || this.#partitionBy.length > 0) {
      throw unsupported(
        "Appending to a workbook, or partitioning one,",
        "Write a new workbook, or use CSV or Parquet.",
      );
    }
    const [format, { sparkSession, plan }] = [await loadFormat("xlsx"), this.#df];
    checkColumns(schemaOf(plan.output), "xlsx", format);
    await writePath(path, this.#mode, (staged) =>
      format.write(sparkSession.local, sparkSession.engine.onClient(plan), staged, this.gathered),
    );
  }
}
