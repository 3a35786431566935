import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { invalidArgument } from "../errors/kindlab-error.js";
import { userName } from "../runtime/user-name.js";

const DEFAULT_PORTS = { http: 9870, https: 9871 };

export const isHdfsPath = (path: unknown): boolean => typeof path === "string" && /^(s?web)?hdfs:\/\//i.test(path);

/** A path on HDFS, and how to reach it. */
export interface HdfsLocation {
  /** The URL without its path, such as `hdfs://namenode:8020`. */
  readonly root: string;
  readonly path: string;
  /** The NameNode's web address. */
  readonly endpoint: string;
  readonly user: string;
}

/** As in Hadoop, the path is plain text: a space or a % in it means just that. */
export function hdfsLocation(url: string): HdfsLocation {
  const [, scheme, given, path = "/"] = /^(\w+):\/\/([^/]*)(\/.*)?$/s.exec(url) ?? [];
  const authority = given || /^hdfs:\/\/([^/]+)/.exec(siteSetting("core", "fs.defaultFS") ?? "")?.[1];
  const [, host, port] = /^(\[[\da-f:]+\]|[\w.-]+)(?::(\d{1,5}))?$/i.exec(authority ?? "") ?? [];
  if (!isHdfsPath(url) || !host)
    throw invalidArgument("A path on HDFS names its NameNode, as in hdfs://namenode:8020/data/sales.csv.");
  const protocol = scheme.toLowerCase() === "swebhdfs" ? "https" : "http";
  return {
    root: `${scheme}://${given}`,
    path: posix.normalize(path).replace(/(.)\/$/, "$1"),
    endpoint:
      scheme.toLowerCase() === "hdfs" ? webAddressOf(host) : `${protocol}://${host}:${port ?? DEFAULT_PORTS[protocol]}`,
    user: process.env.HADOOP_USER_NAME || userName(),
  };
}

/** An hdfs:// URL has the port of Hadoop's own protocol, which says nothing of the web one. */
function webAddressOf(host: string): string {
  const known =
    process.env.KINDLAB_WEBHDFS || siteSetting("hdfs", "dfs.namenode.http-address") || String(DEFAULT_PORTS.http);
  if (/^https?:\/\//.test(known)) return known.replace(/\/+$/, "");
  return `http://${/^\d+$/.test(known) ? `${host}:${known}` : known.replace(/^0\.0\.0\.0/, host)}`;
}

function siteSetting(file: "core" | "hdfs", name: string): string | undefined {
  const path = process.env.HADOOP_CONF_DIR && join(process.env.HADOOP_CONF_DIR, `${file}-site.xml`);
  if (!path || !existsSync(path)) return undefined;
  const properties = readFileSync(path, "utf8")
    .replace(/<!--.*?-->/gs, "")
    .split("</property>");
  const property = properties.find((it) => /<name>\s*(.*?)\s*</s.exec(it)?.[1] === name);
  return /<value>\s*(.*?)\s*</s.exec(property ?? "")?.[1];
}
