import { invalidArgument, KindlabError } from "../core/errors/kindlab-error.js";
import { StructType } from "../core/plan/data-type.js";
import { parseSchema } from "../core/tokens/parse-type.js";
import { describeValue } from "../core/values/conform-value.js";
import { INSPECT } from "../host/inspect.js";
import { type FileOptions, Options, type OptionValue } from "../io/options.js";
import type { GivenSettings } from "../io/tables/session-options.js";

/** What every reader and writer gathers before it starts: a format and its options. */
export class OptionBuilder {
  /** @internal */
  protected chosenFormat: string;
  /** @internal */
  protected gathered: Options = new Options();

  /** @internal */
  constructor(conf: GivenSettings) {
    this.chosenFormat = conf.given("spark.sql.sources.default")?.toLowerCase() ?? "parquet";
  }

  /**
   * Names the format for `load` or `save`, such as csv, json, parquet (the default) or kafka. A cluster has its own too.
   *
   * @example
   * await spark.read.format("csv").option("header", true).load("sales.csv");
   */
  format(name: string): this {
    this.chosenFormat = String(name).toLowerCase();
    return this;
  }

  /**
   * Sets one option.
   *
   * @example
   * await spark.read.option("header", true).csv("sales.csv");
   */
  option(key: string, value: OptionValue): this {
    if (typeof key !== "string") {
      throw invalidArgument(
        'option takes a name and a value, as in option("header", true). For an object, use options.',
      );
    }
    return this.options({ [key]: value });
  }

  /**
   * Sets several options.
   *
   * @example
   * await spark.read.options({ header: true, sep: ";" }).csv("sales.csv");
   */
  options(options: FileOptions): this {
    this.gathered = this.gathered.with(options);
    return this;
  }

  /** Names only, since a value can be a password. */
  toString(): string {
    return `<${this.constructor.name} format=${this.chosenFormat} options=[${this.gathered.names.join(", ")}]>`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

/** The options at the end of a call. PySpark also takes them by position, and none of those may be dropped. */
export function trailingOptions<Given extends FileOptions>(
  options: Given | undefined,
  extra: readonly unknown[],
): Given {
  const isObject = typeof options === "object" && !Array.isArray(options);
  const stray = isObject ? extra : [options, ...extra];
  const dropped = stray.find((it) => it !== undefined && it !== null);
  if (dropped === undefined) return options ?? ({} as Given);
  throw invalidArgument(
    `There is no place here for ${describeValue(dropped)}. Give further arguments by name, in one object: { sep: ";", mode: "append" }.`,
  );
}

export function schemaFrom(schema: StructType | string): StructType {
  if (typeof schema === "string") return parseSchema(schema);
  if (schema instanceof StructType) return schema;
  throw new KindlabError(
    "NOT_STR_OR_STRUCT",
    `A schema is a StructType, or text such as "a INT, b STRING", not ${describeValue(schema)}.`,
  );
}
