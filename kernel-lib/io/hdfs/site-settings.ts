import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** A setting in Hadoop's files in HADOOP_CONF_DIR. As in Hadoop, the last value wins, and hdfs-site.xml comes last. */
export function siteSetting(name: string): string | undefined {
  const folder = process.env.HADOOP_CONF_DIR;
  if (!folder) return undefined;
  const properties = ["core-site.xml", "hdfs-site.xml"].flatMap((file) => propertiesIn(join(folder, file)));
  const property = properties.findLast((it) => /<name>\s*(.*?)\s*</s.exec(it)?.[1] === name);
  return /<value>\s*(.*?)\s*</s.exec(property ?? "")?.[1];
}

function propertiesIn(path: string): string[] {
  if (!existsSync(path)) return [];
  return readFileSync(path, "utf8")
    .replace(/<!--.*?-->/gs, "")
    .split("</property>");
}
