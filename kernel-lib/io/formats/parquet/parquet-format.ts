import type { Format } from "../format.js";
import { readParquet } from "./read-parquet.js";
import { compressionOf, writeParquet } from "./write-parquet.js";

export const format: Format = {
  read: readParquet,
  write: (session, plan, path, options) => writeParquet(session, plan, path, compressionOf(options)),
  extension(options) {
    const compression = compressionOf(options);
    return compression === "uncompressed" ? ".parquet" : `.${compression}.parquet`;
  },
  holds: (type) => type.kind !== "void",
};
