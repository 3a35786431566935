import { createReadStream, createWriteStream } from "node:fs";
import { rm, stat } from "node:fs/promises";
import http, { type IncomingMessage, type OutgoingHttpHeaders } from "node:http";
import https from "node:https";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import { reportProgress } from "../../runtime/display/progress.js";
import { onInterrupt } from "../../runtime/interrupt.js";
import { connectionError, refusal } from "./failures.js";
import type { HdfsLocation } from "./location.js";
import { mayBeSameHost, nameNodeOf } from "./web-address.js";

const CONNECT_LIMIT_MS = 5000;
const SILENCE_LIMIT_MS = 60_000;
const FIRST_FAILURE_STATUS = 300;

export interface HdfsStatus {
  readonly name: string;
  readonly isFolder: boolean;
  readonly size: number;
  readonly modified: Date;
  readonly owner: string;
  /** In octal, such as "644". */
  readonly permission: string;
}

interface FileStatusJson {
  pathSuffix: string;
  type: string;
  length: number;
  modificationTime: number;
  owner: string;
  permission: string;
}

/** One NameNode's files, through its REST interface. Paths are absolute, and have no scheme. */
export class WebHdfs {
  #confirmed: Promise<void> | undefined;

  constructor(private readonly location: HdfsLocation) {}

  async status(path: string): Promise<HdfsStatus | undefined> {
    const answer = await this.#json("GET", path, "GETFILESTATUS").catch((error) =>
      error.condition === "PATH_NOT_FOUND" ? undefined : Promise.reject(error),
    );
    return answer && statusOf(answer.FileStatus as FileStatusJson);
  }

  async list(path: string): Promise<HdfsStatus[]> {
    const { FileStatuses } = await this.#json("GET", path, "LISTSTATUS");
    return (FileStatuses as { FileStatus: FileStatusJson[] }).FileStatus.map(statusOf);
  }

  async makeFolder(path: string): Promise<void> {
    await this.#json("PUT", path, "MKDIRS");
  }

  /** Whether there was anything to remove. */
  async remove(path: string, recursive: boolean): Promise<boolean> {
    return (await this.#json("DELETE", path, "DELETE", { recursive: String(recursive) })).boolean === true;
  }

  /** With `replaces`, a file at `to` is replaced in one step. Otherwise anything at `to` is an error. */
  async rename(from: string, to: string, replaces = false): Promise<void> {
    const parameters = { destination: to, renameoptions: replaces ? "OVERWRITE" : "NONE" };
    await text(await this.#request("PUT", this.#url(from, "RENAME", parameters), to));
  }

  /** Saves a file of `size` bytes at `target`. A failure leaves no file. */
  async download(path: string, size: number, target: string): Promise<void> {
    const source = await this.#dataNode("GET", path, "OPEN");
    try {
      const response = await this.#request("GET", source, path);
      const file = createWriteStream(target);
      response.on("data", () => reportProgress(file.bytesWritten, size));
      await pipeline(response, file);
      // A DataNode ends its answer by closing the connection, so a cut looks like the end.
      if (file.bytesWritten < size) throw Object.assign(new Error("cut"), { code: "ECONNRESET" });
    } catch (error) {
      await rm(target, { force: true });
      throw this.#unreachable(error, source, path);
    }
  }

  async upload(source: string, path: string): Promise<void> {
    await text(await this.#request("PUT", await this.#dataNode("PUT", path, "CREATE"), path, source));
  }

  async #dataNode(method: string, path: string, operation: string): Promise<URL> {
    return new URL((await this.#json(method, path, operation, { noredirect: "true" })).Location as string);
  }

  #url(path: string, op: string, parameters: Record<string, string>): URL {
    const { endpoint, user } = this.location;
    const query = new URLSearchParams({ op, "user.name": user, ...parameters });
    return new URL(`${endpoint}/webhdfs/v1${path.split("/").map(encodeURIComponent).join("/")}?${query}`);
  }

  async #json(method: string, path: string, operation: string, parameters = {}): Promise<Record<string, unknown>> {
    const url = this.#url(path, operation, parameters);
    try {
      return JSON.parse(await text(await this.#request(method, url, path)));
    } catch (error) {
      throw this.#unreachable(error, url, path);
    }
  }

  async #request(method: string, url: URL, path: string, file?: string): Promise<IncomingMessage> {
    if (method !== "GET") {
      this.#confirmed ??= this.#confirmCluster();
      await this.#confirmed;
    }
    const headers: OutgoingHttpHeaders = {};
    if (file) {
      headers["content-type"] = "application/octet-stream";
      headers["content-length"] = (await stat(file)).size;
    }
    const response = await send(method, url, headers, file).catch((error) => {
      throw this.#unreachable(error, url, path);
    });
    if (response.statusCode !== undefined && response.statusCode < FIRST_FAILURE_STATUS) return response;
    const body = await text(response).catch(() => "");
    throw refusal(response.statusCode, body, { location: this.location, url, path });
  }

  /** Before anything is changed through an address on another host, asks it who it is. A gateway does not say. */
  async #confirmCluster(): Promise<void> {
    const { endpoint, root, unconfirmedHost } = this.location;
    if (unconfirmedHost === undefined) return;
    const url = new URL(`${endpoint}/jmx?qry=Hadoop:service=NameNode,name=NameNodeStatus`);
    const answer = await this.#request("GET", url, "/").then(text, () => "");
    const actual = nameNodeOf(/"HostAndPort"\s*:\s*"([^"]+)"/.exec(answer)?.[1]);
    if (!actual || mayBeSameHost(actual.host, unconfirmedHost)) return;
    throw new KindlabError(
      "HDFS_AMBIGUOUS_ADDRESS",
      `KINDLAB_WEBHDFS leads to the NameNode ${actual.host}, not to ${root}, so nothing was changed.\nUnset it, or if they are the same, write KINDLAB_WEBHDFS=${root.replace(/^\w+:\/\//, "") || unconfirmedHost}=${endpoint}`,
    );
  }

  #unreachable(error: unknown, url: URL, path: string): unknown {
    return connectionError(error, { location: this.location, url, path });
  }
}

/** It uses node:http, since `fetch` fails on the "100 Continue" that a DataNode sends unasked. */
function send(
  method: string,
  url: URL,
  headers: OutgoingHttpHeaders,
  file: string | undefined,
): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const transport = url.protocol === "https:" ? https : http;
    const request = transport.request(url, { method, headers, timeout: CONNECT_LIMIT_MS, agent: false }, resolve);
    const ignoreInterrupts = onInterrupt(() =>
      request.destroy(new KindlabError("INTERRUPTED", "The transfer was interrupted.")),
    );
    request.setTimeout(SILENCE_LIMIT_MS, () =>
      request.destroy(Object.assign(new Error("silent"), { code: "ETIMEDOUT" })),
    );
    request.on("error", reject).on("close", ignoreInterrupts);
    if (file) pipeline(createReadStream(file), request).catch(reject);
    else request.end();
  });
}

function statusOf({ pathSuffix, type, length, modificationTime, owner, permission }: FileStatusJson): HdfsStatus {
  return {
    name: pathSuffix,
    isFolder: type === "DIRECTORY",
    size: length,
    modified: new Date(modificationTime),
    owner,
    permission,
  };
}
