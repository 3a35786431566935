import { unsupported } from "../errors/kindlab-error.js";
import { APP_NAME, type ConfigValue, MASTER } from "./runtime-config.js";
import type { SparkSession } from "./spark-session.js";

type Open = (options: ReadonlyMap<string, string>) => SparkSession;

/** Gathers a session's settings. It comes from `SparkSession.builder`. */
export class SessionBuilder {
  readonly #options = new Map<string, string>();
  readonly #open: Open;

  /** @internal */
  constructor(open: Open) {
    this.#open = open;
  }

  /**
   * Names the session.
   *
   * @example
   * SparkSession.builder.appName("stores").getOrCreate();
   */
  appName(name: string): this {
    return this.config(APP_NAME, name);
  }

  /**
   * Sets the threads for queries and training: `local[*]`, the default, is every core.
   *
   * @example
   * SparkSession.builder.master("local[1]").getOrCreate();
   */
  master(master: string): this {
    return this.config(MASTER, master);
  }

  /**
   * Sets one setting, or several.
   *
   * @example
   * SparkSession.builder.config("spark.sql.ansi.enabled", false).getOrCreate();
   */
  config(key: string | Record<string, ConfigValue>, value?: ConfigValue): this {
    for (const [name, item] of typeof key === "string" ? [[key, value]] : Object.entries(key)) {
      this.#options.set(String(name), String(item));
    }
    return this;
  }

  /** Connecting to a Spark cluster is not supported, and this says so. */
  remote(_url: string): this {
    throw unsupported("Connecting to a Spark cluster", "Leave out remote() to run on this machine.");
  }

  /**
   * The running session with these settings applied, or a new one.
   *
   * @example
   * const spark = SparkSession.builder.getOrCreate();
   */
  getOrCreate(): SparkSession {
    return this.#open(this.#options);
  }
}
