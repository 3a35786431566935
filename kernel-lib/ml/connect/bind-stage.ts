import type { DataFrame } from "../../api/data-frame.js";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import { ArrayType, BOOLEAN, type DataType, DOUBLE, INTEGER, LONG, STRING, VECTOR } from "../../core/plan/data-type.js";
import type { LiteralValue } from "../../core/plan/expression.js";
import { expressionMessage, literalMessage } from "../../engines/connect/expression-message.js";
import { aliasMessage, type Message } from "../../engines/connect/message.js";
import { typeMessage } from "../../engines/connect/type-message.js";
import { columnSyntax } from "../../frame/column/column.js";
import { resolveExpression } from "../../query/analysis/resolve-expression.js";
import { type Input, inputOf } from "../data/stage-columns.js";
import { type ColumnRole, isOutputRole, type Param } from "../params/param-spec.js";
import type { Params } from "../params/params.js";
import { sparkClassOf } from "../saving/saved-stage.js";

export type OperatorType = "ESTIMATOR" | "TRANSFORMER" | "MODEL" | "EVALUATOR";

/** Stages that hold other stages never run as one command, so that kind has no type. */
const TYPES: Record<Exclude<Param["kind"], "stages">, DataType> = {
  text: STRING,
  texts: new ArrayType(STRING),
  flag: BOOLEAN,
  int: INTEGER,
  ints: new ArrayType(INTEGER),
  long: LONG,
  double: DOUBLE,
  doubles: new ArrayType(DOUBLE),
  doubleLists: new ArrayType(new ArrayType(DOUBLE)),
  vector: VECTOR,
};

/** A dot or a backtick, or a name such as the engine gives to its own columns on the cluster. */
const UNSAFE_NAME = /[.`]|^_k\d+$/;

/** A stage and a DataFrame, as the cluster's ML commands take them. */
export interface Binding {
  readonly params: Message;
  /** The columns that the stage reads, under the names that `params` has for them. */
  readonly inputs: Message[];
  /** What `params` calls a column. Spark's stages trip over a dot or a backtick, so such a name is replaced. */
  nameOf(column: string): string;
}

export const operatorOf = (stage: Params, type: OperatorType): Message => ({
  name: sparkClassOf(stage.definition),
  uid: stage.uid,
  type: `OPERATOR_TYPE_${type}`,
});

export function bindStage(stage: Params, df: DataFrame, type: OperatorType): Binding {
  const replaced: string[] = [];
  const nameOf = (column: string): string => {
    if (!UNSAFE_NAME.test(column)) return column;
    if (!replaced.includes(column)) replaced.push(column);
    return `_column${replaced.indexOf(column)}`;
  };

  const inputs = new Map<string, Message>();
  const bindColumn = (column: string, role: ColumnRole): string => {
    const name = nameOf(column);
    if (column === "" || (type !== "EVALUATOR" && isOutputRole(role))) return name;
    // A model's parameters also name the label that it was fitted on, and an evaluator's a probability that it may not read.
    const input = findInput(stage, df, column, type === "MODEL" || role === "probability");
    if (input) inputs.set(name.toLowerCase(), inputMessage(df, input, name));
    return name;
  };
  const bindValue = (value: unknown, { columnRole }: Param): unknown => {
    if (!columnRole) return value;
    if (Array.isArray(value)) return value.map((column) => bindColumn(column, columnRole));
    return bindColumn(value as string, columnRole);
  };

  const params: Record<string, Message> = {};
  for (const [name, value] of valuesToSend(stage)) {
    const param = stage.definition.params[name];
    params[name] = paramMessage(bindValue(value, param), TYPES[param.kind as keyof typeof TYPES]);
  }
  return { params: { params }, inputs: [...inputs.values()], nameOf };
}

/** Spark has the same defaults, except for a seed and for the names of columns that it makes up. */
function valuesToSend(stage: Params): Map<string, unknown> {
  const { params } = stage.definition;
  const { given, defaults } = stage.paramMaps;
  // Spark refuses `outputCol` beside `outputCols`.
  const listedRoles = [...given.keys()]
    .filter((name) => params[name].kind === "texts")
    .map((name) => params[name].columnRole);
  const needsDefault = ({ isSeed, columnRole }: Param): boolean =>
    isSeed || (columnRole !== undefined && !listedRoles.includes(columnRole));
  const needed = [...defaults].filter(([name]) => stage.hasParam(name) && needsDefault(params[name]));
  return new Map([...needed, ...given].filter(([name, value]) => !params[name].isNotInSpark?.(value)));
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
    if (isOptional && error instanceof KindlabError) return undefined;
    throw error;
  }
}

function paramMessage(value: unknown, type: DataType): Message {
  if (type.kind === "vector") {
    // Spark's struct for a vector: its type, which is 1 for dense, then a sparse one's size and indices, then its values.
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
