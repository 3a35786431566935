import { type Json, parseJson } from "../../../core/json/parse-json.js";
import type { Options } from "../../options.js";

/** The departures from standard JSON that Spark's reader has options for, with their defaults. */
const DEFAULT_SYNTAX = {
  allowComments: false,
  allowUnquotedFieldNames: false,
  allowSingleQuotes: true,
  allowNumericLeadingZeros: false,
  allowNonNumericNumbers: true,
  allowBackslashEscapingAnyCharacter: false,
  allowUnquotedControlChars: false,
};

export type JsonSyntax = Readonly<typeof DEFAULT_SYNTAX>;

export function jsonSyntaxOf(options: Options): JsonSyntax {
  if (Object.entries(DEFAULT_SYNTAX).every(([name, usual]) => options.flag(name, usual) === usual)) {
    return DEFAULT_SYNTAX;
  }
  const flags = Object.entries(DEFAULT_SYNTAX).map(([name, usual]) => [name, options.flag(name, usual)]);
  return Object.fromEntries(flags);
}

/** The value of one JSON text, or `undefined` if it is malformed in this syntax. */
export function parseWith(syntax: JsonSyntax, text: string): Json | undefined {
  // Of the default syntax, the plain parser lacks only these spellings.
  if (syntax === DEFAULT_SYNTAX && !/INF|\+Inf/.test(text)) return parseJson(text);
  return parseJson(text.replace(TOKEN, (token, colon?: string) => rewrite(syntax, token, colon)));
}

/** A string, a comment, or a bare word, which is a field's name if a colon follows. */
const TOKEN =
  /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'|\/\/[^\r\n]*|\/\*.*?\*\/|[\p{L}\p{N}_$@#.+-]+(?=(\s*:)?)/gsu;

/** Stands for a token that the syntax forbids, so that the text does not parse. */
const FORBIDDEN = "?";

function rewrite(syntax: JsonSyntax, token: string, colon: string | undefined): string {
  if (token.startsWith("/")) return syntax.allowComments ? " " : FORBIDDEN;
  if (token.startsWith("'") && !syntax.allowSingleQuotes) return FORBIDDEN;
  if (token.startsWith('"') || token.startsWith("'")) return rewriteString(syntax, token);
  if (colon) return syntax.allowUnquotedFieldNames ? `"${token}"` : FORBIDDEN;
  if (/^(NaN|[+-]?Infinity|[+-]INF)$/.test(token)) {
    return syntax.allowNonNumericNumbers ? token.replace("+", "").replace("INF", "Infinity") : FORBIDDEN;
  }
  return syntax.allowNumericLeadingZeros ? token.replace(/^(-?)0+(?=\d)/, "$1") : token;
}

function rewriteString(syntax: JsonSyntax, token: string): string {
  const escaped = (character: string): string => JSON.stringify(character).slice(1, -1);
  return token.replace(/\\(.)|[^ -\uffff]/gs, (found, letter: string | undefined) => {
    if (letter === undefined) return syntax.allowUnquotedControlChars ? escaped(found) : found;
    const isStandard = "\"'\\/bfnrtu".includes(letter);
    return isStandard || !syntax.allowBackslashEscapingAnyCharacter ? found : escaped(letter);
  });
}
