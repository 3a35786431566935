import type { Vector } from "../../../core/values/vector.js";
import { type Details, figure } from "../../params/describe-stage.js";

/** Those of a full tree of depth 2. */
const MAX_RULE_LINES = 10;

/** The features that a tree or an ensemble leans on, the most important first. */
export function importanceDetails(names: readonly string[], importances: Vector): Details {
  const ranked = importances
    .toArray()
    .map((share, i) => ({ name: names[i], share }))
    .sort((a, b) => b.share - a.share);
  return { featureImportances: ranked.map(({ name, share }) => `${name}=${figure(share)}`) };
}

/** How many trees an ensemble has, and how large they are. */
export function ensembleDetails(trees: readonly { depth: number }[], nodeCount: number): Details {
  const deepest = trees.reduce((most, { depth }) => Math.max(most, depth), 0);
  return { trees: [String(trees.length), `depth up to ${deepest}`, `${nodeCount} nodes in all`] };
}

/** A small tree's rules, under its features' names. A larger one's would not be brief. */
export function ruleDetails(names: readonly string[], debugString: string): Details {
  const rules = debugString.trimEnd().split("\n").slice(1);
  if (rules.length > MAX_RULE_LINES) return { rules: ["see toDebugString"] };
  const readable = (rule: string): string =>
    rule
      .slice(2)
      .replace(/-?\d+\.\d+(E-?\d+)?/g, (number) => figure(Number(number)))
      .replace(/feature (\d+)/, (_, index) => names[index]);
  return { rules: { lines: rules.map(readable) } };
}
