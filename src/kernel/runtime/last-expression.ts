const SQL_CELL = /^\s*%%sql\b/;
const TIME_MAGIC = /^\s*%%time\b/;
const STRINGS = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`/gs;
const COMMENTS = /\/\/.*|\/\*[\s\S]*?\*\//g;

/** The code of a cell's last expression, which starts on `line`. It is undefined where another statement shares that line. */
export function lastExpression(cell: string, line: number): string | undefined {
  const source = cell.replace(TIME_MAGIC, (magic) => magic.replace(/\S/g, " "));
  if (SQL_CELL.test(source)) return `await spark.execute(${JSON.stringify(source.replace(SQL_CELL, "").trim())})`;
  const text = source
    .split("\n")
    .slice(line - 1)
    .join("\n");
  const blank = (match: string): string => " ".repeat(match.length);
  const bare = text.replace(STRINGS, (match) => "_".repeat(match.length)).replace(COMMENTS, blank);
  const expression = bare.trimEnd().replace(/;$/, "");
  return expression.includes(";") ? undefined : text.slice(0, expression.length).trim();
}
