import * as projection from "../../query/analysis/select.js";
import { type ColumnList, syntaxList } from "../column/column.js";
import { type Frame, withPlan } from "../frame.js";

export function select(frame: Frame, ...columns: ColumnList): Frame {
  return withPlan(frame, projection.select(frame.plan, syntaxList(columns), frame.sparkSession.settings));
}
