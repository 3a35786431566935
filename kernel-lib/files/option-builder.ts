import { KindlabError } from "../errors/kindlab-error.js";
import { StructType } from "../plan/data-type.js";
import { parseSchema } from "../tokens/parse-type.js";
import { describeValue } from "../values/conform-value.js";
import { type FileOptions, Options, type OptionValue } from "./options.js";

/** What every reader and writer gathers before it starts: a format and its options. */
export class OptionBuilder {
  /** @internal */
  protected chosenFormat = "parquet";
  /** @internal */
  protected gathered: Options = new Options();

  /**
   * Names the format for `load` or `save`: csv, json, parquet (the default), xlsx, text or kafka. A cluster has its own too.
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
}

export function schemaFrom(schema: StructType | string): StructType {
  if (typeof schema === "string") return parseSchema(schema);
  if (schema instanceof StructType) return schema;
  throw new KindlabError(
    "NOT_STR_OR_STRUCT",
    `A schema is a StructType, or text such as "a INT, b STRING", not ${describeValue(schema)}.`,
  );
}
