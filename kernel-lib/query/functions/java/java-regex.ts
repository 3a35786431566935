import { KindlabError, unsupported } from "../../../core/errors/kindlab-error.js";

const PUNCTUATION = "!-\\/:-@\\[-`\\{-~";
const SPACE = " \\t\\n\\v\\f\\r";

/** Java's named sets, which hold only ASCII, as the inside of a character class. */
const POSIX: Record<string, string> = {
  Lower: "a-z",
  Upper: "A-Z",
  Alpha: "a-zA-Z",
  Digit: "0-9",
  Alnum: "a-zA-Z0-9",
  Punct: PUNCTUATION,
  Graph: "!-~",
  Print: " -~",
  Blank: " \\t",
  Cntrl: "\\x00-\\x1f\\x7f",
  XDigit: "0-9a-fA-F",
  Space: SPACE,
  ASCII: "\\x00-\\x7f",
};
const END_OR_LAST_BREAK = "(?=(?:\\r\\n|[\\n\\r])?(?![^]))";
const ANCHORS: Record<string, string> = {
  A: "(?<![^])",
  z: "(?![^])",
  Z: END_OR_LAST_BREAK,
  R: "(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])",
};
/** One piece of a pattern: quoted text, an escape, a group's flags, a quantifier, `&&`, or any other character. */
const TOKEN =
  /\\Q.*?(?:\\E|$)|\\[pP](?:\{\w+(?:=\w+)?\}|[A-Z])|\\x\{\w+\}|\\.|\(\?[a-zA-Z-]+[:)]|\{\d+(?:,\d*)?\}\+?|[*+?]\+|\(\?>|&&|./gsu;

const codePoint = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;
const literally = (text: string): string => text.replace(/[^\w]/gu, codePoint);

const MAX_KEPT = 256;
const compiled = new Map<string, RegExp>();

/** A Java pattern as a global RegExp that matches the same text. What JavaScript cannot express is refused by name. */
export function javaRegex(pattern: string): RegExp {
  let regex = compiled.get(pattern);
  if (!regex) {
    const [prefix, flags = ""] = /^(?:\(\?([ims]+)\))?/.exec(pattern) as RegExpExecArray;
    const source = translate(pattern.slice(prefix.length), flags.includes("m"));
    try {
      regex = new RegExp(source, `gu${[...new Set(flags)].join("")}`);
    } catch (error) {
      const reason = (error as Error).message.split(": ").at(-1);
      throw new KindlabError(
        "INVALID_PARAMETER_VALUE.PATTERN",
        `'${pattern}' is not a regular expression: ${reason}.\nPut a backslash before a character such as ( or + to mean it literally.`,
      );
    }
    if (compiled.size >= MAX_KEPT) compiled.clear();
    compiled.set(pattern, regex);
  }
  regex.lastIndex = 0;
  return regex;
}

function translate(pattern: string, isMultiline: boolean): string {
  let classStart = -1;
  const refuse = (what: string): Error =>
    unsupported(`${what} in the pattern '${pattern}'`, "Write the pattern without it.");

  return pattern.replace(TOKEN, (token, at: number) => {
    const inClass = classStart >= 0;
    const asSet = (members: string, negated: boolean): string => {
      if (inClass && negated) throw refuse(`${token} inside [ ]`);
      if (inClass) return members;
      return negated ? `[^${members}]` : `[${members}]`;
    };
    if (token.startsWith("\\Q")) return literally(token.slice(2).replace(/\\E$/, ""));
    if (token.startsWith("\\x{")) return `\\u${token.slice(2)}`;
    if (/^\\[pP]./.test(token)) {
      const name = token.slice(2).replace(/[{}]/g, "").replace(/^Is/, "");
      if (Object.hasOwn(POSIX, name) && !token.includes("{Is")) return asSet(POSIX[name], token[1] === "P");
      const isScript =
        /^[A-Z][a-z]{2,}$/.test(name) && !/^(Alphabetic|Letter|Lowercase|Uppercase|Punctuation)$/.test(name);
      const property = isScript ? `Script=${name}` : name;
      return `\\${token[1]}{${property}}`;
    }
    if (token === "\\s" || (token === "\\S" && !inClass)) return asSet(SPACE, token === "\\S");
    if (token === "\\h") return asSet("\\t\\p{Zs}", false);
    if (/^\\\W$|^\\_$/u.test(token)) return codePoint(token.slice(1));
    if (token.startsWith("\\")) return ANCHORS[token[1]] ?? token;

    if (inClass) {
      if (token === "[" || token === "&&") throw refuse("A class inside a class");
      const isFirst = at === classStart || (at === classStart + 1 && pattern[classStart] === "^");
      if (token === "]" && !isFirst) classStart = -1;
      else if (token === "]" || token.length > 1) return literally(token);
      // Beside a set such as \w, Java reads a hyphen as itself.
      else if (token === "-" && /\\[wdsWDS]$|\}$/.test(pattern.slice(0, at))) return "\\-";
      return token;
    }
    if (token === "[") classStart = at + 1;
    if (token === "(?>" || /^.+\+$/.test(token)) throw refuse(`The possessive ${token}`);
    if (/^\(\?./.test(token)) throw refuse(`The flag ${token}, except (?i), (?m) and (?s) at the start,`);
    if (token === "$" && !isMultiline) return END_OR_LAST_BREAK;
    return token === "]" || token === "}" ? `\\${token}` : token;
  });
}
