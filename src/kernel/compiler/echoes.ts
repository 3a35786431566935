import { isBinary, nodeAt } from "./expressions.js";
import type { Problem } from "./problem.js";
import ts from "./typescript.cjs";

/**
 * TypeScript's errors, less those that only echo a misuse: `col > 1` also makes it say that a boolean is no Column. In a
 * misuse's statement, only an unknown name, or what can be mended along with the misuse, is worth the telling.
 */
export function withoutEchoes(file: ts.SourceFile, errors: readonly Problem[], misuses: readonly Problem[]): Problem[] {
  const statements = misuses.map(({ start, end }) => ts.findAncestor(nodeAt(file, start, end), ts.isStatement) ?? file);
  const edits = misuses.flatMap((misuse) => misuse.edits ?? []);
  return errors.filter(({ start, end, message, edits: own = [] }) => {
    if (!statements.some((statement) => statement.pos <= start && start < statement.end)) return true;
    const isMended = edits.some((edit) => edit.start < end && start < edit.end);
    const isRepeat = misuses.some((misuse) => misuse.start === start && misuse.message === message);
    if (isMended || isRepeat || isKeywordOrTarget(nodeAt(file, start, end))) return false;
    return own.length > 0 || message.startsWith("Cannot find name");
  });
}

/** The `header` of `header=True`, or the `a` of `a, b = pair`. */
function isKeywordOrTarget(node: ts.Node): boolean {
  const { parent } = node;
  if (isBinary(parent, "=")) return parent.left === node && !ts.isExpressionStatement(parent.parent);
  return isBinary(parent, ",") && ts.isExpressionStatement(ts.findAncestor(parent, (it) => !isBinary(it, ",")) ?? node);
}
