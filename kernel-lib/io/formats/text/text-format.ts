import { KindlabError } from "../../../core/errors/kindlab-error.js";
import type { ColumnBatch } from "../../../core/plan/column-batch.js";
import { STRING, StructField, StructType } from "../../../core/plan/data-type.js";
import { columnOf } from "../../build-plan.js";
import type { InputFile } from "../../files/input-file.js";
import type { Options } from "../../options.js";
import type { Format } from "../format.js";
import { readEachFile } from "../read-each-file.js";
import { lineSepOf, linesOf, readText } from "../text-files/read-text.js";
import { textExtension, writeLines } from "../text-files/write-text.js";

const USUAL_SCHEMA = new StructType([new StructField("value", STRING)]);

/** One row for each line, in a column named `value`. */
export const format: Format = {
  extension: textExtension(".txt"),
  holds: (type) => type.kind === "string",

  checkShape(schema) {
    if (schema.length === 1) return;
    throw new KindlabError(
      "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
      "A text file holds one string column. For more, use csv or json.",
    );
  },

  read(request) {
    return readEachFile(request, request.schema ?? USUAL_SCHEMA, (file) => batchesOf(file, request.options));
  },

  write(session, plan, path, options) {
    return writeLines(session, plan, path, options, {
      values: plan.output.map(columnOf),
      line: ([value]) => String(value ?? ""),
    });
  },
};

async function* batchesOf(file: InputFile, options: Options): AsyncGenerator<ColumnBatch> {
  const pieces = readText(file, options.text("encoding", "charset"));
  if (options.flag("wholetext")) {
    let whole = "";
    for await (const piece of pieces) whole += piece;
    yield batchOfTexts([whole]);
  } else {
    for await (const lines of linesOf(pieces, lineSepOf(options))) yield batchOfTexts(lines);
  }
}

/** For rows of several values, use `batchOfRows`. */
function batchOfTexts(values: string[]): ColumnBatch {
  return { length: values.length, columns: [{ kind: "values", values }] };
}
