import { host } from "../../host/index.js";
import { exists } from "../files/existing-path.js";

/** A setting in Hadoop's files in HADOOP_CONF_DIR. As in Hadoop, the last value wins, and hdfs-site.xml comes last. */
export function siteSetting(name: string): string | undefined {
  const folder = host.process.variable("HADOOP_CONF_DIR");
  if (!folder) return undefined;
  const properties = ["core-site.xml", "hdfs-site.xml"].flatMap((file) => propertiesIn(host.paths.join(folder, file)));
  const property = properties.findLast((it) => /<name>\s*(.*?)\s*</s.exec(it)?.[1] === name);
  return /<value>\s*(.*?)\s*</s.exec(property ?? "")?.[1];
}

function propertiesIn(path: string): string[] {
  if (!exists(path)) return [];
  return host.files
    .readText(path)
    .replace(/<!--.*?-->/gs, "")
    .split("</property>");
}
