import { type Json, parseJson } from "../../../core/json/parse-json.js";
import { ParamHandle, ParamMap } from "../../params/param-map.js";
import type { Params } from "../../params/params.js";
import { paramJson, paramValues } from "../../saving/metadata.js";
import type { Savable, SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { type SearchParams, stagesIn } from "./search.js";

/** A tuner's estimator, evaluator and grid, as Spark saves them: each value of the grid is JSON inside JSON. */
export function savedSearch(tuner: Params<SearchParams>): Required<Pick<SavedContent, "parts" | "params">> {
  const estimator = tuner.getOrDefault("estimator") as unknown as Savable;
  const evaluator = tuner.getOrDefault("evaluator") as unknown as Savable;
  const stages = stagesIn(estimator);
  const estimatorParamMaps = tuner.getOrDefault("estimatorParamMaps").map((map) =>
    [...map].map(([{ parent, name }, value]) => {
      const kind = stages.find(({ uid }) => uid === parent)?.definition.params[name].kind ?? "stages";
      if (kind === "stages") {
        throw tuner.failure(
          "UNSUPPORTED_FEATURE",
          `cannot save a grid that varies ${name}. Save its bestModel instead.`,
        );
      }
      return { parent, name, value: paramJson(value, kind), isJson: "true" };
    }),
  );
  return { parts: { estimator, evaluator }, params: { estimatorParamMaps } };
}

export async function restoreSearch(saved: SavedStage): Promise<Partial<SearchParams>> {
  const estimator = await saved.part("estimator");
  const evaluator = await saved.part("evaluator");
  const stages = stagesIn(estimator);
  const { estimatorParamMaps } = saved.metadata.paramMap as Record<string, Record<string, string>[][]>;
  const entryOf = ({ parent, name, value }: Record<string, string>): [ParamHandle, unknown] => {
    const { definition } = stages.find(({ uid }) => uid === parent) as Savable;
    return [new ParamHandle(parent, name), paramValues({ [name]: parseJson(value) as Json }, definition).get(name)];
  };
  return {
    estimator,
    evaluator,
    estimatorParamMaps: estimatorParamMaps.map((map) => new ParamMap(map.map(entryOf))),
  } as unknown as SearchParams;
}
