import type { DataFrame } from "../../api/data-frame.js";
import { idsOf } from "../../core/plan/attribute.js";
import type { ConnectEngine } from "../../engines/connect/connect-engine.js";
import {
  aliasMessage,
  columnMessage,
  columnsMessage,
  type Message,
  nameOnCluster,
  projectMessage,
  textMessage,
} from "../../engines/connect/message.js";
import { setClusterForm } from "../../engines/connect/placement.js";

import type { Input } from "../data/stage-columns.js";
import type { Params } from "../params/params.js";
import { bindStage, inputMessage, type OperatorType, operatorOf } from "./bind-stage.js";
import { ClusterModels, type FittedStage, literalValue } from "./cluster-models.js";

/** Reads an attribute of the model that the cluster has just fitted, such as `summary.r2`. */
export type FetchAttribute = <Value = number>(name: string) => Promise<Value>;

async function request(cluster: ConnectEngine, stage: Params, df: DataFrame, type: OperatorType): Promise<Message> {
  const { params, inputs } = bindStage(stage, df, type);
  const dataset = projectMessage(await cluster.relation(df.plan), inputs);
  return { [type.toLowerCase()]: operatorOf(stage, type), params, dataset };
}

/** Fits there, and brings the model home, so that its attributes, `predict` and `save` need the cluster no more. */
export async function fitOnCluster<Result>(
  cluster: ConnectEngine,
  stage: Params,
  df: DataFrame,
): Promise<{ model: Result; fetch: FetchAttribute }> {
  const models = ClusterModels.of(cluster);
  const answer = await models.command({ fit: await request(cluster, stage, df, "ESTIMATOR") });
  const { id } = answer.operatorInfo.objRef;
  const model = (await models.bringHome(id)) as Result;
  return { model, fetch: (name) => models.fetch(id, name) as Promise<never> };
}

export async function evaluateOnCluster(cluster: ConnectEngine, stage: Params, df: DataFrame): Promise<number> {
  const { param } = await ClusterModels.of(cluster).command({
    evaluate: await request(cluster, stage, df, "EVALUATOR"),
  });
  return literalValue(param) as number;
}

/** Has the cluster compute `result` with Spark's own stage. Its plan keeps the JavaScript, for a stream that runs here. */
export function transformOnCluster(
  stage: Params,
  model: FittedStage | undefined,
  df: DataFrame,
  result: DataFrame,
): void {
  if (result.plan === df.plan) return;
  const { params, inputs, nameOf } = bindStage(stage, df, model ? "MODEL" : "TRANSFORMER");
  const kept = idsOf(df.plan.output);
  const { output } = result.plan;
  const columns = output.map((it) =>
    kept.has(it.id)
      ? columnMessage(nameOnCluster(it))
      : aliasMessage(columnMessage(`\`${nameOf(it.name)}\``), nameOnCluster(it)),
  );
  setClusterForm(result.plan, {
    input: df.plan,
    async relation(cluster, rows) {
      const operator = model
        ? { objRef: { id: await ClusterModels.of(cluster).idOf(model) } }
        : { transformer: operatorOf(stage, "TRANSFORMER") };
      const input = projectMessage(rows, [...columnsMessage(df.plan.output), ...inputs]);
      return projectMessage({ mlRelation: { transform: { ...operator, input, params } } }, columns);
    },
  });
}

/** The object on which Connect offers what is no stage's method. */
const HELPER = { id: "______ML_CONNECT_HELPER______" };

export async function correlationOnCluster(
  cluster: ConnectEngine,
  df: DataFrame,
  vectors: Input,
  method: string,
): Promise<Message> {
  const input = projectMessage(await cluster.relation(df.plan), [inputMessage(df, vectors, "vectors")]);
  const args = [{ input }, ...["vectors", method].map((text) => ({ param: textMessage(text).literal }))];
  return { mlRelation: { fetch: { objRef: HELPER, methods: [{ method: "correlation", args }] } } };
}
