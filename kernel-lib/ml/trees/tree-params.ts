import type { Choice } from "../core/param-spec.js";
import { type Param, type ParamSpec, param } from "../core/param-spec.js";
import { SUPERVISED, type SupervisedParams } from "../core/shared-params.js";
import { MAX_BINS } from "./binning.js";

export interface TreeParams extends SupervisedParams {
  /** The most splits from the root to a leaf: 5 unless given. */
  maxDepth: number;
  /** Into how many ranges each feature is cut: 32 unless given. It must cover the largest number of categories. */
  maxBins: number;
  /** The fewest rows that a leaf may have: 1 unless given. */
  minInstancesPerNode: number;
  /** The smallest share of all weight that a leaf may have. */
  minWeightFractionPerNode: number;
  /** The least that a split must lower the variance. */
  minInfoGain: number;
  /** The same seed gives the same model, on any number of threads. */
  seed: number | bigint;
  /** "variance", the only one. */
  impurity: Choice<"variance">;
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
  leafCol: { ...param.choice(""), expects: "empty, since leaf indices are not supported" },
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

const SUBSETS: Record<string, (features: number, trees: number) => number> = {
  auto: (features, trees) => (trees === 1 ? features : Math.ceil(features / 3)),
  all: (features) => features,
  onethird: (features) => Math.ceil(features / 3),
  sqrt: (features) => Math.ceil(Math.sqrt(features)),
  log2: (features) => Math.max(1, Math.ceil(Math.log2(features))),
};

export function featuresPerNode(strategy: string, features: number, trees: number): number {
  if (Object.hasOwn(SUBSETS, strategy)) return SUBSETS[strategy](features, trees);
  return /^\d+$/.test(strategy) ? Math.min(Number(strategy), features) : Math.ceil(Number(strategy) * features);
}

export function ensembleParams(strategy: string): ParamSpec<EnsembleParams> {
  const featureSubsetStrategy: Param<string> = {
    kind: "text",
    fallback: strategy,
    expects: `${Object.keys(SUBSETS).join(", ")}, a count, or a share of up to 1.0`,
    accept(value) {
      const text = String(value).toLowerCase();
      return Object.hasOwn(SUBSETS, text) || /^[1-9]\d*$/.test(text) || (Number(text) > 0 && Number(text) <= 1)
        ? text
        : undefined;
    },
  };
  return { ...TREE, subsamplingRate: param.share(1), featureSubsetStrategy };
}
