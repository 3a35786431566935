import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { ArrayType, BOOLEAN, INTEGER, MapType, STRING } from "../../../core/plan/data-type.js";
import { type Expression, literal } from "../../../core/plan/expression.js";
import { constantOf } from "../constant-value.js";
import type { FunctionDefinition } from "../definition.js";
import { javaRegex } from "../java/java-regex.js";
import { constant, takes } from "../parameters.js";
import { inJavaScript } from "../sql-forms/in-javascript.js";
import { duplicatedKey } from "../sql-forms/map-sql.js";

const { string, integer } = takes;

/** A `unify` rule: a pattern that is known already is checked now, on the line that wrote it. */
function checkPattern(args: readonly Expression[]): readonly Expression[] {
  const pattern = constantOf(args[1]);
  if (typeof pattern === "string") javaRegex(pattern);
  return args;
}

/** DuckDB lets any character be escaped, and Spark only a wildcard or the mark itself. */
function checkEscapes(args: readonly Expression[]): readonly Expression[] {
  const pattern = constantOf(args[1]);
  const mark = args[2] ? constantOf(args[2]) : "\\";
  if ([...String(mark)].length !== 1) {
    throw new KindlabError("INVALID_ESCAPE_CHAR", `ESCAPE takes one character, such as '!', not '${mark}'.`);
  }
  const characters = typeof pattern === "string" ? [...pattern] : [];
  for (let at = characters.indexOf(String(mark)); at >= 0; at = characters.indexOf(String(mark), at + 2)) {
    if (["%", "_", mark].includes(characters[at + 1])) continue;
    const place = at + 1 < characters.length ? "IN_THE_MIDDLE" : "AT_THE_END";
    throw new KindlabError(
      `INVALID_FORMAT.ESC_${place}`,
      `In the pattern '${pattern}', ${mark} must come before %, _ or another ${mark}.`,
    );
  }
  return args;
}

function likeLabel([text, pattern, mark = "\\"]: readonly string[]): string {
  return mark === "\\" ? `${text} LIKE ${pattern}` : `${text} LIKE ${pattern} ESCAPE '${mark}'`;
}

function like(name: string, label: FunctionDefinition["label"]): FunctionDefinition {
  return {
    name,
    nullIntolerant: true,
    testsFirstArgument: true,
    parameters: [string, string, constant(string)],
    optional: 1,
    returns: BOOLEAN,
    unify: checkEscapes,
    label,
    duckdb([text, pattern, mark], _, { args }) {
      // DuckDB has quick ways to match only where nothing is escaped.
      const known = constantOf(args[1]);
      const isPlain = !mark && typeof known === "string" && !known.includes("\\");
      if (isPlain) return `(${text} ${name} ${pattern})`;
      return `(${text} ${name} ${pattern} ESCAPE ${mark ?? "'\\'"})`;
    },
  };
}

function group(match: RegExpMatchArray, index: number): string {
  if (index >= 0 && index < match.length) return match[index] ?? "";
  throw new KindlabError(
    "INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX",
    `The pattern has ${match.length - 1} groups, so there is no group ${index}. Use 0 for the whole match.`,
  );
}

/** Java's replacement text, in which `$1` is a group and a backslash makes the next character plain. */
function expand(template: string, match: RegExpMatchArray): string {
  return template.replace(/\\(.)|\$\{(\w+)\}|\$(\d+)|\$/gs, (_, plain?: string, name?: string, digits?: string) => {
    if (plain !== undefined) return plain;
    if (name && match.groups && name in match.groups) return match.groups[name] ?? "";
    if (!digits || Number(digits[0]) >= match.length) {
      throw new KindlabError(
        "INVALID_REGEXP_REPLACE",
        `The replacement '${template}' names a group that the pattern lacks.\nWrite \\$ for a dollar sign.`,
      );
    }
    let length = digits.length;
    while (Number(digits.slice(0, length)) >= match.length) length--;
    return group(match, Number(digits.slice(0, length))) + digits.slice(length);
  });
}

function replace(text: string, pattern: string, template: string, position: number): string {
  let result = position === 1 ? "" : [...text].slice(0, position - 1).join("");
  const rest = text.slice(result.length);
  if (position > 1 && rest === "") return text;
  let done = 0;
  for (const match of rest.matchAll(javaRegex(pattern))) {
    result += rest.slice(done, match.index) + expand(template, match);
    done = match.index + match[0].length;
  }
  return result + rest.slice(done);
}

