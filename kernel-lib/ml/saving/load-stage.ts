import { KindlabError } from "../../core/errors/kindlab-error.js";
import { isJsonObject, type Json, jsonText, parseJson } from "../../core/json/parse-json.js";
import { listFiles } from "../../io/tables/list-files.js";
import type { Definition } from "../params/definition.js";
import { OWN_PARAMS, paramValues } from "./metadata.js";
import { inside, isOnCluster, readLine, readTable, unlessAbsent } from "./model-folder.js";
import { type LoadableClass, type Savable, type SavedStage, sparkClassOf, stageFolder } from "./saved-stage.js";

/** Before it, trees and indexers were saved in other layouts. */
const OLDEST_SPARK = 3;

/** The errors that do not mean that the saved files are damaged, or that say so already. */
const NOT_DAMAGE = /^(SAVED_MODEL|UNSUPPORTED_FEATURE|INTERRUPTED|CLUSTER_UN|HDFS_)/;

const classes = new Map<string, LoadableClass>();

/** Makes classes loadable, as themselves and inside a pipeline. */
export function registerStages(stages: readonly object[]): void {
  for (const stage of stages as LoadableClass[]) classes.set(sparkClassOf(stage.definition), stage);
}

/** Loads the stage in a folder. With `expected`, it must be of that class. */
export async function loadStage(given: string, expected?: Definition): Promise<Savable> {
  // It gives the usual error for a missing path, and undoes an overwrite that was cut short.
  if (!isOnCluster(given)) await listFiles(given);
  const folder = inside(given);
  const metadata = await readMetadata(folder, expected);
  const sparkClass = String(metadata.class);
  const name = sparkClass.slice(sparkClass.lastIndexOf(".") + 1);
  const Class = classes.get(sparkClass);
  if (!Class) {
    throw new KindlabError(
      "UNSUPPORTED_FEATURE",
      `${folder} holds a ${sparkClass}, which is not supported.\nSave the pipeline without that stage, or use it in Spark.`,
    );
  }
  if (expected && sparkClass !== sparkClassOf(expected)) {
    throw new KindlabError(
      "SAVED_MODEL_MISMATCH",
      `${folder} holds a ${name}, not a ${expected.name}.\nLoad it with ${name}.load.`,
    );
  }
  if (Number.parseInt(String(metadata.sparkVersion), 10) < OLDEST_SPARK) {
    throw new KindlabError(
      "UNSUPPORTED_FEATURE",
      `The ${name} in ${folder} is from Spark ${metadata.sparkVersion}.\nLoad and save it again in Spark ${OLDEST_SPARK} or later.`,
    );
  }

  try {
    return await restoreStage(Class, folder, metadata);
  } catch (error) {
    if (!(error instanceof KindlabError)) throw damaged(folder, name, `its data is not what a ${name} saves.`);
    if (NOT_DAMAGE.test(error.condition)) throw error;
    throw damaged(folder, name, error.detail.split("\n")[0]);
  }
}

async function restoreStage(Class: LoadableClass, folder: string, metadata: Record<string, Json>): Promise<Savable> {
  const saved = savedStage(folder, metadata);
  const stage = new Class((await Class.restore?.(saved)) as never);
  stage.setParams((await Class.restoreParams?.(saved)) ?? {});
  const { definition } = Class;
  const given = new Map([
    ...paramValues(metadata.paramMap, definition),
    ...paramValues(metadata[OWN_PARAMS], definition),
  ]);
  return stage.adopt(String(metadata.uid), given, paramValues(metadata.defaultParamMap, definition));
}

function damaged(folder: string, name: string, reason: string): KindlabError {
  return new KindlabError(
    "SAVED_MODEL_DAMAGED",
    `The ${name} in ${folder} cannot be loaded: ${reason}\nCopy the whole folder again, or fit and save it anew.`,
  );
}

async function readMetadata(folder: string, expected: Definition | undefined): Promise<Record<string, Json>> {
  const name = expected?.name ?? "stage";
  const line = await unlessAbsent(readLine(inside(folder, "metadata")).then((text) => text ?? ""));
  if (line === undefined) {
    throw new KindlabError(
      "SAVED_MODEL_MISSING",
      `${folder} is not a saved ${name}: it has no metadata folder.\nGive the folder that save() made.`,
    );
  }
  const metadata = parseJson(line);
  if (isJsonObject(metadata) && typeof metadata.class === "string" && typeof metadata.uid === "string") return metadata;
  throw damaged(folder, name, "its metadata is empty, or is not Spark's.");
}

function savedStage(folder: string, metadata: Record<string, Json>): SavedStage {
  return {
    metadata,
    numbers: (name) => (metadata[name] as Json[]).map((it) => Number(jsonText(it))),
    part: (name) => loadStage(inside(folder, name)),
    field(name) {
      if (Number.isInteger(metadata[name])) return metadata[name] as number;
      throw new KindlabError("INVALID_ARGUMENT", `its metadata has no ${name}.`);
    },
    table: (name) => readTable(inside(folder, name)),
    async stages() {
      const uids = (metadata.paramMap as Record<string, string[]>).stageUids;
      const stages: Savable[] = [];
      for (const [i, uid] of uids.entries()) {
        stages.push(await loadStage(inside(folder, "stages", stageFolder(i, uids.length, uid))));
      }
      return stages;
    },
  };
}
