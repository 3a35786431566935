import { MAX_BINS } from "../../algorithms/trees/binning.js";
import { type Choice, type Param, type ParamSpec, param } from "../../params/param-spec.js";
import { SUPERVISED, type SupervisedParams } from "../../params/shared-params.js";

export interface TreeParams extends SupervisedParams {
  /** The most splits from the root to a leaf: 5 unless given. */
  maxDepth: number;
  /** Into how many ranges each feature is cut: 32 unless given. It must cover the largest number of categories. */
  maxBins: number;
  /** The fewest rows that a leaf may have: 1 unless given. */
  minInstancesPerNode: number;
  /** The smallest share of all weight that a leaf may have. */
  minWeightFractionPerNode: number;
  /** The least that a split must lower the impurity. */
  minInfoGain: number;
  /** The same seed gives the same model, on any number of threads. */
  seed: number | bigint;
  /** For an amount, "variance" is the only one. */
  impurity: Choice<"variance" | "gini" | "entropy">;
  /** Not supported: it must stay empty. */
  leafCol: string;
  /** This and the rest only tune a cluster. They are accepted, and change nothing. */
  maxMemoryInMB: number;
  cacheNodeIds: boolean;
  checkpointInterval: number;
}

export const TREE: ParamSpec<TreeParams> = {
  ...SUPERVISED,
  maxDepth: param.int(5, 0, 30),
  maxBins: param.int(32, 2, MAX_BINS),
  minInstancesPerNode: param.int(1, 1),
  minWeightFractionPerNode: param.double(0, 0, 0.5),
  minInfoGain: param.double(0, 0),
  seed: param.seed(),
  impurity: param.choice("variance"),
  leafCol: { ...param.choice(""), columnRole: "output", expects: "empty, since leaf indices are not supported" },
  maxMemoryInMB: param.int(256, 0),
  cacheNodeIds: param.flag(false),
  checkpointInterval: param.int(10, -1),
};

export interface EnsembleParams extends TreeParams {
  /** The share of the rows that each tree learns from: 1 unless given. */
  subsamplingRate: number;
  /** How many features each node chooses from: "auto", "all", "onethird", "sqrt", "log2", a count, or a share such as "0.5". */
  featureSubsetStrategy: string;
}

const SUBSETS: Record<string, (features: number) => number> = {
  all: (features) => features,
  onethird: (features) => Math.ceil(features / 3),
  sqrt: (features) => Math.ceil(Math.sqrt(features)),
  log2: (features) => Math.max(1, Math.ceil(Math.log2(features))),
};

const WHOLE_NUMBER = /^\d+$/;

function autoStrategy(trees: number, hasClasses: boolean): string {
  if (trees === 1) return "all";
  return hasClasses ? "sqrt" : "onethird";
}

export function featuresPerNode(given: string, features: number, trees: number, hasClasses: boolean): number {
  const strategy = given === "auto" ? autoStrategy(trees, hasClasses) : given;
  if (Object.hasOwn(SUBSETS, strategy)) return SUBSETS[strategy](features);
  if (WHOLE_NUMBER.test(strategy)) return Math.min(Number(strategy), features);
  return Math.ceil(Number(strategy) * features);
}

function ensembleParams(strategy: string): ParamSpec<EnsembleParams> {
  const featureSubsetStrategy: Param<string> = {
    kind: "text",
    fallback: strategy,
    expects: `auto, ${Object.keys(SUBSETS).join(", ")}, a count, or a share of up to 1.0`,
    accept(value) {
      const text = String(value).toLowerCase();
      const isNamed = text === "auto" || Object.hasOwn(SUBSETS, text);
      const isCount = /^[1-9]\d*$/.test(text);
      const isShare = Number(text) > 0 && Number(text) <= 1;
      return isNamed || isCount || isShare ? text : undefined;
    },
  };
  return { ...TREE, subsamplingRate: param.share(1), featureSubsetStrategy };
}

export interface ForestParams extends EnsembleParams {
  /** How many trees to average: 20 unless given. */
  numTrees: number;
  /** Whether each tree draws its rows with replacement. True unless given. */
  bootstrap: boolean;
}

export const FOREST: ParamSpec<ForestParams> = {
  ...ensembleParams("auto"),
  numTrees: param.int(20, 1),
  bootstrap: param.flag(true),
};

export interface BoostingParams extends EnsembleParams {
  /** How many trees to add up: 20 unless given. */
  maxIter: number;
  /** How much each tree after the first counts: 0.1 unless given. */
  stepSize: number;
  /** Stopping early on validation rows is not supported, so fitting with this is refused. */
  validationIndicatorCol: string;
  validationTol: number;
}

export const BOOSTING: ParamSpec<BoostingParams> = {
  ...ensembleParams("all"),
  maxIter: param.int(20, 1),
  stepSize: param.share(0.1),
  validationIndicatorCol: param.column("input"),
  validationTol: param.double(0.01, 0),
};
