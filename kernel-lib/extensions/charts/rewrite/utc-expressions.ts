import { compile, type TopLevelSpec } from "vega-lite";
import type { Spec } from "../theme.js";

const PARTS = "year quarter month week dayofyear day date hours minutes seconds milliseconds".split(" ");

/** Vega's functions that use the machine's zone, and their twins that do not. */
export const UTC_FUNCTIONS = new Map([
  ...PARTS.map((part): [string, string] => [part, `utc${part}`]),
  ["timeFormat", "utcFormat"],
  ["timeParse", "utcParse"],
  ["timeOffset", "utcOffset"],
  ["timeSequence", "utcSequence"],
]);

/** A string, a name with the bracket that calls it, or any one character. */
const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\w$.]+(?:\s*\()?|./gs;

export function expressionInUtc(expression: string): string {
  const tokens = expression.match(TOKEN) ?? [];
  const openBrackets: number[] = [];
  for (const [i, token] of tokens.entries()) {
    if (token.endsWith("(") || token === "[" || token === "{") {
      openBrackets.push(i);
      const twin = UTC_FUNCTIONS.get(token.slice(0, -1).trim());
      if (twin) tokens[i] = `${twin}(`;
    } else if (")]}".includes(token)) {
      openBrackets.pop();
    } else if (token === ",") {
      // With one argument, datetime only converts. With more, it reads them by the machine's clock.
      const call = openBrackets[openBrackets.length - 1];
      if (/^datetime\s*\(/.test(tokens[call] ?? "")) tokens[call] = "utc(";
    }
  }
  return tokens.join("");
}

/** A test of a field's time unit, as an expression. Vega-Lite tests by the machine's clock, even a unit in UTC. */
export function predicateInUtc(predicate: Spec): string {
  const probe = { data: { name: "rows" }, mark: "point", transform: [{ filter: predicate }] };
  const { data = [] } = compile(probe as unknown as TopLevelSpec).spec;
  const filter = data.flatMap(({ transform = [] }) => transform).find(({ type }) => type === "filter");
  return expressionInUtc((filter as { expr: string }).expr);
}
