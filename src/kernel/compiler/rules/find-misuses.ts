import type { Types } from "../ast/types.js";
import type { Problem } from "../problems/problem.js";
import type ts from "../typescript.cjs";
import { columnAsValue } from "./column-as-value.js";
import { ColumnMisuses } from "./column-misuses.js";
import { badIndex } from "./indexing.js";
import { lostBackslashes } from "./lost-backslashes.js";
import { nameAsColumn } from "./names-as-columns.js";
import { pythonForm } from "./python-forms.js";
import { unfinishedValues } from "./unfinished-values.js";

/** The mistakes that TypeScript lets through or explains badly, and that would give a wrong answer in silence. */
export function findMisuses(types: Types, nodes: readonly ts.Node[]): Problem[] {
  const others = nodes.flatMap((node) => [
    columnAsValue(types, node),
    nameAsColumn(types, node),
    badIndex(types, node),
    pythonForm(types, node),
    ...unfinishedValues(types, node),
    ...lostBackslashes(node),
  ]);
  return [...new ColumnMisuses(types, nodes).problems(), ...others.filter((problem) => problem !== undefined)];
}
