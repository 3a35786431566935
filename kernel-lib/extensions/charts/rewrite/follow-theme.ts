import { isRecord } from "../../../core/values/conform-value.js";
import { ON_DARK, PALETTE, type Spec } from "../theme.js";

// JupyterLab's dark theme lays a dark background under a chart's own config. Nothing else tells a chart of the theme.
const IS_DARK = "luminance(background) < 0.2";
const TAKES_COLOUR = /^(color|fill|stroke|value|\w+Color)$/;
const HOLDS_NO_LOOKS = new Set(["data", "datasets", "transform", "params", "usermeta"]);

const eitherColour = (light: string): string => `${IS_DARK} ? "${ON_DARK.get(light)}" : "${light}"`;

/** A specification whose usual colours suit the background that it is drawn on. One with its own is left as it is. */
export function followingTheme(spec: Spec): Spec {
  if (spec.background !== undefined || (spec.config as Spec | undefined)?.background !== undefined) return spec;
  return withEitherColours(spec, "") as Spec;
}

function withEitherColours(part: unknown, key: string): unknown {
  if (HOLDS_NO_LOOKS.has(key)) return part;
  if (typeof part === "string")
    return TAKES_COLOUR.test(key) && ON_DARK.has(part) ? { expr: eitherColour(part) } : part;
  if (key === "category" && String(part) === String(PALETTE)) {
    // Vega-Lite hands a range to Vega as it is, so this is in Vega's words.
    return PALETTE.map((colour) => (ON_DARK.has(colour) ? { signal: eitherColour(colour) } : colour));
  }
  if (Array.isArray(part)) return part.map((item) => withEitherColours(item, ""));
  if (!isRecord(part)) return part;
  return Object.fromEntries(Object.entries(part).map(([name, item]) => [name, withEitherColours(item, name)]));
}
