import { KindlabError } from "../../core/errors/kindlab-error.js";
import { host } from "../../host/index.js";
import { notifyOnce } from "../../runtime/display/notice.js";
import { siteSetting } from "./site-settings.js";

// An hdfs:// URL has the port of Hadoop's own protocol, which says nothing of the web one. Its host names the cluster,
// so an address that is known for one cluster must never serve another.

export const WEB_PORTS = { http: 9870, https: 9871 };
const RPC_PORT = "8020";
const EVERY_INTERFACE = "0.0.0.0";

const webHdfsVariable = (): string | undefined => host.process.variable("KINDLAB_WEBHDFS");

export interface NameNode {
  readonly host: string;
  readonly port: string | undefined;
}

export function nameNodeOf(authority: string | undefined): NameNode | undefined {
  const [, name, port] = /^(\[[\da-f:]+\]|[\w.-]+)(?::(\d{1,5}))?$/i.exec(authority ?? "") ?? [];
  return name ? { host: name.toLowerCase(), port } : undefined;
}

/** The NameNode of a URL that names none, such as hdfs:///data. */
export function defaultAuthority(): string | undefined {
  return /^hdfs:\/\/([^/]+)/.exec(siteSetting("fs.defaultFS") ?? siteSetting("fs.default.name") ?? "")?.[1];
}

/** Where a NameNode answers WebHDFS. */
export function webAddressOf(nameNode: NameNode): string {
  return fromVariable(nameNode) ?? fromSiteFiles(nameNode) ?? `http://${nameNode.host}:${WEB_PORTS.http}`;
}

const authorityOf = ({ host, port = RPC_PORT }: NameNode): string => `${host}:${port}`;
const isSame = (a: NameNode, b: NameNode | undefined): boolean => b !== undefined && authorityOf(a) === authorityOf(b);

/** A port alone, or a host that stands for every interface, means the NameNode's own host. */
function asWebUrl(address: string, { host }: NameNode): string {
  if (/^https?:\/\//.test(address)) return address.replace(/\/+$/, "");
  if (/^\d+$/.test(address)) return `http://${host}:${address}`;
  return `http://${address.replace(EVERY_INTERFACE, host)}`;
}

/** KINDLAB_WEBHDFS holds one address, or `NAMENODE=ADDRESS` pairs with commas between them. */
function fromVariable(nameNode: NameNode): string | undefined {
  const given = webHdfsVariable();
  if (!given) return undefined;
  if (!given.includes("=")) return checkedForOneCluster(asWebUrl(given, nameNode), nameNode);
  const pairs = given.split(",").map((pair) => pair.split("=").map((side) => side.trim()));
  const address = pairs.find(([authority]) => isSame(nameNode, nameNodeOf(authority)))?.[1];
  return address ? asWebUrl(address, nameNode) : undefined;
}

/** Whether an address comes from a KINDLAB_WEBHDFS that names no NameNode, and is on another host than this one. */
export function isUnconfirmed(address: string, nameNode: NameNode): boolean {
  const given = webHdfsVariable();
  if (!given || given.includes("=")) return false;
  return !URL.canParse(address) || new URL(address).hostname !== nameNode.host;
}

/** Whether two names can be one host's: with or without its domain, or both loopback. */
export function mayBeSameHost(a: string, b: string): boolean {
  const isLoopback = (host: string): boolean => ["localhost", "127.0.0.1", "[::1]"].includes(host);
  return `${a}.`.startsWith(`${b}.`) || `${b}.`.startsWith(`${a}.`) || (isLoopback(a) && isLoopback(b));
}

/** The NameNode that each address on another host has stood for. */
const standsFor = new Map<string, NameNode>();

/** An address on another host may be a tunnel or a gateway, or it may be left over from another cluster. */
function checkedForOneCluster(address: string, nameNode: NameNode): string {
  const first = standsFor.get(address) ?? nameNode;
  standsFor.set(address, first);
  if (!isUnconfirmed(address, nameNode)) return address;
  const wayOut = `Say whose address it is, as in KINDLAB_WEBHDFS=${authorityOf(first)}=${address}`;
  if (!isSame(nameNode, first)) {
    throw new KindlabError(
      "HDFS_AMBIGUOUS_ADDRESS",
      `KINDLAB_WEBHDFS has one address, which cannot serve both ${authorityOf(first)} and ${authorityOf(nameNode)}.\n${wayOut}`,
    );
  }
  notifyOnce({
    level: "warning",
    message: `KINDLAB_WEBHDFS sends hdfs://${authorityOf(nameNode)} to another host, ${address}.\n${wayOut}`,
  });
  return address;
}

function fromSiteFiles(nameNode: NameNode): string | undefined {
  const address = siteSetting("dfs.namenode.http-address");
  if (!address) return undefined;
  const configured = [defaultAuthority(), siteSetting("dfs.namenode.rpc-address")].flatMap(
    (it) => nameNodeOf(it) ?? [],
  );
  const webHost = nameNodeOf(address)?.host;
  const onThisHost = configured.map((it) => (it.host === EVERY_INTERFACE ? { ...it, host: nameNode.host } : it));
  if (onThisHost.some((it) => isSame(nameNode, it))) return asWebUrl(address, nameNode);

  const sharesHost = webHost === nameNode.host || onThisHost.some(({ host }) => host === nameNode.host);
  if (configured.length === 0) {
    return sharesHost || webHost === EVERY_INTERFACE ? asWebUrl(address, nameNode) : undefined;
  }
  if (!sharesHost) return undefined;
  if (configured.some(({ port }) => isSame(nameNode, { host: nameNode.host, port }))) {
    return asWebUrl(address, nameNode);
  }
  // Two NameNodes on one host: the usual web port may well be the other's.
  throw new KindlabError(
    "HDFS_AMBIGUOUS_ADDRESS",
    `HADOOP_CONF_DIR describes the NameNode at ${authorityOf(configured[0])}, so the web port of ${authorityOf(nameNode)} is not known.\nWrite webhdfs://${nameNode.host}:PORT/…, or set KINDLAB_WEBHDFS=${authorityOf(nameNode)}=PORT.`,
  );
}
