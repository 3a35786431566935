import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { HdfsLocation } from "./location.js";

const UNAUTHORIZED = 401;
const NOT_WEBHDFS = "what answers there is not WebHDFS";

const REASONS: Record<string, string> = {
  ECONNREFUSED: "nothing listens there",
  ENOTFOUND: "there is no such host",
  EAI_AGAIN: "its host could not be looked up",
  ETIMEDOUT: "it does not answer",
  ECONNRESET: "the connection was cut",
  EPIPE: "the connection was cut",
};

/** What a failed request was for. */
export interface Target {
  readonly location: HdfsLocation;
  /** The NameNode's or a DataNode's. */
  readonly url: URL;
  readonly path: string;
}

/** The error for an answer with a status of failure. */
export function refusal(statusCode: number | undefined, body: string, target: Target): KindlabError {
  const {
    location: { root, user },
    url,
    path,
  } = target;
  if (statusCode === UNAUTHORIZED) {
    return new KindlabError(
      "HDFS_ERROR",
      `HDFS at ${url.host} wants Kerberos, which only a cluster's Spark can give. Run with --remote.`,
    );
  }
  if (!body.includes('"RemoteException"')) return unreachable(NOT_WEBHDFS, target);
  const { exception, message = "" } = JSON.parse(body).RemoteException;
  const [reason] = String(message).split("\n");
  switch (exception) {
    case "FileNotFoundException":
      return new KindlabError("PATH_NOT_FOUND", `There is no file at ${root}${path}.`);
    case "FileAlreadyExistsException":
      return new KindlabError("PATH_ALREADY_EXISTS", `${root}${path} already exists.`);
    case "AccessControlException":
      return new KindlabError(
        "HDFS_PERMISSION_DENIED",
        `HDFS does not let ${user} use ${root}${path}.\n${reason}\nAsk for access, or name another user in HADOOP_USER_NAME.`,
      );
    default:
      return new KindlabError("HDFS_ERROR", `HDFS refused ${root}${path}: ${reason}`);
  }
}

/** What the user should see for a fault of the connection. Any other error is returned as it is. */
export function connectionError(error: unknown, target: Target): unknown {
  const reason = reasonOf(error);
  return reason ? unreachable(reason, target) : error;
}

function reasonOf(error: unknown): string | undefined {
  const { code = "", message } = error as { code?: string; message?: string };
  // HPE is the prefix of the HTTP parser's errors.
  if (error instanceof SyntaxError || code.startsWith("HPE_")) return NOT_WEBHDFS;
  return /CERT|TLS|SSL/.test(code) ? message : REASONS[code];
}

function unreachable(reason: string, { location: { root, endpoint }, url, path }: Target): KindlabError {
  const advice = url.href.startsWith(endpoint)
    ? "Is HDFS running? If its web port is another, set KINDLAB_WEBHDFS to that port."
    : "That is one of its DataNodes, which this machine must reach too. Try again.";
  return new KindlabError(
    "HDFS_UNREACHABLE",
    `Cannot reach ${root}${path} through ${url.origin}: ${reason}.\n${advice}`,
  );
}
