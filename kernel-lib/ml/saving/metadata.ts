import { isJsonObject, type Json, NumberText } from "../../core/json/parse-json.js";
import { formatDouble } from "../../core/values/format-double.js";
import type { Param } from "../core/param-spec.js";
import type { Definition } from "../core/params.js";
import { type Savable, type SavedContent, sparkClassOf } from "./saved-stage.js";

/** Spark picks a reader by this, so it names the version whose layout is written. */
const SPARK_VERSION = "4.3.0";

export const OWN_PARAMS = "kindlabParamMap";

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
  if (kind === "double")
    return Number.isFinite(value) ? formatDouble(value as number) : `"${String(value).replace("inity", "")}"`;
  return kind === "long" ? String(value) : JSON.stringify(value);
}

/** The one line of JSON that describes a stage. */
export function metadataLine(stage: Savable, { fields, params, stages }: SavedContent = {}): string {
  const { definition, uid, paramMaps } = stage;
  const membersOf = (values: ReadonlyMap<string, unknown>, areOwn: boolean): string[] =>
    [...values].flatMap(([name, value]) => {
      const { kind = "stages", isOwn = undefined } = definition.params[name] ?? {};
      return kind !== "stages" && Boolean(isOwn?.(value)) === areOwn ? `"${name}":${paramJson(value, kind)}` : [];
    });
  const head = JSON.stringify({
    class: sparkClassOf(definition),
    timestamp: Date.now(),
    sparkVersion: SPARK_VERSION,
    uid,
    ...fields,
  });
  const extra = Object.entries({ ...params, ...(stages && { stageUids: stages.map((it) => it.uid) }) });
  const given = [
    ...membersOf(paramMaps.given, false),
    ...extra.map(([name, value]) => `"${name}":${JSON.stringify(value)}`),
  ];
  // Spark refuses a parameter that it does not know, but passes over a field.
  const own = membersOf(paramMaps.given, true);
  return `${head.slice(0, -1)},"paramMap":{${given}},"defaultParamMap":{${membersOf(paramMaps.defaults, false)}}${own.length ? `,"${OWN_PARAMS}":{${own}}` : ""}}`;
}

/** The values in a saved parameter map. Those that this class does not have are passed over. */
export function paramValues(saved: Json | undefined, { params }: Definition): Map<string, unknown> {
  const convert = (value: Json, kind: Param["kind"]): unknown => {
    if (Array.isArray(value)) return value.map((item) => convert(item, kind));
    if (kind === "vector" && isJsonObject(value)) return convert(value.values, "doubles");
    if (value instanceof NumberText) return kind === "long" ? BigInt(value.text) : Number(value.text);
    return kind.startsWith("double") && typeof value === "string" ? (NOT_FINITE[value] ?? value) : value;
  };
  const entries = Object.entries(isJsonObject(saved) ? saved : {}).filter(
    ([name]) => Object.hasOwn(params, name) && params[name].kind !== "stages",
  );
  return new Map(entries.map(([name, value]) => [name, convert(value, params[name].kind)]));
}
