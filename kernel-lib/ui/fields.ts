import { invalidArgument } from "../core/errors/kindlab-error.js";
import { describeValue } from "../core/values/conform-value.js";
import type { Accept } from "./app-run.js";
import { acceptUpload, type UploadedFile } from "./elements/upload.js";
import { type Html, html } from "./html.js";
import { MAX_OPTIONS, MAX_TEXT_CHARACTERS, MAX_UPLOAD_BYTES } from "./limits.js";

interface Identity {
  readonly id: string;
  readonly label: string;
  readonly view: string;
}

/** One kind of input: what it starts at, what a page may set it to, and how it looks. */
export interface Field<Value> {
  readonly kind: string;
  readonly initial: Value;
  readonly accept: Accept<Value>;
  control(identity: Identity, value: Value): Html;
  /** The value as a static page shows it. */
  describe(value: Value): string;
}

export interface NumberOptions {
  min?: number;
  max?: number;
  step?: number;
  /** What it starts at. */
  value?: number;
}

export const NUMBER_OPTIONS = ["min", "max", "step", "value"];

export interface TextOptions {
  value?: string;
  placeholder?: string;
  maxLength?: number;
  /** More than 1 makes a box for several lines. */
  lines?: number;
}

/** Each is a Date, or text such as "2024-01-31". */
export type DateOptions = Partial<Record<"value" | "min" | "max", Date | string>>;

export interface ChoiceOptions<Item, Value> {
  /** What it starts at. */
  value?: Value;
  /** How to write an item. Each must come out different. */
  format?: (item: Item) => string;
}

const labelled = (label: string, control: Html): Html =>
  html`<label class="kl-field"><span class="kl-label">${label}</span>${control}</label>`;
const optional = (name: string, value: string | number | undefined): Html | false =>
  value !== undefined && html` ${name}="${value}"`;

function withInitialValue<Value>(
  kind: string,
  accept: Accept<Value>,
  sent: unknown,
): Pick<Field<Value>, "kind" | "accept" | "initial"> {
  const initial = accept(sent);
  if (initial !== undefined) return { kind, accept, initial };
  throw invalidArgument(
    `A ${kind} cannot start at ${describeValue(sent)}. Check its \`value\` against its other options.`,
  );
}

function numberWithin({ min, max, step }: NumberOptions): Accept<number> {
  if (step !== undefined && !(step > 0)) throw invalidArgument(`A \`step\` must be above 0, not ${step}.`);
  return (sent) => {
    if (typeof sent !== "number" || !Number.isFinite(sent) || sent < (min ?? sent) || sent > (max ?? sent)) {
      return undefined;
    }
    const steps = step ? (sent - (min ?? 0)) / step : 0;
    return Math.abs(steps - Math.round(steps)) < 1e-6 ? sent : undefined;
  };
}

export function slider({ min = 0, max = 100, value = min, ...options }: NumberOptions): Field<number> {
  const isWhole = [min, max, value].every(Number.isInteger) && max - min !== 1;
  const step = options.step ?? (isWhole ? 1 : 10 ** Math.floor(Math.log10((max - min) / 50 || 1)));
  return {
    ...withInitialValue("slider", numberWithin({ min, max, step }), value),
    describe: String,
    control: ({ id, label }, current) =>
      html`<label class="kl-field"><span class="kl-label">${label} <output aria-hidden="true">${current}</output></span><input type="range" aria-label="${label}" data-field="${id}" min="${min}" max="${max}" step="${step}" value="${current}"></label>`,
  };
}

export function number({
  min,
  max,
  step,
  value = Math.min(Math.max(0, min ?? 0), max ?? Number.POSITIVE_INFINITY),
}: NumberOptions): Field<number> {
  return {
    ...withInitialValue("number", numberWithin({ min, max, step }), value),
    describe: String,
    control: ({ id, label }, current) =>
      labelled(
        label,
        html`<input type="number" required data-field="${id}"${optional("min", min)}${optional("max", max)} step="${step ?? "any"}" value="${current}">`,
      ),
  };
}

export function text({ value = "", placeholder, lines = 1, ...options }: TextOptions): Field<string> {
  const maxLength = Math.min(options.maxLength ?? MAX_TEXT_CHARACTERS, MAX_TEXT_CHARACTERS);
  return {
    ...withInitialValue(
      "text",
      (sent) => (typeof sent === "string" && sent.length <= maxLength ? sent : undefined),
      value,
    ),
    describe: (current) => current || "–",
    control({ id, label }, current) {
      const common = html`data-field="${id}" maxlength="${maxLength}"${optional("placeholder", placeholder)}`;
      // A browser drops one line break after <textarea>.
      return labelled(
        label,
        lines > 1
          ? html`<textarea ${common} rows="${lines}">\n${current}</textarea>`
          : html`<input type="text" ${common} value="${current}">`,
      );
    },
  };
}

const dayOf = (day: Date | string): string => (typeof day === "string" ? day : (day.toJSON()?.slice(0, 10) ?? ""));

