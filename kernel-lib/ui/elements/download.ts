import { DataFrame } from "../../api/data-frame.js";
import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { isNumeric } from "../../core/plan/type-traits.js";
import { describeValue } from "../../core/values/conform-value.js";
import { columnFor } from "../../frame/verbs/find-column.js";
import { host } from "../../host/index.js";
import { MAX_DOWNLOAD_BYTES } from "../limits.js";

type Content = DataFrame | string | Uint8Array;

/** A file's content, or a function that makes it when somebody asks. A DataFrame becomes CSV. */
export type DownloadSource = Content | (() => Content | Promise<Content>);

const tooLarge = (): KindlabError =>
  new KindlabError(
    "DOWNLOAD_TOO_LARGE",
    `A download can have at most ${MAX_DOWNLOAD_BYTES / 2 ** 20} MB. Filter the rows first.`,
  );

/** An apostrophe keeps a spreadsheet from running text as a formula. */
function field(text: string | null, isNumber: boolean): string {
  if (text === null) return "";
  const safe = !isNumber && /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(text) ? `'${text}` : text;
  return safe === "" || /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** With a byte-order mark, without which Excel misreads accents. */
async function csvOf(df: DataFrame): Promise<string> {
  const { output } = df.plan;
  const areNumbers = output.map(({ type }) => isNumeric(type));
  let csv = `\ufeff${df.columns.map((name) => field(name, false)).join(",")}\r\n`;
  const asText = df.select(output.map((attribute) => columnFor(df, attribute).cast("string")));
  for await (const row of asText.toLocalIterator()) {
    csv += `${[...row].map((text, i) => field(text, areNumbers[i])).join(",")}\r\n`;
    if (csv.length > MAX_DOWNLOAD_BYTES) throw tooLarge();
  }
  return csv;
}

export async function downloadBytes(source: DownloadSource): Promise<Uint8Array> {
  const content = await (typeof source === "function" ? source() : source);
  const plain = content instanceof DataFrame ? await csvOf(content) : content;
  if (typeof plain !== "string" && !(plain instanceof Uint8Array)) {
    throw invalidArgument(`A download is a DataFrame, text or bytes, not ${describeValue(plain)}.`);
  }
  const bytes = typeof plain === "string" ? host.bytes.fromText(plain) : plain;
  if (bytes.length > MAX_DOWNLOAD_BYTES) throw tooLarge();
  return bytes;
}
