import { KindlabError } from "../../../core/errors/kindlab-error.js";
import type { ColumnBatch } from "../../../core/plan/column-batch.js";
import { STRING, StructField, StructType } from "../../../core/plan/data-type.js";
import type { Plan } from "../../../core/plan/plan.js";
import { columnOf, localRows } from "../../build-plan.js";
import type { Format } from "../format.js";
import { lineSepOf, linesOf, readText } from "../text-files/read-text.js";
import { textExtension, writeLines } from "../text-files/write-text.js";

const notOneColumn = (): KindlabError =>
  new KindlabError(
    "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
    "A text file holds one string column. For more, use csv or json.",
  );

/** One row for each line, in a column named `value`. */
export const format: Format = {
  extension: textExtension(".txt"),
  holds: (type) => type.kind === "string",

  async read({ session, files, schema = new StructType([new StructField("value", STRING)]), options }) {
    if (schema.length !== 1) throw notOneColumn();
    const plans: Plan[] = [];
    for (const file of files) {
      async function* batches(): AsyncGenerator<ColumnBatch> {
        const batch = (values: string[]): ColumnBatch => ({
          length: values.length,
          columns: [{ kind: "values", values }],
        });
        const pieces = readText(file, options.text("encoding", "charset"));
        if (!options.flag("wholetext")) {
          for await (const lines of linesOf(pieces, lineSepOf(options))) yield batch(lines);
          return;
        }
        let whole = "";
        for await (const piece of pieces) whole += piece;
        yield batch([whole]);
      }
      plans.push(await session.engine.snapshot(localRows(schema, batches), file.name));
    }
    return plans;
  },

  write(session, plan, path, options) {
    if (plan.output.length !== 1) throw notOneColumn();
    return writeLines(session, plan, path, options, {
      values: plan.output.map(columnOf),
      line: ([value]) => String(value ?? ""),
    });
  },
};
