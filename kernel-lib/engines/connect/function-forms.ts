import type { Call } from "../../core/plan/expression.js";
import { LAMBDA, VARIABLE, variableName } from "../../query/functions/entries/lambdas.js";
import { definitionOf } from "../../query/functions/table.js";
import { callMessage, type Message, textMessage } from "./message.js";

type Form = (args: readonly Message[], call: Call) => Message;

/** The entries whose name or arguments are not Spark's own. Any other goes to the cluster as it is. */
const FORMS: Readonly<Record<string, Form>> = {
  case: (args) => callMessage("when", ...args),
  "[]": ([child, extraction]) => ({ unresolvedExtractValue: { child, extraction } }),
  between: ([value, lower, again, upper]) =>
    callMessage("and", callMessage(">=", value, lower), callMessage("<=", again, upper)),
  in: (args) => (args.length > 1 ? callMessage("in", ...args) : { literal: { boolean: false } }),
  nullif: ([value, a, b]) => callMessage("when", callMessage("=", a, b), { literal: { null: { null: {} } } }, value),
  to_json: ([value], { settings: { ignoreNullFields = true } }) =>
    callMessage(
      "to_json",
      value,
      callMessage("map", textMessage("ignoreNullFields"), textMessage(String(ignoreNullFields))),
    ),
  input_file_name: ([path]) => path,
  "named as": ([value]) => value,
  [VARIABLE]: (_, call) => ({ unresolvedNamedLambdaVariable: { nameParts: [variableName(call)] } }),
  [LAMBDA]: ([body], { args }) => ({
    lambdaFunction: { function: body, arguments: args.slice(1).map((it) => ({ nameParts: [variableName(it)] })) },
  }),
};

/** Whether only the embedded engine has this function: the one that formats values for `show`, or a reader's. */
export function isClientOnly({ name }: Call): boolean {
  return name === "to_pretty_string" || name.startsWith("_");
}

export function clusterCall(call: Call, args: readonly Message[]): Message {
  const { name, sparkName = name, positional } = definitionOf(call.name);
  if (Object.hasOwn(FORMS, name)) return FORMS[name](args, call);
  const own = positional ? args.slice(0, -1) : args;
  return { unresolvedFunction: { functionName: sparkName, arguments: own, isDistinct: Boolean(call.distinct) } };
}
