import type { DataFrame } from "../../kernel-lib/api/data-frame.js";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { showBundle } from "../../kernel-lib/frame/verbs/show.js";
import { columnOf } from "../../kernel-lib/io/build-plan.js";
import { jsonLayout } from "../../kernel-lib/io/formats/json/json-format.js";
import { rowsAsLines } from "../../kernel-lib/io/formats/text-files/write-text.js";
import { Options } from "../../kernel-lib/io/options.js";
import { call } from "../../kernel-lib/query/analysis/syntax.js";

/** The ways to print a query's result. Each gives its text in pieces, and none before the first rows have come. */
export const RESULT_FORMATS: ReadonlyMap<string, (df: DataFrame, rows: number) => AsyncIterable<string>> = new Map(
  Object.entries({ table, csv, json }),
);

async function* table(df: DataFrame, rows: number): AsyncGenerator<string> {
  const text = String((await showBundle(df, { n: rows, truncate: false }))["text/plain"]).trimEnd();
  yield text.endsWith("+") ? `${text}\n` : `${text}: add --rows N, or --format csv for all\n`;
}

/** RFC 4180. A null is an empty field, and an empty string is `""`. */
async function* csv({ sparkSession, plan, columns }: DataFrame): AsyncGenerator<string> {
  const field = (value: unknown): string => {
    if (value === null) return "";
    return /^$|[",\r\n]|^\s|\s$/.test(String(value)) ? `"${String(value).replaceAll('"', '""')}"` : String(value);
  };
  const line = (values: unknown[]): string => `${values.map(field).join(",")}\n`;
  const values = plan.output.map((attribute) => call("to_pretty_string", columnOf(attribute)));
  let header = line(columns);
  for await (const lines of rowsAsLines(sparkSession.local, sparkSession.engine.onClient(plan), { values, line })) {
    yield header + lines.join("");
    header = "";
  }
  yield header;
}

async function* json({ sparkSession, plan, columns }: DataFrame): AsyncGenerator<string> {
  const repeated = columns.find((name, i) => columns.indexOf(name) !== i);
  if (repeated !== undefined) {
    const detail = `Two columns are named \`${repeated}\`, and a JSON object would keep one. Rename one with AS.`;
    throw new KindlabError("COLUMN_ALREADY_EXISTS", detail);
  }
  let isFirst = true;
  for await (const lines of rowsAsLines(
    sparkSession.local,
    sparkSession.engine.onClient(plan),
    jsonLayout(plan, new Options().with({ ignoreNullFields: false }), sparkSession.settings.timeZone),
  )) {
    if (lines.length === 0) continue;
    yield `${isFirst ? "[" : ","}\n${lines.join(",\n")}`;
    isFirst = false;
  }
  yield isFirst ? "[]\n" : "\n]\n";
}