export function date(options: DateOptions): Field<Date> {
  const min = options.min && dayOf(options.min);
  const max = options.max && dayOf(options.max);
  const accept: Accept<Date> = (sent) => {
    if (typeof sent !== "string" || dayOf(new Date(sent)) !== sent || sent === "") return undefined;
    return sent < (min ?? sent) || sent > (max ?? sent) ? undefined : new Date(sent);
  };
  return {
    ...withInitialValue("date", accept, dayOf(options.value ?? min ?? max ?? new Date())),
    describe: dayOf,
    control: ({ id, label }, current) =>
      labelled(
        label,
        html`<input type="date" required data-field="${id}"${optional("min", min)}${optional("max", max)} value="${dayOf(current)}">`,
      ),
  };
}

/** The items by how they are written, which is also how a page names them. */
function choices<Item>(items: readonly Item[], format: (item: Item) => string): Map<string, Item> {
  if (!Array.isArray(items) || items.length > MAX_OPTIONS) {
    throw invalidArgument(
      `The choices must be an array of at most ${MAX_OPTIONS}, not ${describeValue(items)}. From a DataFrame, collect them first.`,
    );
  }
  const named = new Map(items.map((item) => [String(format(item)), item]));
  if (named.size === new Set(items).size) return named;
  throw invalidArgument("Two of the choices are written alike. Give `format` a function that tells them apart.");
}

function oneOf<Item>(
  kind: string,
  items: readonly Item[],
  { value, format = String }: ChoiceOptions<Item, Item>,
): { field: Omit<Field<Item>, "control">; names: string[] } {
  const named = choices(items, format);
  if (named.size === 0) throw invalidArgument(`A ${kind} needs at least one choice.`);
  const describe = (item: Item): string => String(format(item));
  const initial = value === undefined ? items[0] : value;
  const field = { ...withInitialValue(kind, (sent) => named.get(sent as string), describe(initial)), describe };
  return { field, names: [...named.keys()] };
}

export function select<Item>(items: readonly Item[], options: ChoiceOptions<Item, Item>): Field<Item> {
  const { field, names } = oneOf("select", items, options);
  return {
    ...field,
    control({ id, label }, current) {
      const option = (name: string): Html =>
        html`<option value="${name}"${name === field.describe(current) && html` selected`}>${name}</option>`;
      return labelled(label, html`<select aria-label="${label}" data-field="${id}">${names.map(option)}</select>`);
    },
  };
}

function ticks(
  { id, label, view }: Identity,
  type: "radio" | "checkbox",
  names: readonly string[],
  chosen: readonly string[],
): Html {
  const tick = (name: string): Html =>
    html`<label class="kl-tick"><input type="${type}" name="${view}${id}" value="${name}"${chosen.includes(name) && html` checked`}> ${name}</label>`;
  return html`<fieldset class="kl-field" data-field="${id}" data-type="${type}"><legend class="kl-label">${label}</legend><div class="kl-ticks">${names.map(tick)}</div></fieldset>`;
}

export function radio<Item>(items: readonly Item[], options: ChoiceOptions<Item, Item>): Field<Item> {
  const { field, names } = oneOf("radio", items, options);
  return { ...field, control: (identity, current) => ticks(identity, "radio", names, [field.describe(current)]) };
}

export function multiselect<Item>(
  items: readonly Item[],
  { value = [], format = String }: ChoiceOptions<Item, readonly Item[]>,
): Field<Item[]> {
  const named = choices(items, format);
  const namesOf = (chosen: readonly Item[]): string[] => chosen.map((item) => String(format(item)));
  const accept: Accept<Item[]> = (sent) => {
    if (!Array.isArray(sent) || !sent.every((name) => named.has(name))) return undefined;
    const wanted = new Set(sent);
    return [...named].flatMap(([name, item]) => (wanted.has(name) ? [item] : []));
  };
  return {
    ...withInitialValue("multiselect", accept, namesOf(value)),
    describe: (current) => namesOf(current).join(", ") || "–",
    control: (identity, current) => ticks(identity, "checkbox", [...named.keys()], namesOf(current)),
  };
}

export function checkbox({ value = false }: { value?: boolean }): Field<boolean> {
  return {
    ...withInitialValue("checkbox", (sent) => (typeof sent === "boolean" ? sent : undefined), value),
    describe: (current) => (current ? "Yes" : "No"),
    control: ({ id, label }, current) =>
      html`<label class="kl-tick"><input type="checkbox" data-field="${id}"${current && html` checked`}> ${label}</label>`,
  };
}

export function upload({ accept = [] }: { accept?: readonly string[] }): Field<UploadedFile | null> {
  const endings = [accept].flat().map((ending) => ending.toLowerCase().replace(/^\.?/, "."));
  return {
    ...withInitialValue("upload", (sent) => acceptUpload(sent, endings), null),
    describe: (current) => current?.name ?? "No file",
    control: ({ id, label }) =>
      labelled(
        label,
        html`<input type="file" data-field="${id}" data-limit="${MAX_UPLOAD_BYTES}" accept="${endings.join()}">`,
      ),
  };
}
