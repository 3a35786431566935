import { call } from "../../analysis/syntax.js";
import { isScalar } from "../../plan/type-traits.js";
import { columnOf } from "../build-plan.js";
import type { Format } from "../format.js";
import { textExtension, timeAsText, writeLines } from "../write-text.js";
import { dialectOf } from "./dialect.js";
import { readCsv } from "./read-csv.js";

export const format: Format = {
  read: readCsv,
  extension: textExtension(".csv"),
  holds: (type) => isScalar(type) && type.kind !== "binary",

  write(session, plan, path, options) {
    const { delimiter, quote, escape: mark, trimStart, trimEnd } = dialectOf(options);
    const [quotesAll, nullValue] = [options.flag("quoteAll"), options.text("nullValue") ?? ""];
    const field = (value: unknown): string => {
      if (value === null) return nullValue;
      const started = trimStart ? String(value).trimStart() : String(value);
      const content = trimEnd ? started.trimEnd() : started;
      if (content === "") return options.text("emptyValue") ?? quote + quote;
      const isPlain =
        !quotesAll && !content.includes(delimiter) && !content.includes(quote) && !/[\r\n]|^\ufeff/.test(content);
      if (!quote || (isPlain && content.trim() !== "")) return content;
      const escaped = mark === quote ? content : content.split(mark).join(mark + mark);
      return quote + escaped.split(quote).join(mark + quote) + quote;
    };
    // An empty line would be skipped when the file is read.
    const line = (values: unknown[]): string => values.map(field).join(delimiter) || quote + quote;
    return writeLines(session, plan, path, options, {
      header: options.flag("header") ? line(plan.output.map(({ name }) => name)) : undefined,
      values: plan.output.map((it) => timeAsText(it, options) ?? call("to_pretty_string", columnOf(it))),
      line,
    });
  },
};
