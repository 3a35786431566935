import { unsupported } from "../../core/errors/kindlab-error.js";

/** The writer's name for one of Hadoop's codec classes, such as `org.apache.hadoop.io.compress.GzipCodec`. */
export function compressionOf(codecClass: string | undefined): string {
  if (codecClass === undefined) return "none";
  if (String(codecClass).endsWith(".GzipCodec")) return "gzip";
  throw unsupported(`The codec ${codecClass}`, "Use org.apache.hadoop.io.compress.GzipCodec.");
}

/** The line that `saveAsTextFile` writes for an item. */
export function asText(item: unknown): string {
  if (typeof item !== "object") return String(item);
  return JSON.stringify(item, (_, part) => (typeof part === "bigint" ? String(part) : part));
}