function split(text: string, pattern: string, limit: number): string[] {
  const parts: string[] = [];
  let done = 0;
  for (const { index, 0: found } of text.matchAll(javaRegex(pattern))) {
    if (parts.length === limit - 1) break;
    if (found === "" && (index === 0 || (pattern === "" && index === text.length))) continue;
    parts.push(text.slice(done, index));
    done = index + found.length;
  }
  return [...parts, text.slice(done)];
}

export const PATTERNS: readonly FunctionDefinition[] = [
  like("like", likeLabel),
  like("ilike", ([text, pattern]) => `ilike(${text}, ${pattern})`),
  {
    name: "rlike",
    nullIntolerant: true,
    aliases: ["regexp", "regexp_like"],
    parameters: [string, string],
    unify: checkPattern,
    returns: BOOLEAN,
    label: (args, { name }) => `${name.toUpperCase()}(${args.join(", ")})`,
    duckdb: inJavaScript((text: string, pattern: string) => javaRegex(pattern).test(text)),
  },
  {
    name: "regexp_extract",
    nullIntolerant: true,
    parameters: [string, string, integer],
    defaults: [literal(1, INTEGER)],
    unify: checkPattern,
    returns: STRING,
    duckdb: inJavaScript((text: string, pattern: string, index: number) => {
      const match = javaRegex(pattern).exec(text);
      return match ? group(match, index) : "";
    }),
  },
  {
    name: "regexp_extract_all",
    nullIntolerant: true,
    parameters: [string, string, integer],
    defaults: [literal(1, INTEGER)],
    unify: checkPattern,
    returns: new ArrayType(STRING),
    duckdb: inJavaScript((text: string, pattern: string, index: number) =>
      Array.from(text.matchAll(javaRegex(pattern)), (match) => group(match, index)),
    ),
  },
  {
    name: "regexp_replace",
    nullIntolerant: true,
    parameters: [string, string, string, constant(integer)],
    defaults: [literal(1, INTEGER)],
    unify(args, _, mismatch) {
      if (Number(constantOf(args[3]) ?? 1) < 1) throw mismatch("VALUE_OUT_OF_RANGE", "its position counts from 1.");
      return checkPattern(args);
    },
    returns: STRING,
    duckdb: inJavaScript(replace),
  },
  {
    name: "regexp_count",
    parameters: [string, string],
    unify: checkPattern,
    returns: INTEGER,
    duckdb: inJavaScript((text: string, pattern: string) => text.match(javaRegex(pattern))?.length ?? 0),
  },
  {
    name: "regexp_substr",
    parameters: [string, string],
    unify: checkPattern,
    returns: STRING,
    nullable: true,
    duckdb: inJavaScript((text: string, pattern: string) => javaRegex(pattern).exec(text)?.[0] || null),
  },
  {
    name: "regexp_instr",
    nullIntolerant: true,
    parameters: [string, string, integer],
    defaults: [literal(0, INTEGER)],
    unify: checkPattern,
    returns: INTEGER,
    duckdb: inJavaScript((text: string, pattern: string) => {
      const at = text.search(javaRegex(pattern));
      return at < 0 ? 0 : [...text.slice(0, at)].length + 1;
    }),
  },
  {
    name: "str_to_map",
    nullIntolerant: true,
    parameters: [string, string, string],
    defaults: [literal(",", STRING), literal(":", STRING)],
    returns: new MapType(STRING, STRING),
    duckdb(args, sql, call) {
      const policy = call.settings.mapKeyDedupPolicy;
      const compute = (text: string, betweenPairs: string, insidePair: string): Map<string, string | null> => {
        const pairs = split(text, betweenPairs, -1).map((pair) => split(pair, insidePair, 2));
        const map = new Map(pairs.map(([key, value = null]) => [key, value]));
        if (map.size < pairs.length && policy === "EXCEPTION") throw duplicatedKey(`'${text}' repeats one`);
        return map;
      };
      return inJavaScript(compute)(args, sql, { ...call, name: `str_to_map ${policy}` });
    },
  },
  {
    name: "split",
    nullIntolerant: true,
    parameters: [string, string, integer],
    defaults: [literal(-1, INTEGER)],
    unify: checkPattern,
    returns: new ArrayType(STRING, false),
    duckdb: inJavaScript(split),
  },
];
