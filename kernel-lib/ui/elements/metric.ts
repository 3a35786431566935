import { type Html, html } from "../html.js";
import { asText } from "./text.js";

export interface MetricOptions {
  /** The change, such as 12 or "-3%". It is green if it rises, and red if it falls. */
  delta?: number | string;
  /** Whether a fall is the good news. */
  inverse?: boolean;
}

type Direction = "up" | "down" | "flat";

const ARROWS: Record<Direction, string> = { up: "▲ ", down: "▼ ", flat: "" };

function format(value: unknown): string {
  if (typeof value !== "number") return asText(value);
  const maximumFractionDigits = Math.abs(value) < 1 ? 3 : 2;
  return value.toLocaleString("en-US", { maximumFractionDigits });
}

function directionOf(change: string): Direction {
  if (!/[1-9]/.test(change)) return "flat";
  return /^\W*[-−]/.test(change) ? "down" : "up";
}

function colourClass(direction: Direction, inverse: boolean): string {
  if (direction === "flat") return "";
  const goodDirection = inverse ? "down" : "up";
  return direction === goodDirection ? "kl-good" : "kl-bad";
}

function deltaHtml(change: string, inverse: boolean): Html {
  const direction = directionOf(change);
  return html`<div class="kl-delta ${colourClass(direction, inverse)}">${ARROWS[direction]}${change}</div>`;
}

export function metricHtml(label: string, value: unknown, { delta, inverse = false }: MetricOptions): Html {
  const change = delta === undefined ? "" : format(delta);
  const figure = html`<div class="kl-figure-value">${format(value)}</div>`;
  const footer = change && deltaHtml(change, inverse);
  return html`<div class="kl-metric"><div class="kl-label">${label}</div>${figure}${footer}</div>`;
}
