import { isJsonObject, type Json, NumberText } from "../../core/json/parse-json.js";
import { formatDouble } from "../../core/values/format-double.js";
import type { Definition } from "../params/definition.js";
import type { Param } from "../params/param-spec.js";
import { type Savable, type SavedContent, sparkClassOf } from "./saved-stage.js";

/** Spark picks a reader by this, so it names the version whose layout is written. */
const SPARK_VERSION = "4.3.0";

export const OWN_PARAMS = "kindlabParamMap";

const DOUBLE_KINDS: readonly Param["kind"][] = ["double", "doubles", "doubleLists"];

/** How Spark spells the doubles that JSON lacks. */
const NOT_FINITE: Record<string, number> = {
  NaN: Number.NaN,
  Inf: Number.POSITIVE_INFINITY,
  "-Inf": Number.NEGATIVE_INFINITY,
};

/** Spark refuses `1` where it wants a double, and JSON.stringify cannot write `1.0` or a long. */
export function paramJson(value: unknown, kind: Param["kind"]): string {
  if (kind === "vector") return `{"type":1,"values":${paramJson(value, "doubles")}}`;
  if (kind === "doubleLists") return `[${(value as number[][]).map((item) => paramJson(item, "doubles"))}]`;
  if (kind === "doubles") return `[${(value as number[]).map((item) => paramJson(item, "double"))}]`;
  if (kind === "double") return doubleJson(value as number);
  return kind === "long" ? String(value) : JSON.stringify(value);
}

function doubleJson(value: number): string {
  if (Number.isFinite(value)) return formatDouble(value);
  return JSON.stringify(Object.keys(NOT_FINITE).find((text) => Object.is(NOT_FINITE[text], value)));
}

const member = (name: string, json: string): string => `${JSON.stringify(name)}:${json}`;
const objectJson = (members: readonly string[]): string => `{${members.join(",")}}`;

function plainMembers(values: object): string[] {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined);
  return entries.map(([name, value]) => member(name, JSON.stringify(value)));
}

/** The values of Spark's parameters, and of those that only kindlab has. Stages are saved in folders instead. */
function paramMembers(
  values: ReadonlyMap<string, unknown>,
  { params }: Definition,
): { spark: string[]; own: string[] } {
  const spark: string[] = [];
  const own: string[] = [];
  for (const [name, value] of values) {
    const param: Param | undefined = params[name];
    if (!param || param.kind === "stages") continue;
    const members = param.isNotInSpark?.(value) ? own : spark;
    members.push(member(name, paramJson(value, param.kind)));
  }
  return { spark, own };
}

/** The one line of JSON that describes a stage. */
export function metadataLine(stage: Savable, { fields, params, stages }: SavedContent = {}): string {
  const { definition, uid, paramMaps } = stage;
  const given = paramMembers(paramMaps.given, definition);
  const defaults = paramMembers(paramMaps.defaults, definition);
  const extra = plainMembers({ ...params, stageUids: stages?.map((it) => it.uid) });
  const members = [
    ...plainMembers({
      class: sparkClassOf(definition),
      timestamp: Date.now(),
      sparkVersion: SPARK_VERSION,
      uid,
      ...fields,
    }),
    member("paramMap", objectJson([...given.spark, ...extra])),
    member("defaultParamMap", objectJson(defaults.spark)),
  ];
  // Spark refuses a parameter that it does not know, but passes over a field.
  if (given.own.length > 0) members.push(member(OWN_PARAMS, objectJson(given.own)));
  return objectJson(members);
}

/** The values in a saved parameter map. Those that this class does not have are passed over. */
export function paramValues(saved: Json | undefined, { params }: Definition): Map<string, unknown> {
  const convert = (value: Json, kind: Param["kind"]): unknown => {
    if (Array.isArray(value)) return value.map((item) => convert(item, kind));
    if (kind === "vector" && isJsonObject(value)) return convert(value.values, "doubles");
    if (value instanceof NumberText) return kind === "long" ? BigInt(value.text) : Number(value.text);
    if (DOUBLE_KINDS.includes(kind) && typeof value === "string") return NOT_FINITE[value] ?? value;
    return value;
  };
  const entries = Object.entries(isJsonObject(saved) ? saved : {}).filter(
    ([name]) => Object.hasOwn(params, name) && params[name].kind !== "stages",
  );
  return new Map(entries.map(([name, value]) => [name, convert(value, params[name].kind)]));
}
