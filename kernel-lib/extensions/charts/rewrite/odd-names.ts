import { isRecord } from "../../../core/values/conform-value.js";
import { isReserved, unreserved } from "../reserved-words.js";
import type { Spec } from "../theme.js";
import {
  datumField,
  escapedField,
  guideOf,
  mapChannels,
  mapViews,
  rowsOf,
  transformsOf,
  wholeDefinition,
} from "./views.js";

// Vega-Lite pastes fields and titles into expressions, and escapes too little of them.

const ODD_NAME = /[.[\]'"\\\p{Cc}\u2028\u2029]|^$/u;
const FIELD_KEYS = "field groupby fold pivot value density regression loess on quantile stack impute key".split(" ");
const TIME_UNIT_PARTS = /year|quarter|month|week|dayofyear|day|date|hours|minutes|milliseconds|seconds/g;

/** The title that Vega-Lite gives a field of this name. */
export function defaultTitle({ aggregate, bin, timeUnit }: Spec, name: string): string {
  const unit = String((isRecord(timeUnit) ? timeUnit.unit : timeUnit) ?? "");
  if (bin && bin !== "binned") return `${name} (binned)`;
  if (unit && !unit.startsWith("binned")) return `${name} (${unit.match(TIME_UNIT_PARTS)?.join("-")})`;
  return typeof aggregate === "string" ? `${aggregate[0].toUpperCase()}${aggregate.slice(1)} of ${name}` : name;
}

/** The specification with each channel that names a column such as `a.b` or `Net\nsales` reading a plainly named copy. */
export function withPlainFields(spec: Spec): Spec {
  const oddNames = new Set<unknown>();
  mapViews(spec, (view) => {
    for (const name of new Set(rowsOf(view, spec).flatMap(Object.keys))) {
      if (ODD_NAME.test(name) || isReserved(name)) oddNames.add(name);
    }
    return view;
  });
  if (oddNames.size === 0) return spec;

  /** The name of each copy, by its expression. */
  const aliases = new Map<string, string>();
  const aliasOf = (name: unknown, isTime: boolean): string => {
    // Vega-Lite parses the data's own times, but not those that it computes.
    const expression = isTime ? `toDate(${datumField(String(name))})` : datumField(String(name));
    if (!aliases.has(expression)) aliases.set(expression, `kindlab_field_${aliases.size}`);
    return aliases.get(expression) as string;
  };
  const renamed = mapViews(spec, (view, inherited) =>
    mapChannels(view, (own, channel) => {
      const result = { ...own };
      const { field, sort } = own;
      if (isRecord(sort) && oddNames.has(sort.field)) result.sort = { ...sort, field: aliasOf(sort.field, false) };
      if (!oddNames.has(field) || own.aggregate === "count") return result;

      const definition = wholeDefinition(own, channel, view, inherited);
      result.field = aliasOf(field, definition.type === "temporal" || Boolean(definition.timeUnit));
      if (definition.title === undefined) result.title = defaultTitle(definition, String(field));
      return result;
    }),
  );

  // The copies come last, since a transform such as `aggregate` would drop them.
  const copies = [...aliases].map(([calculate, as]) => ({ calculate, as }));
  return mapViews(renamed, (view) => {
    const own = withFieldsEscaped(transformsOf(view), "", oddNames) as Spec[];
    const transform = [...own, ...copies];
    const hasOwnRows = Boolean(view.data || view.transform);
    return hasOwnRows && transform.length > 0 ? { ...view, transform } : view;
  });
}

/** A transform keeps a column's name in its output, so there the name is escaped and not replaced. */
function withFieldsEscaped(part: unknown, key: string, oddNames: ReadonlySet<unknown>): unknown {
  if (Array.isArray(part)) return part.map((item) => withFieldsEscaped(item, key, oddNames));
  if (!isRecord(part)) return FIELD_KEYS.includes(key) && oddNames.has(part) ? escapedField(String(part)) : part;
  if (key === "data") return part;
  return Object.fromEntries(
    Object.entries(part).map(([name, item]) => [name, withFieldsEscaped(item, name, oddNames)]),
  );
}

const onOneLine = (text: string): string => unreserved(text.replace(/[\p{Cc}\u2028\u2029]+/gu, " "));

function mapLines(title: unknown, change: (line: string) => string): unknown {
  if (Array.isArray(title)) return title.map((line) => mapLines(line, change));
  return typeof title === "string" ? change(title) : title;
}

function withSafeTitle(definition: Spec, channel: string): Spec {
  if (!definition.title) return definition;
  const title = mapLines(definition.title, onOneLine);
  const guide = guideOf(channel);
  if (guide === "header" || !String(title).includes("\\")) return { ...definition, title };

  // Tooltips take the channel's title as code, while an axis or a legend shows its own as it is.
  const result: Spec = { ...definition, title: mapLines(title, (line) => line.replaceAll("\\", "\\\\")) };
  if (guide && definition[guide] !== null) result[guide] = { title, ...(definition[guide] as Spec | undefined) };
  return result;
}

/** The specification with its channels' titles fit for an expression. */
export function withSafeTitles(spec: Spec): Spec {
  return mapViews(spec, (view) => mapChannels(view, withSafeTitle));
}
