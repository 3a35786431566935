import { Column, DataFrame, F, GroupedData, RDD, WindowSpec } from "kindlab";
import * as ml from "kindlab/ml";
import { functionNames } from "#dist/kernel-lib/query/functions/table.js";

const INTERNAL = ["constructor", "scope", "derive", "toString", "batches"];
const membersOf = ({ prototype }) => Object.getOwnPropertyNames(prototype).filter((name) => !INTERNAL.includes(name));

function section(title, names) {
  const text = names
    .toSorted()
    .map((name) => `\`${name}\``)
    .join(" ");
  return `## ${title} (${names.length})\n\n${text.replace(/(.{1,120})(?: |$)/g, "$1\n")}`;
}

/** docs/supported.md, from the library itself. */
export function supportedPage() {
  const inSql = functionNames();
  const inF = Object.keys(F);
  return [
    "# What is supported\n\nThis page is generated: `npx vitest run --project unit test/docs -u` writes it. Each name has help with an example, under\nShift-Tab. [Differences](differences.md) lists where one of them does not do as Spark does.\n",
    section(
      "Functions in both `F` and SQL",
      inF.filter((name) => inSql.includes(name)),
    ),
    section(
      "Functions only in `F`",
      inF.filter((name) => !inSql.includes(name)),
    ),
    section(
      "Functions only in SQL",
      inSql.filter((name) => !inF.includes(name)),
    ),
    ...[DataFrame, Column, GroupedData, WindowSpec, RDD].map((type) => section(type.name, membersOf(type))),
    section("kindlab/ml", Object.keys(ml)),
  ].join("\n");
}
