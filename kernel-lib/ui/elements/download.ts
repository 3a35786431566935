import { DataFrame } from "../../api/data-frame.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { describeValue } from "../../core/values/conform-value.js";
import { csvOf, MAX_DOWNLOAD_BYTES, tooLarge } from "../../extensions/explore/csv.js";
import { rowBatchesOf } from "../../frame/verbs/actions.js";
import { host } from "../../host/index.js";

type Content = DataFrame | string | Uint8Array;

/** A file's content, or a function that makes it when somebody asks. A DataFrame becomes CSV. */
export type DownloadSource = Content | (() => Content | Promise<Content>);

export async function downloadBytes(source: DownloadSource): Promise<Uint8Array> {
  const content = await (typeof source === "function" ? source() : source);
  const plain = content instanceof DataFrame ? await csvOf(content, rowBatchesOf) : content;
  if (typeof plain !== "string" && !(plain instanceof Uint8Array)) {
    throw invalidArgument(`A download is a DataFrame, text or bytes, not ${describeValue(plain)}.`);
  }
  const bytes = typeof plain === "string" ? host.bytes.fromText(plain) : plain;
  if (bytes.length > MAX_DOWNLOAD_BYTES) throw tooLarge();
  return bytes;
}
