import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { host } from "../../host/index.js";
import { defaultAuthority, isUnconfirmed, nameNodeOf, WEB_PORTS, webAddressOf } from "./web-address.js";

export const isHdfsPath = (path: unknown): boolean => typeof path === "string" && /^(s?web)?hdfs:\/\//i.test(path);

/** A path on HDFS, and how to reach it. */
export interface HdfsLocation {
  /** The URL without its path, such as `hdfs://namenode:8020`. */
  readonly root: string;
  readonly path: string;
  /** The NameNode's web address. */
  readonly endpoint: string;
  readonly user: string;
  /** The URL's host, if KINDLAB_WEBHDFS leads to another without saying that it is this cluster's. */
  readonly unconfirmedHost?: string;
}

/** As in Hadoop, the path is plain text: a space or a % in it means just that. */
export function hdfsLocation(url: string): HdfsLocation {
  const [, scheme, given, path = "/"] = /^(\w+):\/\/([^/]*)(\/.*)?$/s.exec(url) ?? [];
  const nameNode = nameNodeOf(given || defaultAuthority());
  if (!isHdfsPath(url) || !nameNode) {
    throw invalidArgument("A path on HDFS names its NameNode, as in hdfs://namenode:8020/data/sales.csv.");
  }
  const protocol = scheme.toLowerCase() === "swebhdfs" ? "https" : "http";
  const webPort = nameNode.port ?? WEB_PORTS[protocol];
  const isNative = scheme.toLowerCase() === "hdfs";
  const endpoint = isNative ? webAddressOf(nameNode) : `${protocol}://${nameNode.host}:${webPort}`;
  return {
    root: `${scheme}://${given}`,
    path: host.paths.posix.join(path).replace(/(.)\/$/, "$1"),
    endpoint,
    unconfirmedHost: isNative && isUnconfirmed(endpoint, nameNode) ? nameNode.host : undefined,
    user: host.process.variable("HADOOP_USER_NAME") || host.process.userName(),
  };
}
