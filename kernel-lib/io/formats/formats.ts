import { KindlabError } from "../../core/errors/kindlab-error.js";
import { didYouMean } from "../../core/errors/nearest-names.js";
import type { StructType } from "../../core/plan/data-type.js";
import type { Format } from "./format.js";

/** Each loads on first use. */
const FORMATS: Record<string, () => Promise<{ format: Format }>> = {
  csv: () => import("./csv/csv-format.js"),
  json: () => import("./json/json-format.js"),
  parquet: () => import("./parquet/parquet-format.js"),
  text: () => import("./text/text-format.js"),
  xlsx: () => import("./xlsx/xlsx-format.js"),
};

/** A format's own name, from any by which Spark users know it. */
export function formatName(given: string): string {
  const name = String(given)
    .toLowerCase()
    .replace(/^com\.\w+\.spark\./, "")
    .replace(/^excel$/, "xlsx");
  if (Object.hasOwn(FORMATS, name)) return name;
  const names = Object.keys(FORMATS);
  throw new KindlabError(
    "DATA_SOURCE_NOT_FOUND",
    `The format '${given}' is not supported.${didYouMean(name, names)}\nThe formats are: ${names.join(", ")}, kafka`,
  );
}

export const isWorkbookFormat = (name: string): boolean => /^(xlsx|excel)$/i.test(name);

export async function loadFormat(name: string): Promise<Format> {
  return (await FORMATS[name]()).format;
}

/** Refuses columns that a format cannot hold, or that could not be told apart in a file. */
export function checkColumns({ fields }: StructType, name: string, format: Format): void {
  const odd = fields.find(({ dataType }) => !format.holds(dataType));
  if (odd) {
    throw new KindlabError(
      "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
      `Column \`${odd.name}\` is ${odd.dataType.sql}, which ${name} cannot hold.\nDrop it or cast it to a string, or use Parquet.`,
    );
  }
  const keys = fields.map((field) => field.name.toLowerCase());
  const repeated = fields.find((_, i) => keys.indexOf(keys[i]) !== i);
  if (repeated)
    throw new KindlabError("COLUMN_ALREADY_EXISTS", `Two columns are named \`${repeated.name}\`. Rename or drop one.`);
}
