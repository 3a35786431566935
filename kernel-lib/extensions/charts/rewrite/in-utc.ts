import { isRecord } from "../../../core/values/conform-value.js";
import type { Spec } from "../theme.js";
import { defaultTitle } from "./odd-names.js";
import { dateTimesInUtc, isLocalTime, parseAsUtc, timesInUtc, timeUnitInUtc } from "./time-values.js";
import { expressionInUtc, predicateInUtc, UTC_FUNCTIONS } from "./utc-expressions.js";
import { guideOf, mapChannels, mapViews, mergedEncoding, rowsOf, transformsOf, wholeDefinition } from "./views.js";

const EXPRESSIONS = ["calculate", "filter", "test", "expr", "labelExpr", "signal", "and", "or", "not"];
const COMPARISONS = ["equal", "lt", "lte", "gt", "gte", "range", "oneOf"];
const BOUNDS = ["domain", "domainMin", "domainMid", "domainMax"];
/** Where one of Vega-Lite's times can stand. `x` and `y` are those of a selection's first value. */
const TIME_PLACES = [...COMPARISONS, ...BOUNDS, "unionWith", "datum", "values", "x", "y"];
/** These have a scale of separate values, even for times. */
const DISCRETE_CHANNELS = ["shape", "strokeDash"];
const IN_TOOLTIP = ["field", "type", "timeUnit", "aggregate", "bin", "title"];
const WHOLE_TIME = "utcyearmonthdatehoursminutessecondsmilliseconds";

/**
 * A specification that reads and shows every time in UTC, with its data as it was. Left alone, Vega-Lite uses the zone
 * of whichever machine draws it, and west of Greenwich a date then shows as the day before.
 */
export function inUtc(spec: Spec): Spec {
  const timeFields = new Set<string>();
  const channels = mapViews(spec, (view, inherited) => viewInUtc(view, inherited, timeFields));
  const whole = partInUtc(channels, "", timeFields) as Spec;
  return mapViews(whole, (view) => withDataInUtc(view, whole, timeFields));
}

/** The parts that are alike wherever they stand: expressions, tests, time units and times. Rows are left alone. */
function partInUtc(part: unknown, key: string, timeFields: Set<string>): unknown {
  if (key === "data" || key === "datasets" || key === "usermeta") return part;
  if (key === "timeUnit") return timeUnitInUtc(part);
  if (typeof part === "string" && EXPRESSIONS.includes(key)) {
    for (const field of timeFieldsIn(part)) timeFields.add(field);
    return expressionInUtc(part);
  }
  if (Array.isArray(part)) return part.map((item) => partInUtc(item, key, timeFields));
  if (!isRecord(part)) return part;

  if (part.timeUnit) timeFields.add(String(part.field));
  if (EXPRESSIONS.includes(key) && part.field && part.timeUnit) {
    const values = COMPARISONS.filter((name) => name in part).map((name) => [name, timesInUtc(part[name], "")]);
    return predicateInUtc({ ...part, ...Object.fromEntries(values) });
  }
  const entries = Object.entries(part).map(([name, item]) => [name, partInUtc(item, name, timeFields)]);
  const result = Object.fromEntries(entries);
  return TIME_PLACES.includes(key) ? dateTimesInUtc(result) : result;
}

