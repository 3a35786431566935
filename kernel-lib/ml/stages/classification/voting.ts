import { classVotes, type Ensemble } from "../../algorithms/trees/tree-scorer.js";
import { sumOf } from "../../numerics/arrays.js";
import { type Choice, type ParamSpec, param } from "../../params/param-spec.js";
import { CLASS_COLUMNS, type ClassColumnParams, type ClassScorer } from "./classifier.js";

export interface ClassTreeParams extends ClassColumnParams {
  /** How a node's mix of classes is measured: "gini" (the default) or "entropy". */
  impurity: Choice<"gini" | "entropy">;
}

export const CLASS_TREE: ParamSpec<ClassTreeParams> = { ...CLASS_COLUMNS, impurity: param.choice("gini", "entropy") };

/** Scores each class by its weight in the leaves that a row reaches. */
export function voting(fitted: Ensemble, isEachTreeEqual: boolean): ClassScorer {
  const toProbabilities = (scores: Float64Array): void => {
    const total = sumOf(scores) || 1;
    for (let i = 0; i < scores.length; i++) scores[i] /= total;
  };
  return {
    size: fitted.featureCount,
    classCount: fitted.classCount,
    score: classVotes(fitted, isEachTreeEqual),
    toProbabilities,
  };
}
