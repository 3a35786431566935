import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { Syntax } from "./syntax.js";

const PART = /(?:`((?:[^`]|``)*)`|([^.`]+))(?:\.(?!$)|$)/y;

/** A name as `F.col` reads it: dots separate its parts, and backticks quote one. */
export function parseColumnName(name: string): Syntax {
  if (name === "*") return { kind: "star", parts: [] };
  const isStar = name.endsWith(".*");
  const path = isStar ? name.slice(0, -2) : name;
  const parts: string[] = path === "" ? [""] : [];
  PART.lastIndex = 0;
  while (PART.lastIndex < path.length) {
    const match = PART.exec(path);
    if (!match) {
      throw new KindlabError(
        "INVALID_ATTRIBUTE_NAME_SYNTAX",
        `"${name}" is not a column name. If the dots or backticks are part of it, write "${quoteName(name)}".`,
      );
    }
    parts.push(match[2] ?? match[1].replaceAll("``", "`"));
  }
  return { kind: isStar ? "star" : "name", parts };
}

/** A name in backticks, so that it is read whole. */
export function quoteName(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}
