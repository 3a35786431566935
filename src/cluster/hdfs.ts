import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { element, jarsOf } from "./maven.js";
import { findJava, freePort, LOOPBACK, QUICK_JAVA, ServerProcess } from "./server-process.js";

const VERSION = "3.5.0";

export interface Hdfs {
  /** Such as `hdfs://127.0.0.1:8020`. */
  readonly url: string;
  readonly webPort: number;
  stop(): Promise<void>;
}

/** A NameNode and one DataNode, with their files in `folder`. Whoever starts it is its superuser. */
export async function startHdfs(folder: string, ports: { rpc?: number; web?: number } = {}): Promise<Hdfs> {
  const jars = await jarsOf(`hadoop-${VERSION}`, [`org.apache.hadoop:hadoop-client-minicluster:${VERSION}`]);
  const rpc = await freePort(ports.rpc);
  const webPort = await freePort(ports.web);
  const url = `hdfs://${LOOPBACK}:${rpc}`;
  const settings = {
    "fs.defaultFS": url,
    "hadoop.tmp.dir": "tmp",
    "dfs.replication": 1,
    "dfs.namenode.name.dir": pathToFileURL(join(folder, "names")),
    "dfs.datanode.data.dir": pathToFileURL(join(folder, "blocks")),
    "dfs.namenode.safemode.extension": 0,
    // Each of these would otherwise listen on every interface.
    "dfs.namenode.rpc-address": `${LOOPBACK}:${rpc}`,
    "dfs.namenode.http-address": `${LOOPBACK}:${webPort}`,
    "dfs.datanode.hostname": LOOPBACK,
    "dfs.datanode.address": `${LOOPBACK}:0`,
    "dfs.datanode.http.address": `${LOOPBACK}:0`,
    "dfs.datanode.ipc.address": `${LOOPBACK}:0`,
  };
  const properties = Object.entries(settings).map(([name, value]) =>
    element("property", element("name", name) + element("value", String(value).replaceAll("&", "&amp;"))),
  );
  mkdirSync(join(folder, "conf"), { recursive: true });
  for (const file of ["core-site.xml", "hdfs-site.xml"]) {
    writeFileSync(join(folder, "conf", file), element("configuration", properties.join("\n")));
  }

  const run = (main: string, ...args: string[]): ServerProcess => {
    const command = [
      findJava(),
      ...QUICK_JAVA,
      "-cp",
      ["conf", join(jars, "*")].join(delimiter),
      `org.apache.hadoop.hdfs.server.${main}`,
      ...args,
    ];
    return new ServerProcess({ name: "HDFS", command, folder, log: join(folder, "hdfs.log") });
  };
  if (!existsSync(join(folder, "names"))) await run("namenode.NameNode", "-format", "-nonInteractive").finished();
  const servers = [run("namenode.NameNode"), run("datanode.DataNode")];
  const stop = async (): Promise<void> => {
    await Promise.all(servers.map((it) => it.stop()));
  };

  const ask = (path: string): Promise<Response | undefined> =>
    fetch(`http://${LOOPBACK}:${webPort}/${path}`).catch(() => undefined);
  const isReady = async (): Promise<boolean> => {
    const state = await (await ask("jmx?qry=Hadoop:service=NameNode,name=FSNamesystemState"))?.text();
    return /"NumLiveDataNodes" : 1/.test(state ?? "") && /"FSState" : "Operational"/.test(state ?? "");
  };
  try {
    await Promise.all(servers.map((it) => it.until(isReady)));
  } catch (error) {
    await stop();
    throw error;
  }
  return { url, webPort, stop };
}
