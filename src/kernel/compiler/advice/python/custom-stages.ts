import { type Problem, problemAt } from "../../problems/problem.js";
import ts from "../../typescript.cjs";

const HOW_TO_WRITE =
  "A stage of your own is written as `class Clip extends Transformer.withParams(HasInputCol, HasOutputCol, " +
  "{ limit: param.double(100) }) { _transform(df: DataFrame) {…} }`.";
const CANNOT_SAVE = "A stage of your own cannot be saved.";

/** Advice on the names with which PySpark's users write a stage. */
export const CUSTOM_STAGE_ADVICE: Record<string, string> = {
  Param: HOW_TO_WRITE,
  Params: HOW_TO_WRITE,
  TypeConverters: HOW_TO_WRITE,
  keyword_only: HOW_TO_WRITE,
  DefaultParamsReadable: CANNOT_SAVE,
  DefaultParamsWritable: CANNOT_SAVE,
};

/** `class Clip extends Transformer, HasInputCol`, with its mixins listed as in Python. */
export function stageWithMixins(node: ts.Node, problem: Problem): Problem | undefined {
  const firstBase = ts.findAncestor(node, ts.isHeritageClause)?.types[0].expression.getText() ?? "";
  if (!/\b(Transformer|Estimator|Model|Evaluator)$/.test(firstBase)) return undefined;
  return problemAt(node, `${problem.message} ${HOW_TO_WRITE}`);
}
