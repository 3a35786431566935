import { pipeline } from "node:stream/promises";
import { SparkSession } from "../../../kernel-lib/api/spark-session.js";
import { KindlabError } from "../../../kernel-lib/core/errors/kindlab-error.js";
import { quoteName } from "../../../kernel-lib/query/analysis/column-name.js";
import { isSameName } from "../../../kernel-lib/query/analysis/scope.js";
import { setFrontEnd } from "../../../kernel-lib/runtime/display/front-end.js";
import { defineCommand } from "../command.js";
import { RESULT_FORMATS } from "../result-formats.js";
import { UsageError } from "../usage-error.js";

const DEFAULT_ROWS = 100;

export const command = defineCommand({
  usage: "sql QUERY [--table NAME=FILE]… [--format table|csv|json]",
  description: "Runs one Spark SQL query, and prints its result. Hints go to stderr, so the result can be piped.",
  flags: {
    table: {
      short: "t",
      value: "NAME=FILE",
      multiple: true,
      help: "Read a CSV, xlsx, JSON or Parquet file as a view, as spark.read.auto does.",
    },
    option: {
      value: "NAME=VALUE",
      multiple: true,
      help: "An option for reading every table, such as dateFormat=d/M/yyyy.",
    },
    format: { short: "f", value: "FORMAT", help: "table (the default), csv, or json: an array of row objects." },
    rows: { short: "n", value: "N", help: `How many rows a table shows. ${DEFAULT_ROWS} unless given.` },
  },
  examples: [
    'kindlab sql "SELECT Store, sum(Sales) FROM sales GROUP BY Store" --table sales=sales.csv',
    'kindlab sql "SELECT * FROM a JOIN b USING (id)" -t a=a.parquet -t b=b.xlsx --format csv > joined.csv',
  ],

  async run(positionals, { table, option, format = "table", rows }) {
    if (positionals.length !== 1) throw new UsageError('Give one query, in quotes: kindlab sql "SELECT 1".');
    const print = RESULT_FORMATS.get(format);
    if (!print) throw new UsageError(`--format is one of ${[...RESULT_FORMATS.keys()].join(", ")}, not \`${format}\`.`);
    if (rows !== undefined && (format !== "table" || !/^\d{1,9}$/.test(rows))) {
      throw new UsageError("--rows takes a whole number, and only cuts a table. For csv and json, use LIMIT.");
    }
    const tables = table.map((flag) => pairIn(flag, "--table needs NAME=FILE, as in --table sales=sales.csv"));
    const options = Object.fromEntries(
      option.map((flag) => pairIn(flag, "--option needs NAME=VALUE, as in --option encoding=cp850")),
    );
    const repeated = tables.find(([name], i) => tables.findIndex(([other]) => isSameName(other, name)) !== i);
    if (repeated) throw new UsageError(`Two tables are named \`${repeated[0]}\`.`);

    setFrontEnd({
      isNotebook: false,
      canUpdate: false,
      emit: (bundle) => console.error(withFlags(String(bundle["text/plain"]))),
    });
    const spark = SparkSession.builder.getOrCreate();
    try {
      for (const [name, file] of tables) (await spark.read.auto(file, options)).createTempView(quoteName(name));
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

function pairIn(flag: string, rule: string): [string, string] {
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(flag) ?? [];
  if (name) return [name, value];
  throw new UsageError(`${rule}, not \`${flag}\`.`);
}

/** Hints give a reader's options as JavaScript. */
const withFlags = (hint: string): string => hint.replace(/\{ (\w+): ("[^"]*") \}/g, "--option $1=$2");

/** The library's advice on a missing view is a DataFrame call, which a shell cannot make. */
function inShellTerms(error: unknown): unknown {
  if (!(error instanceof KindlabError) || error.condition !== "TABLE_OR_VIEW_NOT_FOUND") return error;
  return new KindlabError(error.condition, error.detail.replace(/\n.*$/, "\nName a file with --table NAME=FILE."));
}
