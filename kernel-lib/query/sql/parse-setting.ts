import { KindlabError, unsupported } from "../../core/errors/kindlab-error.js";
import { skipBlank } from "../../core/tokens/tokenize.js";
import type { Statement } from "./statement.js";

const COMMAND = /^(SET|RESET)(?![\w.])\s*(.*)$/is;
const KEY_AND_VALUE = /^(?:`([^`]+)`|([\w.:-]+))\s*(?:=\s*(?:`([^`]*)`|([^;]*)))?$/;
/** Other statements that start with SET. */
const LACKING = /^(?:(?:VAR|VARIABLE|CATALOG|ROLE)(?=\s+[^\s=]|\s*\()|PATH(?=\s*=))/i;

/** SET or RESET, if the text is one. A setting's value is the rest of the text, which need not be made of tokens. */
export function parseSetting(text: string): Statement | undefined {
  let end = text.length;
  while (/[\s;]/.test(text.charAt(end - 1))) end--;
  const [, command, rest] = COMMAND.exec(text.slice(skipBlank(text, 0), end)) ?? [];
  if (!command) return undefined;
  return command.toUpperCase() === "SET" ? parseSet(rest) : parseReset(rest);
}

function parseSet(rest: string): Statement | undefined {
  if (/^TIME\s+ZONE\b/i.test(rest)) return undefined;
  if (rest === "" || rest === "-v") return { kind: "listSettings", withDefaults: rest === "-v" };
  const lacking = LACKING.exec(rest);
  if (lacking) throw unsupported(`SET ${lacking[0].toUpperCase()}`);
  const match = KEY_AND_VALUE.exec(rest);
  if (!match) {
    throw new KindlabError(
      "INVALID_SET_SYNTAX",
      "Write SET, SET key or SET key = value, one statement at a time. A key with spaces or signs goes in backticks, " +
        "and so does a value with a semicolon.",
    );
  }
  return { kind: "set", key: match[1] ?? match[2], value: match[3] ?? match[4] };
}

function parseReset(rest: string): Statement {
  if (rest === "") return { kind: "reset" };
  const match = KEY_AND_VALUE.exec(rest);
  if (match && (match[3] ?? match[4]) === undefined) return { kind: "reset", key: match[1] ?? match[2] };
  throw new KindlabError(
    "INVALID_RESET_COMMAND_FORMAT",
    "Write RESET or RESET key. A key with spaces or signs goes in backticks.",
  );
}
