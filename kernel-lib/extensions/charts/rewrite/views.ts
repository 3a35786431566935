import { isRecord } from "../../../core/values/conform-value.js";
import { isReserved } from "../reserved-words.js";
import type { Spec } from "../theme.js";

const LISTS_OF_VIEWS = ["layer", "concat", "hconcat", "vconcat"];

/** A specification with `change` applied to each view, outermost first. `inherited` is the encoding of the layers around it. */
export function mapViews(spec: Spec, change: (view: Spec, inherited: Spec) => Spec, inherited: Spec = {}): Spec {
  const view = { ...change(spec, inherited) };
  const encoding = mergedEncoding(view, inherited);
  const inner = (part: unknown): unknown => (isRecord(part) ? mapViews(part, change, encoding) : part);
  for (const key of LISTS_OF_VIEWS) {
    if (Array.isArray(view[key])) view[key] = view[key].map(inner);
  }
  if (view.spec) view.spec = inner(view.spec);
  return view;
}

/** Each channel as a view has it, with what it takes from the layers around it. */
export function mergedEncoding(view: Spec, inherited: Spec): Spec {
  const merged = { ...inherited };
  for (const [channel, own] of Object.entries(view.encoding ?? {})) {
    const shared = inherited[channel];
    merged[channel] = isRecord(own) && isRecord(shared) ? { ...shared, ...own } : own;
  }
  return merged;
}

/** A channel's definition with what it takes from the layers around it. The far end of a bar takes its near end's type. */
export function wholeDefinition(own: Spec, channel: string, view: Spec, inherited: Spec): Spec {
  const shared = inherited[channel];
  const nearEnd = channel.endsWith("2") ? mergedEncoding(view, inherited)[channel.slice(0, -1)] : undefined;
  const outer = isRecord(shared) ? shared : {};
  return { type: (nearEnd as Spec | undefined)?.type, ...outer, ...own };
}

export type ChannelChange = (definition: Spec, channel: string) => Spec;

/** A view with `change` applied to each definition of its own channels: those in lists and conditions, and its facets. */
export function mapChannels(view: Spec, change: ChannelChange): Spec {
  const changed = (definition: unknown, channel: string): unknown => {
    if (Array.isArray(definition)) return definition.map((item) => changed(item, channel));
    if (!isRecord(definition)) return definition;
    const result = change(definition, channel);
    return result.condition ? { ...result, condition: changed(result.condition, channel) } : result;
  };
  const eachChanged = (channels: Spec): Spec =>
    Object.fromEntries(Object.entries(channels).map(([channel, it]) => [channel, changed(it, channel)]));

  const result = { ...view };
  const { encoding, facet } = view;
  if (isRecord(encoding)) result.encoding = eachChanged(encoding);
  if (isRecord(facet)) result.facet = "field" in facet ? changed(facet, "facet") : eachChanged(facet);
  return result;
}

const GUIDES = {
  axis: ["x", "y"],
  header: ["row", "column", "facet"],
  legend: "color fill stroke opacity fillOpacity strokeOpacity strokeWidth strokeDash size shape angle".split(" "),
};

/** What labels a channel, if anything does. */
export function guideOf(channel: string): string | undefined {
  return Object.entries(GUIDES).find(([, channels]) => channels.includes(channel))?.[0];
}

export function transformsOf(view: Spec): Spec[] {
  return Array.isArray(view.transform) ? view.transform : [];
}

/** The rows that a view is given, if they stand in the specification. */
export function rowsOf(view: Spec, root: Spec): Spec[] {
  const data = isRecord(view.data) ? view.data : {};
  const rows = data.values ?? (root.datasets as Spec | undefined)?.[String(data.name)];
  return Array.isArray(rows) ? rows.filter(isRecord) : [];
}

/** A field of the row, in Vega's expressions. Its name may hold any character. */
export function datumField(name: string): string {
  if (isReserved(name)) return `datum["${name[0]}" + "${name.slice(1)}"]`;
  const literal = JSON.stringify(name).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
  return `datum[${literal}]`;
}

/** A name as a `field` or an `as` takes it, where dots and brackets would lead into a nested value. */
export function escapedField(name: string): string {
  return name.replace(/[\\.[\]'"]/g, "\\$&");
}
