import { withTextLeaves } from "../../json/text-leaves.js";
import { toJson } from "../../json/to-json.js";
import { schemaOf } from "../../plan/attribute.js";
import type { Plan } from "../../plan/plan.js";
import { columnOf } from "../build-plan.js";
import type { Format } from "../format.js";
import type { Options } from "../options.js";
import { type TextLayout, textExtension, timeAsText, writeLines } from "../write-text.js";
import { readJson } from "./read-json.js";

export const format: Format = {
  read: readJson,
  extension: textExtension(".json"),
  holds: (type) => type.kind !== "matrix",

  write: (session, plan, path, options) =>
    writeLines(session, plan, path, options, jsonLayout(plan, options, session.settings.timeZone)),
};

/** Each row as one JSON object. */
export function jsonLayout(plan: Plan, options: Options, timeZone: string): TextLayout {
  const [schema, skipsNulls] = [schemaOf(plan.output), options.flag("ignoreNullFields", true)];
  return {
    values: plan.output.map(
      (it) =>
        timeAsText(it, options) ?? {
          kind: "cast",
          child: columnOf(it),
          type: withTextLeaves(it.type, true),
          lenient: false,
        },
    ),
    line: (values) => toJson(values, schema, { skipsNulls, timeZone }),
  };
}
