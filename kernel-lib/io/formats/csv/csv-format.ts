import { invalidArgument } from "../../../core/errors/kindlab-error.js";
import { isScalar, isTemporal } from "../../../core/plan/type-traits.js";
import { call } from "../../../query/analysis/syntax.js";
import { columnOf } from "../../build-plan.js";
import type { Options } from "../../options.js";
import { writeTime } from "../fields/time-fields.js";
import type { Format } from "../format.js";
import { textExtension, writeLines } from "../text-files/write-text.js";
import { csvLine } from "./csv-line.js";
import { readCsv } from "./read-csv.js";

function extensionOf(options: Options): string {
  const extension = options.text("extension") ?? "csv";
  if (/^[a-z]+$/i.test(extension)) return textExtension(`.${extension}`)(options);
  throw invalidArgument(`The option extension is made of letters, such as tsv, not '${extension}'.`);
}

export const format: Format = {
  read: readCsv,
  extension: extensionOf,
  holds: (type) => isScalar(type) && type.kind !== "binary",

  write(session, plan, path, options) {
    const line = csvLine(options, plan.output.length);
    return writeLines(session, plan, path, options, {
      header: options.flag("header") ? line(plan.output.map(({ name }) => name)) : undefined,
      values: plan.output.map((it) =>
        isTemporal(it.type) ? writeTime(columnOf(it), it.type, options) : call("to_pretty_string", columnOf(it)),
      ),
      line,
    });
  },
};
