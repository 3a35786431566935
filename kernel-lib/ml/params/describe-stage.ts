import { host } from "../../host/index.js";

/** The method by which a model tells what it learnt. It is a symbol, so that no field of a user's stage can clash. */
export const LEARNT: unique symbol = Symbol("learnt");

/** What is shown of a stage, by label: one line of items, or several lines as they stand. */
export type Details = Record<string, readonly string[] | { lines: readonly string[] }>;

const DIGITS = 6;
const MAX_ITEMS = 12;
const MAX_LINES = 16;
const WIDTH = 100;

/** A stage's one-line name, with its details in braces under it. */
export function describeStage(heading: string, details: Details): string {
  const lines = Object.entries(details).flatMap(([label, detail]) => {
    if (!("lines" in detail)) return detail.length > 0 ? wrapped(`${label}:`, firstOf(detail, MAX_ITEMS)) : [];
    return detail.lines.length > 0 ? [`${label}:`, ...firstAndLastOf(detail.lines).map(indented)] : [];
  });
  return lines.length > 0 ? [`${heading} {`, ...lines.map(indented), "}"].join("\n") : heading;
}

/** A number that was learnt, to as many digits as a person reads. */
export function figure(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(DIGITS)));
}

/** `name=figure` for each. */
export function namedFigures(names: readonly string[], values: readonly number[]): string[] {
  return values.map((value, i) => `${names[i]}=${figure(value)}`);
}

/** A few items on one line. */
export function briefList(items: readonly string[]): string {
  return firstOf(items, MAX_ITEMS).join(", ");
}

/** A parameter's value, on one line. */
export function briefValue(value: unknown): string {
  if (Array.isArray(value)) return `[${briefList(value.map(briefValue))}]`;
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return host.inspect(value);
  if (value.toString !== Object.prototype.toString && typeof value.toString === "function") return String(value);
  // The insides of a class, such as a network's, would fill the page.
  if (value.constructor && value.constructor !== Object) return value.constructor.name;
  return host.inspect(value, { depth: 0, breakLength: Number.POSITIVE_INFINITY });
}

const indented = (text: string): string => text.replace(/^/gm, "  ");

function firstOf(items: readonly string[], count: number): readonly string[] {
  return items.length > count ? [...items.slice(0, count), `… ${items.length - count} more`] : items;
}

/** A pipeline's last stage matters most. */
function firstAndLastOf(lines: readonly string[]): string[] {
  return [...firstOf(lines.slice(0, -1), MAX_LINES), ...lines.slice(-1)];
}

function wrapped(label: string, items: readonly string[]): string[] {
  const lines = [label];
  for (const [i, item] of items.entries()) {
    const text = i < items.length - 1 ? `${item},` : item;
    const longer = `${lines.at(-1)} ${text}`;
    if (i === 0 || longer.length <= WIDTH) lines[lines.length - 1] = longer;
    else lines.push(indented(text));
  }
  return lines;
}