/** The fields that an expression gives straight to a function of time, as in `year(datum.day)`. */
function timeFieldsIn(expression: string): string[] {
  const calls = expression.matchAll(/(\w+)\(\s*datum(\.[\w$]+|\[["'].*?["']\])\s*[,)]/g);
  const takesTime = (name: string): boolean =>
    name !== "timeParse" && (UTC_FUNCTIONS.has(name) || ["toDate", "time", "datetime"].includes(name));
  return [...calls].filter(([, name]) => takesTime(name)).map(([, , access]) => fieldOfAccess(access));
}

/** The name in `.day` or `["day"]`. */
function fieldOfAccess(access: string): string {
  if (access.startsWith(".")) return access.slice(1);
  try {
    return JSON.parse(access)[0];
  } catch {
    return access.slice(2, -2);
  }
}

function viewInUtc(view: Spec, inherited: Spec, timeFields: Set<string>): Spec {
  const ranks: Spec[] = [];
  const result = mapChannels(view, (own, channel) => {
    const definition = wholeDefinition(own, channel, view, inherited);
    if (!("field" in definition || "datum" in definition) || "value" in own) return own;

    const changes = changesForUtc(definition, channel);
    if (!changes) return own;
    timeFields.add(String(definition.field));
    if (own.timeUnit && Array.isArray(own.sort)) {
      const rank = { calculate: rankExpression(definition, own.sort), as: `kindlab_${channel}_rank` };
      ranks.push(rank);
      changes.sort = { field: rank.as, op: "min" };
    }
    return { ...own, ...changes };
  });
  if (ranks.length > 0) result.transform = [...transformsOf(view), ...ranks];
  return withTooltipSpeltOut(result, inherited);
}

/** Vega-Lite 5 makes its own tooltip for a discrete time unit by the machine's clock, so that one is made here. */
function withTooltipSpeltOut(view: Spec, inherited: Spec): Spec {
  const encoding = mergedEncoding(view, inherited);
  const fields = Object.values(encoding).filter((it): it is Spec => isRecord(it) && Boolean(it.field ?? it.aggregate));
  const hasOwnTooltip = isRecord(view.mark) && view.mark.tooltip === true && !("tooltip" in encoding);
  if (!hasOwnTooltip || !fields.some(({ timeUnit, type }) => timeUnit && type && type !== "temporal")) return view;
  const tooltip = fields.map((definition) => {
    const line = Object.fromEntries(Object.entries(definition).filter(([key]) => IN_TOOLTIP.includes(key)));
    return { ...line, ...changesForUtc(line, "tooltip") };
  });
  return { ...view, encoding: { ...(view.encoding as Spec | undefined), tooltip } };
}

/** A row's place in an order such as `["Mon", "Tue"]`, which Vega-Lite would find by the machine's clock. */
function rankExpression({ field, timeUnit }: Spec, order: readonly unknown[]): string {
  const choices = order.map((equal, i) => `${predicateInUtc({ field, timeUnit, equal })} ? ${i} : `);
  return `${choices.join("")}${order.length}`;
}

/** What a channel needs so as to be in UTC, or `undefined` if it holds no times. */
function changesForUtc(definition: Spec, channel: string): Spec | undefined {
  const { type, timeUnit, datum } = definition;
  const guideName = guideOf(channel);
  const guide = (guideName ? definition[guideName] : definition) as Spec | null | undefined;
  const scale = definition.scale as Spec | null | undefined;
  const isContinuous = type === "temporal" || scale?.type === "time" || (!type && dateTimesInUtc(datum) !== datum);
  if (!isContinuous && !timeUnit && guide?.formatType !== "time") return undefined;

  const changes: Spec = {};
  const valuesInUtc = (part: Spec, keys: readonly string[]): Spec =>
    Object.fromEntries(keys.filter((key) => key in part).map((key) => [key, timesInUtc(part[key], timeUnit)]));
  if (datum !== undefined) changes.datum = timesInUtc(datum, timeUnit);
  if (scale) changes.scale = { ...scale, ...valuesInUtc(scale, BOUNDS) };
  if (guideName && guide) {
    const { formatType, ...rest } = guide;
    // Without `formatType: "time"`, the zone follows from the scale or the unit.
    const kept = formatType === "time" ? rest : guide;
    changes[guideName] = { ...kept, ...valuesInUtc(guide, ["values"]) };
  }

  const isOnlyText = !guideName || guideName === "header";
  const hasTimeScale = isContinuous && !DISCRETE_CHANNELS.includes(channel) && (scale?.type ?? "time") === "time";
  if (hasTimeScale || (isOnlyText && !channel.endsWith("Offset"))) {
    // A channel with no scale, such as a tooltip, still takes its zone from this.
    if (scale !== null) changes.scale = { ...(changes.scale as Spec | undefined), type: "utc" };
  }
  const needsUnit = !timeUnit && !hasTimeScale && scale?.type !== "utc" && guideName && "field" in definition;
  if (needsUnit) {
    changes.timeUnit = WHOLE_TIME;
    if (definition.title === undefined) changes.title = defaultTitle(definition, String(definition.field));
  }
  return changes;
}

function withDataInUtc(view: Spec, root: Spec, timeFields: ReadonlySet<string>): Spec {
  if (!isRecord(view.data)) return view;
  const result = { ...view };
  const { format, values } = view.data as { format?: { parse?: Spec }; values?: unknown };
  const patterns = format?.parse ?? {};
  const hasPattern = (field: string): boolean => /^(date|utc):/.test(String(patterns[field]));
  if (format?.parse) {
    const parse = Object.entries(patterns).map(([field, it]) => [field, it && String(it).replace(/^date:/, "utc:")]);
    result.data = { ...view.data, format: { ...format, parse: Object.fromEntries(parse) } };
  }

  const rows = rowsOf(view, root);
  const holdsLocalTimes = (field: string): boolean =>
    typeof values === "string" ? values.includes(field) : rows.some((row) => isLocalTime(row[field]));
  const local = [...timeFields].filter((field) => !hasPattern(field) && holdsLocalTimes(field));
  if (local.length > 0) result.transform = [...local.map(parseAsUtc), ...transformsOf(view)];
  return result;
}
