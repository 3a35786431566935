import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { STRING } from "../../../core/plan/data-type.js";
import { host } from "../../../host/index.js";
import type { FunctionDefinition } from "../definition.js";
import { isTryFunction } from "../known-names.js";
import { takes } from "../parameters.js";
import { inJavaScript } from "../sql-forms/in-javascript.js";

const { string } = takes;

// JavaScript's URL would tidy the parts, where Java gives them as they were written.
const PARTS =
  /^(?:(?<PROTOCOL>[a-z][\w+.-]*):)?(?:\/\/(?<AUTHORITY>(?:(?<USERINFO>[^/?#@]*)@)?(?<HOST>\[[^\]]*\]|[^/?#:]*)[^/?#]*))?(?<FILE>(?<PATH>[^?#]*)(?:\?(?<QUERY>[^#]*))?)(?:#(?<REF>.*))?$/is;
const NOT_IN_A_URL = /[\s"<>\\^`{|}]|%(?![\da-f]{2})|^:|#.*#/is;

function partOf(url: string, part: string, key?: string): string | undefined {
  const parts = PARTS.exec(url)?.groups ?? {};
  if (key === undefined) return /^(HOST|AUTHORITY)$/.test(part) ? parts[part] || undefined : parts[part];
  const pairs = part === "QUERY" ? parts.QUERY?.split("&") : undefined;
  return pairs?.find((pair) => pair.startsWith(`${key}=`))?.slice(key.length + 1);
}

function parsing(name: string): FunctionDefinition {
  return {
    name,
    parameters: [string, string, string],
    optional: 1,
    returns: STRING,
    nullable: true,
    duckdb(args, sql, call) {
      const isStrict = call.settings.ansi && !isTryFunction(name);
      const compute = (url: string, part: string, key?: string): string | undefined => {
        if (!NOT_IN_A_URL.test(url)) return partOf(url, part, key);
        if (isStrict) {
          throw new KindlabError("INVALID_URL", `'${url}' is not a URL. Use try_parse_url to get null instead.`);
        }
        return undefined;
      };
      return inJavaScript(compute)(args, sql, { ...call, name: `${name} ${isStrict}` });
    },
  };
}

const BROKEN_ESCAPE = /%(?![\da-f]{2})/i;

/** The text that a run of escapes such as `%C3%A9` stands for. */
function decodeEscapes(escapes: string): string {
  return host.bytes.toText(host.bytes.fromText(escapes.replaceAll("%", ""), "hex"));
}

function decoding(name: string): FunctionDefinition {
  const compute = (text: string): string | null => {
    if (!BROKEN_ESCAPE.test(text)) return text.replaceAll("+", " ").replace(/(%..)+/g, decodeEscapes);
    if (!isTryFunction(name)) {
      throw new KindlabError(
        "CANNOT_DECODE_URL",
        `'${text}' has a % without two hex digits. Use try_url_decode to get null instead.`,
      );
    }
    return null;
  };
  return { name, parameters: [string], returns: STRING, nullable: true, duckdb: inJavaScript(compute) };
}

export const URLS: readonly FunctionDefinition[] = [
  ...["parse_url", "try_parse_url"].map(parsing),
  ...["url_decode", "try_url_decode"].map(decoding),
  {
    name: "url_encode",
    parameters: [string],
    returns: STRING,
    nullable: true,
    duckdb: inJavaScript((text: string) => new URLSearchParams({ "": text }).toString().slice(1)),
  },
];
