import { formatDouble } from "../../../core/values/format-double.js";
import { nodeAt, type Tree } from "./tree.js";

/** A tree as Spark's `toDebugString` prints it. */
export function treeText(tree: Tree, indent: number, index = 0): string {
  const { feature, threshold, right, prediction } = nodeAt(tree, index);
  const margin = " ".repeat(indent);
  if (feature < 0) return `${margin}Predict: ${formatDouble(prediction)}\n`;
  const left = tree.categories.get(index)?.map(formatDouble);
  const holds = left ? `in {${left}}` : `<= ${formatDouble(threshold)}`;
  const fails = left ? `not in {${left}}` : `> ${formatDouble(threshold)}`;
  return (
    `${margin}If (feature ${feature} ${holds})\n${treeText(tree, indent + 1, index + 1)}` +
    `${margin}Else (feature ${feature} ${fails})\n${treeText(tree, indent + 1, right)}`
  );
}
