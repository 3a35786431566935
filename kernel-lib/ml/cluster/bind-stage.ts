import type { DataFrame } from "../../api/data-frame.js";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import { ArrayType, BOOLEAN, type DataType, DOUBLE, INTEGER, LONG, STRING, VECTOR } from "../../core/plan/data-type.js";
import type { LiteralValue } from "../../core/plan/expression.js";
import { expressionMessage, literalMessage } from "../../engines/connect/expression-message.js";
import { aliasMessage, type Message } from "../../engines/connect/message.js";
import { typeMessage } from "../../engines/connect/type-message.js";
import { columnSyntax } from "../../frame/column/column.js";
import { resolveExpression } from "../../query/analysis/resolve-expression.js";
import type { Param } from "../core/param-spec.js";
import type { Params } from "../core/params.js";
import { type Input, inputOf } from "../data/stage-columns.js";
import { sparkClassOf } from "../saving/saved-stage.js";

export type Role = "ESTIMATOR" | "TRANSFORMER" | "MODEL" | "EVALUATOR";

const OUTPUTS = /^(outputCols?|predictionCol|rawPredictionCol|probabilityCol)$/;

const TYPES: Partial<Record<Param["kind"], DataType>> = {
  ...{ text: STRING, flag: BOOLEAN, int: INTEGER, long: LONG, double: DOUBLE },
  ...{ texts: new ArrayType(STRING), doubles: new ArrayType(DOUBLE), ints: new ArrayType(INTEGER) },
  ...{ doubleLists: new ArrayType(new ArrayType(DOUBLE)), vector: VECTOR },
};

/** A stage and a DataFrame, as the cluster's ML commands take them. */
export interface Binding {
  readonly params: Message;
  /** The columns that the stage reads, under the names that `params` has for them. */
  readonly inputs: Message[];
  /** What `params` calls a column. Spark's stages trip over a dot or a backtick, so such a name is replaced. */
  nameOf(column: string): string;
}

export const operatorOf = (stage: Params, role: Role): Message => ({
  name: sparkClassOf(stage.definition),
  uid: stage.uid,
  type: `OPERATOR_TYPE_${role}`,
});

export function bindStage(stage: Params, df: DataFrame, role: Role): Binding {
  const odd = [] as string[];
  const inputs = new Map<string, Message>();
  const nameOf = (column: string): string => {
    if (!/[.`]|^_k\d+$/.test(column)) return column;
    if (!odd.includes(column)) odd.push(column);
    return `_column${odd.indexOf(column)}`;
  };
  const bind = (param: string, column: string): string => {
    if (column !== "" && (role === "EVALUATOR" || !OUTPUTS.test(param))) {
      const input = findInput(stage, df, column, role === "MODEL" || param === "probabilityCol");
      if (input) inputs.set(nameOf(column).toLowerCase(), inputMessage(df, input, nameOf(column)));
    }
    return nameOf(column);
  };

  const { given, defaults } = stage.paramMaps;
  // Spark has the same defaults, except for a seed and for the names of columns that it makes up.
  const isNeeded = (name: string): boolean => name === "seed" || (/Col$/.test(name) && !given.has(`${name}s`));
  const values = [...[...defaults].filter(([name]) => isNeeded(name)), ...given].filter(
    ([name, value]) => stage.hasParam(name) && !stage.definition.params[name].isOwn?.(value),
  );
  const params = [...new Map(values)].map(([name, value]) => {
    const bound = /Cols$/.test(name)
      ? (value as string[]).map((it) => bind(name, it))
      : /Col$/.test(name)
        ? bind(name, value as string)
        : value;
    return [name, paramMessage(bound, TYPES[stage.definition.params[name].kind] as DataType)];
  });
  return { params: { params: Object.fromEntries(params) }, inputs: [...inputs.values()], nameOf };
}

export function inputMessage(df: DataFrame, { column, metadata }: Input, alias: string): Message {
  return aliasMessage(
    expressionMessage(resolveExpression(columnSyntax(column), df.scope)),
    alias,
    "ml_attr" in metadata ? metadata : undefined,
  );
}

function findInput(stage: Params, df: DataFrame, name: string, isOptional: boolean): Input | undefined {
  try {
    return inputOf(stage, df, name);
  } catch (error) {
    // A model's parameters also name the label that it was fitted on, and an evaluator's a probability that it may not read.
    if (isOptional && error instanceof KindlabError) return undefined;
    throw error;
  }
}

function paramMessage(value: unknown, type: DataType): Message {
  if (type.kind === "vector") {
    const parts = [
      { byte: 1 },
      { null: { null: {} } },
      { null: { null: {} } },
      { specializedArray: { doubles: { values: value } } },
    ];
    return { struct: { structType: typeMessage(type), elements: parts } };
  }
  if (type.kind !== "array") return literalMessage({ value: value as LiteralValue, type });
  const elements = (value as unknown[]).map((item) => paramMessage(item, type.elementType));
  return { array: { elementType: typeMessage(type.elementType), elements } };
}
