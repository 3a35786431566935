import { createReadStream, createWriteStream } from "node:fs";
import { rm, stat } from "node:fs/promises";
import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import { reportProgress } from "../../runtime/display/progress.js";
import { onInterrupt } from "../../runtime/interrupt.js";
import type { HdfsLocation } from "./location.js";
import { mayBeSameHost, nameNodeOf } from "./web-address.js";

const CONNECT_LIMIT = 5000;
const SILENCE_LIMIT = 60_000;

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

const REASONS: Record<string, string> = {
  ECONNREFUSED: "nothing listens there",
  ENOTFOUND: "there is no such host",
  EAI_AGAIN: "its host could not be looked up",
  ETIMEDOUT: "it does not answer",
  ECONNRESET: "the connection was cut",
  EPIPE: "the connection was cut",
};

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
      await pipeline(
        response.on("data", () => reportProgress(file.bytesWritten, size)),
        file,
      );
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

  /** It uses node:http, since `fetch` fails on the "100 Continue" that a DataNode sends unasked. */
  async #request(method: string, url: URL, path: string, file?: string): Promise<IncomingMessage> {
    if (method !== "GET") {
      this.#confirmed ??= this.#confirmCluster();
      await this.#confirmed;
    }
    const headers = file
      ? { "content-type": "application/octet-stream", "content-length": (await stat(file)).size }
      : {};
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const request = (url.protocol === "https:" ? https : http).request(
        url,
        { method, headers, timeout: CONNECT_LIMIT, agent: false },
        resolve,
      );
      const ignoreInterrupts = onInterrupt(() =>
        request.destroy(new KindlabError("INTERRUPTED", "The transfer was interrupted.")),
      );
      request.setTimeout(SILENCE_LIMIT, () =>
        request.destroy(Object.assign(new Error("silent"), { code: "ETIMEDOUT" })),
      );
      request.on("error", reject).on("close", ignoreInterrupts);
      if (file) pipeline(createReadStream(file), request).catch(reject);
      else request.end();
    }).catch((error) => Promise.reject(this.#unreachable(error, url, path)));
    if ((response.statusCode ?? 500) < 300) return response;
    throw this.#refusal(response, await text(response).catch(() => ""), url, path);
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

  #refusal({ statusCode }: IncomingMessage, body: string, url: URL, path: string): unknown {
    const { root, user } = this.location;
    if (statusCode === 401)
      return new KindlabError(
        "HDFS_ERROR",
        `HDFS at ${url.host} wants Kerberos, which only a cluster's Spark can give. Run with --remote.`,
      );
    if (!body.includes('"RemoteException"')) return this.#unreachable(new SyntaxError(), url, path);
    const { exception, message = "" } = JSON.parse(body).RemoteException;
    const [reason] = String(message).split("\n");
    if (exception === "FileNotFoundException")
      return new KindlabError("PATH_NOT_FOUND", `There is no file at ${root}${path}.`);
    if (exception === "FileAlreadyExistsException")
      return new KindlabError("PATH_ALREADY_EXISTS", `${root}${path} already exists.`);
    if (exception !== "AccessControlException")
      return new KindlabError("HDFS_ERROR", `HDFS refused ${root}${path}: ${reason}`);
    return new KindlabError(
      "HDFS_PERMISSION_DENIED",
      `HDFS does not let ${user} use ${root}${path}.\n${reason}\nAsk for access, or name another user in HADOOP_USER_NAME.`,
    );
  }

  #unreachable(error: unknown, url: URL, path: string): unknown {
    const code = (error as NodeJS.ErrnoException).code ?? "";
    const isOther = error instanceof SyntaxError || code.startsWith("HPE_");
    const reason = isOther
      ? "what answers there is not WebHDFS"
      : (REASONS[code] ?? (/CERT|TLS|SSL/.test(code) && (error as Error).message));
    if (!reason) return error;
    const { root, endpoint } = this.location;
    const advice = url.href.startsWith(endpoint)
      ? "Is HDFS running? If its web port is another, set KINDLAB_WEBHDFS to that port."
      : "That is one of its DataNodes, which this machine must reach too. Try again.";
    return new KindlabError(
      "HDFS_UNREACHABLE",
      `Cannot reach ${root}${path} through ${url.origin}: ${reason}.\n${advice}`,
    );
  }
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
