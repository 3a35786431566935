import { isBinary, nodeAt } from "../ast/expressions.js";
import ts from "../typescript.cjs";
import type { Problem } from "./problem.js";

/**
 * TypeScript's errors, less those that only follow from a misuse: `col > 1` also makes it say that a boolean is no Column.
 * In a misuse's statement, only an unknown name, or what can be fixed along with the misuse, is reported.
 */
export function withoutCascadingErrors(
  file: ts.SourceFile,
  errors: readonly Problem[],
  misuses: readonly Problem[],
): Problem[] {
  const statements = misuses.map(({ start, end }) => ts.findAncestor(nodeAt(file, start, end), ts.isStatement) ?? file);
  const edits = misuses.flatMap((misuse) => misuse.edits ?? []);
  return errors.filter(({ start, end, message, edits: own = [] }) => {
    if (!statements.some((statement) => statement.pos <= start && start < statement.end)) return true;
    const isFixed = edits.some((edit) => edit.start < end && start < edit.end);
    const isRepeat = misuses.some((misuse) => misuse.start === start && misuse.message === message);
    if (isFixed || isRepeat || isKeywordOrTarget(nodeAt(file, start, end))) return false;
    return own.length > 0 || message.startsWith("Cannot find name");
  });
}

/** The `header` of `header=True`, or the `a` of `a, b = pair`. */
function isKeywordOrTarget(node: ts.Node): boolean {
  const { parent } = node;
  if (isBinary(parent, "=")) return parent.left === node && !ts.isExpressionStatement(parent.parent);
  return isBinary(parent, ",") && ts.isExpressionStatement(ts.findAncestor(parent, (it) => !isBinary(it, ",")) ?? node);
}
