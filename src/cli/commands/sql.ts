import { extname } from "node:path";
import { pipeline } from "node:stream/promises";
import { quoteName } from "../../../kernel-lib/analysis/column-name.js";
import { isSameName } from "../../../kernel-lib/analysis/scope.js";
import { setHost } from "../../../kernel-lib/display/host.js";
import { KindlabError } from "../../../kernel-lib/errors/kindlab-error.js";
import type { ReadOptions } from "../../../kernel-lib/files/reader.js";
import { SparkSession } from "../../../kernel-lib/session/spark-session.js";
import { defineCommand } from "../command.js";
import { RESULT_FORMATS } from "../result-formats.js";
import { UsageError } from "../usage-error.js";

const DEFAULT_ROWS = 100;
const TABULAR = { header: true, inferSchema: true };
const READ_OPTIONS = new Map(
  Object.entries({
    ".csv": { format: "csv", ...TABULAR },
    ".tsv": { format: "csv", sep: "\t", ...TABULAR },
    ".xlsx": { format: "xlsx", ...TABULAR },
    ".json": { format: "json" },
    ".jsonl": { format: "json" },
    ".ndjson": { format: "json" },
    ".parquet": { format: "parquet" },
  }),
);

export const command = defineCommand({
  usage: "sql QUERY [--table NAME=FILE]… [--format table|csv|json]",
  description: "Runs one Spark SQL query, and prints its result. Hints go to stderr, so the result can be piped.",
  flags: {
    table: {
      short: "t",
      value: "NAME=FILE",
      multiple: true,
      help: `Read a file as a view. Its extension gives its format: ${[...READ_OPTIONS.keys()].join(" ")}`,
    },
    format: { short: "f", value: "FORMAT", help: "table (the default), csv, or json: an array of row objects." },
    rows: { short: "n", value: "N", help: `How many rows a table shows. ${DEFAULT_ROWS} unless given.` },
  },
  examples: [
    'kindlab sql "SELECT Store, sum(Sales) FROM sales GROUP BY Store" --table sales=sales.csv',
    'kindlab sql "SELECT * FROM a JOIN b USING (id)" -t a=a.parquet -t b=b.xlsx --format csv > joined.csv',
  ],

  async run(positionals, { table, format = "table", rows }) {
    if (positionals.length !== 1) throw new UsageError('Give one query, in quotes: kindlab sql "SELECT 1".');
    const print = RESULT_FORMATS.get(format);
    if (!print) throw new UsageError(`--format is one of ${[...RESULT_FORMATS.keys()].join(", ")}, not \`${format}\`.`);
    if (rows !== undefined && (format !== "table" || !/^\d{1,9}$/.test(rows))) {
      throw new UsageError("--rows takes a whole number, and only cuts a table. For csv and json, use LIMIT.");
    }
    const tables = table.map(parseTable);
    const repeated = tables.find(({ name }, i) => tables.findIndex((it) => isSameName(it.name, name)) !== i);
    if (repeated) throw new UsageError(`Two tables are named \`${repeated.name}\`.`);

    setHost({ isNotebook: false, canUpdate: false, emit: (bundle) => console.error(bundle["text/plain"]) });
    const spark = SparkSession.builder.getOrCreate();
    try {
      for (const { name, file, options } of tables) {
        (await spark.read.load(file, options)).createTempView(quoteName(name));
      }
      const result = await spark.execute(positionals[0]).catch((error: unknown) => {
        throw inShellTerms(error);
      });
      await pipeline(print(result, Number(rows ?? DEFAULT_ROWS)), process.stdout, { end: false });
    } catch (error) {
      // A reader such as `head` may leave once it has enough.
      if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
    } finally {
      await spark.stop();
    }
  },
});

function parseTable(flag: string): { name: string; file: string; options: ReadOptions } {
  const [, name, file] = /^([^=]+)=(.+)$/s.exec(flag) ?? [];
  if (!name) throw new UsageError(`--table needs NAME=FILE, as in --table sales=sales.csv, not \`${flag}\`.`);
  const path = /^https?:/i.test(file) ? file.replace(/[?#].*/s, "") : file;
  const options = READ_OPTIONS.get(extname(path.toLowerCase().replace(/\.gz$/, "")));
  if (options) return { name, file, options };
  const extensions = [...READ_OPTIONS.keys()].join(", ");
  throw new UsageError(
    `The format of ${file} is unknown. Its name must end in one of ${extensions}; for a folder, add /*.csv or the like.`,
  );
}

/** The library's advice on a missing view is a DataFrame call, which a shell cannot make. */
function inShellTerms(error: unknown): unknown {
  if (!(error instanceof KindlabError) || error.condition !== "TABLE_OR_VIEW_NOT_FOUND") return error;
  return new KindlabError(error.condition, error.detail.replace(/\n.*$/, "\nName a file with --table NAME=FILE."));
}
