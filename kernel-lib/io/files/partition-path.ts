/** One `key=value` folder. */
export type Partition = readonly [key: string, value: string | null];

const NULL_VALUE = "__HIVE_DEFAULT_PARTITION__";

const encode = (text: string): string =>
  text.replace(
    /[^ -~\u0080-\uffff]|["#%'*/:=?\\{[\]^<>|]/g,
    (it) => `%${it.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
  );
const decode = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));

/** The folder's name, escaped as Spark does so that no value can reach outside it. An empty string counts as null. */
export function partitionFolder([key, value]: Partition): string {
  return `${encode(key)}=${value ? encode(value) : NULL_VALUE}`;
}

export function partitionOf(folder: string): Partition | undefined {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
  return key === undefined ? undefined : [decode(key), value === NULL_VALUE ? null : decode(value)];
}
