import type { ErrorContent } from "../../../protocol/content.js";
import { describeMagic } from "../advice/unknown-magics.js";

const TIME = /^(\s*)%%time\b/;
const SQL = /^(\s*)%%sql\b[ \t]*(.*)/;
const OPTION = /^[ \t]*(?:\/\/|--) ?\|.*/gm;
const HEAD = /^(?:\s*(?:(?:\/\/|--) ?\|.*|%%time\b|%%sql\b.*))+/;
const SQL_KEYWORD = /^(select|with|from|show|describe)$/i;
const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

const blank = (text: string): string => text.replace(/\S/g, " ");

/** A report's options may stand above a magic or under it, where they would be neither TypeScript nor SQL. */
function withoutOptions(source: string): string {
  return source.replace(HEAD, (head) => (/^\s*%%/m.test(head) ? head.replace(OPTION, blank) : head));
}

/** The cell with spaces in place of `%%time` and the options around it, so that every position stays as it was. */
export function withoutTimeMagic(source: string): string {
  return withoutOptions(source).replace(TIME, blank);
}

export function isSqlCell(code: string): boolean {
  return SQL.test(code);
}

/** The TypeScript that a cell stands for. `%%sql NAME` also keeps its result in a variable. */
export function expandMagics(source: string): { code: string; isTimed: boolean; error?: ErrorContent } {
  const code = withoutTimeMagic(source);
  const isTimed = TIME.test(withoutOptions(source));
  const refuse = (evalue: string): ReturnType<typeof expandMagics> => ({
    code,
    isTimed,
    error: { ename: "SyntaxError", evalue, traceback: [`SyntaxError: ${evalue}`] },
  });
  const [head, blanks, rest] = SQL.exec(code) ?? [];
  if (head === undefined) {
    const other = /^\s*(%%?\w+)/.exec(code)?.[1];
    return other ? refuse(describeMagic(other)) : { code, isTimed };
  }
  const body = code.slice(head.length);
  const word = rest.trim();
  const namesVariable = body.trim() !== "" && IDENTIFIER.test(word) && !SQL_KEYWORD.test(word);
  // Spaces stand in for the magic, so that a syntax error gives the line that the user sees.
  const query = namesVariable ? blank(head) + body : code.replace("%%sql", "     ");
  const run = `await (await import("kindlab")).SparkSession.builder.getOrCreate().execute(${JSON.stringify(query)})`;
  const shown = (frame: string): string => `((df) => (df.columns.length > 0 ? df : undefined))(${frame})`;
  const statements = namesVariable ? `const ${word} = ${run}; ${shown(word)}` : shown(run);
  return { code: blanks + statements, isTimed };
}
