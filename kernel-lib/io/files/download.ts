import { KindlabError } from "../../core/errors/kindlab-error.js";
import { host } from "../../host/index.js";
import { withProgress } from "../../runtime/display/progress.js";
import { onInterrupt } from "../../runtime/interrupt.js";
import { startAsText } from "./byte-arrays.js";
import { fileError } from "./file-error.js";

const SILENCE_LIMIT_SECONDS = 30;

const WEB_PAGE_START_BYTES = 200;

const REASONS: Record<string, string> = {
  ECONNREFUSED: "nothing answers at that address",
  ENOTFOUND: "there is no such host. Check the address and your connection",
  EAI_AGAIN: "its host could not be looked up. Check your connection",
  ECONNRESET: "the connection was cut. Try again",
  UND_ERR_SOCKET: "the connection was cut. Try again",
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: "the connection was cut. Try again",
};

export function isWebAddress(path: unknown): boolean {
  return typeof path === "string" && /^https?:\/\//i.test(path);
}

/** An address as it may be shown and saved: a password or a query may be a secret. */
export function withoutSecrets(address: string): string {
  return address.replace(/^(\w+:\/\/)[^/]*@/, "$1").replace(/[?#].*/s, "");
}

/** Saves a URL's bytes at `path`, with a progress bar, and returns how many there were. A failure leaves no file. */
export async function download(address: string, path: string): Promise<number> {
  const shown = withoutSecrets(address);
  const failure = (reason: string): KindlabError =>
    new KindlabError("FAILED_READ_FILE.NO_HINT", `Cannot download ${shown}: ${reason}.`);
  if (!URL.canParse(address)) throw failure("it is not a well-formed address");

  const stop = new AbortController();
  const giveUp = (): void => stop.abort(failure(`the server sent nothing for ${SILENCE_LIMIT_SECONDS} s`));
  const awaitSilence = () => setTimeout(giveUp, SILENCE_LIMIT_SECONDS * 1000);
  let silence = awaitSilence();
  const ignoreInterrupts = onInterrupt(() =>
    stop.abort(new KindlabError("INTERRUPTED", "The download was interrupted.")),
  );
  try {
    return await withProgress(`Downloading ${shown.split("/").at(-1)}`, async (report) => {
      const response = await request(new URL(address), stop.signal);
      if (!response.ok) throw failure(`the server answered ${response.status} ${response.statusText}`.trim());
      const total = response.headers.has("content-encoding") ? 0 : Number(response.headers.get("content-length"));
      const file = host.files.open(path, "write");
      let size = 0;
      try {
        for await (const chunk of response.body ?? []) {
          if (size === 0 && isWebPage(response, chunk)) {
            throw failure("it is a web page, not a data file. Use the address of the raw file");
          }
          file.write(size, chunk);
          size += chunk.length;
          clearTimeout(silence);
          silence = awaitSilence();
          report(size, total);
        }
      } finally {
        file.close();
      }
      return size;
    });
  } catch (error) {
    stop.abort();
    host.files.removeFile(path);
    if (!(error instanceof TypeError)) throw fileError(error, "write", path);
    const cause = error.cause as { code?: string; message?: string } | undefined;
    throw failure(REASONS[cause?.code ?? ""] ?? cause?.message ?? error.message);
  } finally {
    clearTimeout(silence);
    ignoreInterrupts();
  }
}

/** `fetch` refuses an address that holds a password, so it goes in a header. */
function request(url: URL, signal: AbortSignal): Promise<Response> {
  const headers: Record<string, string> = {};
  if (url.username) {
    const login = host.bytes.fromText(decodeURIComponent(`${url.username}:${url.password}`));
    headers.authorization = `Basic ${host.bytes.toText(login, "base64")}`;
  }
  url.username = "";
  url.password = "";
  return fetch(url, { signal, headers });
}

function isWebPage(response: Response, start: Uint8Array): boolean {
  const isLabelled = response.headers.get("content-type")?.startsWith("text/html") ?? false;
  return isLabelled && /^\s*<(!doctype html|html)/i.test(startAsText(start, WEB_PAGE_START_BYTES, "utf8"));
}
