import type { Attribute } from "../../core/plan/attribute.js";
import { findName, unresolvedColumn } from "../../query/analysis/scope.js";
import { Column } from "../column/column.js";
import { type Frame, scopeOf } from "../frame.js";

/** The column with this whole name, in which a dot is only a dot. */
export function attributeOf(frame: Frame, name: string): Attribute {
  const match = findName([name], scopeOf(frame));
  if (!match) throw unresolvedColumn([name], frame.plan.output);
  return match.attribute;
}

/** A column that stands for exactly this attribute, whatever its name holds and however often it repeats. */
export function columnFor(frame: Frame, attribute: Attribute): Column {
  return new Column({ kind: "bound", attribute, origin: frame.plan });
}
