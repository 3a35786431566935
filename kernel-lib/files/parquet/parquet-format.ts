import { select } from "../../analysis/select.js";
import { aliased } from "../../analysis/syntax.js";
import { KindlabError } from "../../errors/kindlab-error.js";
import { canCast } from "../../functions/cast-rules.js";
import { commonType } from "../../functions/common-type.js";
import { attributesOf, newAttribute } from "../../plan/attribute.js";
import { LONG, type StructField, StructType } from "../../plan/data-type.js";
import { node } from "../../plan/nodes.js";
import { columnOf, nullOf } from "../build-plan.js";
import type { Format } from "../format.js";
import { positionOf } from "../malformed.js";
import type { Options } from "../options.js";

function compressionOf(options: Options): string {
  const name = options.choice("compression", ["snappy", "gzip", "zstd", "none", "uncompressed"]);
  return name === "none" ? "uncompressed" : name;
}

const keyOf = ({ name }: { name: string }): string => name.toLowerCase();

/** Parquet files are read where they lie, by each action, so a table larger than memory costs none. */
export const format: Format = {
  extension: (options) =>
    compressionOf(options) === "uncompressed" ? ".parquet" : `.${compressionOf(options)}.parquet`,
  holds: (type) => type.kind !== "void",
  write: (session, plan, path, options) => session.engine.writeParquet(plan, path, compressionOf(options)),

  async read({ session, files, schema, options }) {
    const schemas: StructType[] = [];
    for (const { path } of files) schemas.push(await session.engine.parquetSchema(path));
    const wanted = schema ?? merge(options.flag("mergeSchema") ? schemas : schemas.slice(0, 1));

    return files.map(({ path, name: file }, i) => {
      const output = [...attributesOf(schemas[i]), newAttribute("position", LONG, false)];
      const scan = node({ kind: "scan", file: { format: "parquet", path, schema: schemas[i] }, output });
      const list = wanted.fields.map((field) => {
        const { name, dataType: type } = field;
        const found = output.slice(0, -1).find((it) => keyOf(it) === keyOf(field));
        if (!found || found.type.equals(type)) return aliased(found ? columnOf(found) : nullOf(type), name);
        const isWidening =
          found.type.kind !== "string" && commonType([found.type, type], session.settings)?.equals(type);
        if (isWidening && canCast(found.type, type, "ansi"))
          return aliased({ kind: "cast", child: columnOf(found), type, lenient: false }, name);
        throw new KindlabError(
          "FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH",
          `Column \`${name}\` is ${found.type.sql} in ${file}, not ${type.sql}. Read that file on its own, and cast the column.`,
        );
      });
      return select(scan, [...list, positionOf(scan)], session.settings);
    });
  },
};

function merge(schemas: readonly StructType[]): StructType {
  const fields = new Map<string, StructField>();
  for (const field of schemas.flatMap((schema) => schema.fields))
    if (!fields.has(keyOf(field))) fields.set(keyOf(field), field);
  return new StructType(fields.values());
}
