import { invalidArgument, unsupported } from "../core/errors/kindlab-error.js";
import { didYouMean } from "../core/errors/nearest-names.js";
import { partitionCount } from "../core/plan/nodes.js";
import { type Keyword, keyword } from "../frame/functions/invoke.js";
import type { SaveMode } from "../io/files/save-mode.js";
import { formatName } from "../io/formats/formats.js";
import { probeKafka } from "../io/kafka/probe.js";
import { KAFKA, recordColumns } from "../io/kafka/settings.js";
import type { FileOptions, Options } from "../io/options.js";
import { isForCluster, type TableTarget, writeOnCluster } from "../io/tables/on-cluster.js";
import { saveFiles } from "../io/tables/save-files.js";
import { fileOptions, type GivenSettings } from "../io/tables/session-options.js";
import { withProgress } from "../runtime/display/progress.js";
import type { DataFrame } from "./data-frame.js";
import { OptionBuilder, trailingOptions } from "./option-builder.js";

export interface WriteOptions extends FileOptions {
  partitionBy?: string | readonly string[];
  format?: string;
  /** "dynamic" makes an overwrite replace only the partitions that the new rows have. */
  partitionOverwriteMode?: string;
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
  async save(given?: string, second?: WriteOptions | string, more?: WriteOptions, ...extra: never[]): Promise<void> {
    const first = typeof second === "string" ? { format: second } : trailingOptions(second, []);
    const options = this.#gather({ ...first, ...trailingOptions(more, extra) });
    const {
      plan,
      sparkSession: { cluster, local, engine, checks, conf },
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
      return (await import("../io/kafka/topic-writer.js")).writeTopic(local, engine.onClient(plan), options);
    const format = formatName(this.chosenFormat);
    if (this.#mode === "overwrite") refuseOtherDefaultDisk(path, conf);
    await saveFiles(local, engine.onClient(plan), path, {
      format,
      options: fileOptions(options, conf, format, "write"),
      mode: this.#mode,
      partitionBy: this.#partitionBy,
      fileCount: partitionCount(plan),
    });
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

  async #saveAs(
    format: string,
    path: string,
    second?: WriteOptions | string,
    more?: WriteOptions,
    extra: readonly unknown[] = [],
  ): Promise<void> {
    const first = typeof second === "string" ? { mode: second } : trailingOptions(second, []);
    return this.save(path, { ...first, ...trailingOptions(more, extra), format });
  }

  #gather({ mode, partitionBy, format, ...others }: WriteOptions): Options {
    if (mode) this.mode(mode);
    if (partitionBy) this.partitionBy(partitionBy);
    if (format) this.format(format);
    return this.options(others).gathered;
  }
}

/** Spark would overwrite the path on that file system, and kindlab a folder of the same name on this machine. */
function refuseOtherDefaultDisk(path: string, conf: GivenSettings): void {
  const defaultDisk = conf.given("spark.hadoop.fs.defaultFS");
  const isBare = !/^[a-z][a-z\d+.-]+:/i.test(path);
  if (defaultDisk === undefined || /^file:/i.test(defaultDisk) || !isBare) return;
  throw unsupported(
    `Overwriting the bare path ${path} under spark.hadoop.fs.defaultFS`,
    "Write its whole URL, which starts with file: for this machine.",
  );
}
