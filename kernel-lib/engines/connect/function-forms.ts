import type { Call } from "../../core/plan/expression.js";
import type { ClusterWriter } from "../../query/functions/definition.js";
import { definitionOf } from "../../query/functions/table.js";
import { callMessage, type Message, textMessage } from "./message.js";

/** Writes the parts of an entry's cluster form as Connect's messages. */
export const CONNECT_WRITER: ClusterWriter<Message> = {
  call: callMessage,
  literal(value) {
    if (value === null) return { literal: { null: { null: {} } } };
    return typeof value === "string" ? textMessage(value) : { literal: { boolean: value } };
  },
  extractValue: (child, extraction) => ({ unresolvedExtractValue: { child, extraction } }),
  lambda: (body, variables) => ({
    lambdaFunction: { function: body, arguments: variables.map((name) => ({ nameParts: [name] })) },
  }),
  lambdaVariable: (name) => ({ unresolvedNamedLambdaVariable: { nameParts: [name] } }),
};

/** Whether only the embedded engine has this function. */
export function isClientOnly({ name }: Call): boolean {
  return Boolean(definitionOf(name).embeddedOnly);
}

/** A call as Spark Connect takes it, given the messages of its arguments. */
export function clusterCall(call: Call, args: readonly Message[]): Message {
  const { name, sparkName = name, positional, cluster } = definitionOf(call.name);
  if (cluster) return cluster(args, CONNECT_WRITER, call);
  // Spark does not need the row's position, which the analysis added.
  const sent = positional ? args.slice(0, -1) : args;
  return { unresolvedFunction: { functionName: sparkName, arguments: sent, isDistinct: Boolean(call.distinct) } };
}
