import { createRequire } from "node:module";
import type { Fact, Input } from "../../kernel-lib/runtime/display/provenance.js";
import type { KernelInfoReply } from "../protocol/content.js";
import type { Notebook } from "./notebook.js";

/** What a run's results depend on. It is kept in the notebook's metadata, under `kindlab.run`. */
export interface RunRecord {
  readonly inputs: readonly Input[];
  readonly parameters: Readonly<Record<string, string>>;
  readonly seeds: readonly string[];
  readonly versions: Readonly<Record<string, string>>;
  readonly engine?: string;
  /** The `PRESENTATION` of the version that ran it. Version 0.1 left it out. */
  readonly presentation?: number;
  /** The notebook's folder and the data folder, as seen from the executed copy, so that `verify` finds them. */
  readonly folder?: string;
  readonly data?: string;
}

export const VERSION: string = createRequire(import.meta.url)("../../../package.json").version;

/** Goes up with each release that shows the same values differently, so that `verify` then compares values alone. */
export const PRESENTATION = 3;

export function runRecordOf({ metadata }: Notebook): RunRecord | undefined {
  const record = metadata.kindlab?.run;
  return record && Array.isArray(record.inputs) ? record : undefined;
}

export function newRunRecord(
  facts: readonly Fact[],
  parameters: RunRecord["parameters"],
  kernel: KernelInfoReply | undefined,
): RunRecord {
  const distinct = <Item>(items: Item[]): Item[] => [
    ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
  ];
  const versions: Record<string, string> = { kindlab: VERSION, Node: process.versions.node };
  const languageVersion = kernel?.language_info?.version;
  if (typeof languageVersion === "string" && languageVersion !== "") versions.TypeScript = languageVersion;
  return {
    inputs: distinct(facts.flatMap((fact) => fact.input ?? [])),
    parameters,
    seeds: distinct(facts.flatMap((fact) => fact.seed ?? [])),
    versions,
    engine: facts.findLast((fact) => fact.engine)?.engine,
    presentation: PRESENTATION,
  };
}

/** The record as names and their values, for a report. */
export function recordLines({ inputs, parameters, seeds, versions, engine }: RunRecord): [string, string[]][] {
  const pairs = (values: object, mark: string): string[] => Object.entries(values).map((pair) => pair.join(mark));
  const lines: [string, string[]][] = [
    [
      "Inputs",
      inputs.map(({ name, bytes, sha256 }) =>
        sha256 ? `${name}, ${bytes?.toLocaleString("en-US")} bytes, SHA-256 ${sha256}` : `${name}, read by the cluster`,
      ),
    ],
    ["Parameters", pairs(parameters, " = ")],
    ["Seeds", seeds.length ? [seeds.join("; ")] : []],
    ["Engine", engine ? [engine] : []],
    ["Versions", [pairs(versions, " ").join(", ")]],
  ];
  return lines.filter(([, values]) => values.length > 0);
}
