import type { LiveTables } from "../../runtime/live-tables.js";
import { descendants, parse } from "../ast/syntax.js";
import { isSqlCell } from "../prepare/magics.js";
import ts from "../typescript.cjs";
import { type Completions, MAX_WORD_LENGTH, type Match } from "./assist.js";

/** The methods whose strings are SQL, in which an odd name needs backticks. */
const TAKE_SQL = /\b(sql|execute|expr|selectExpr|filter|where)$/;
const TAKE_A_VIEW = /\b(sql|execute|table)$/;

/** The live columns and views that could finish a string or a `%%sql` cell, or `undefined` if the cursor is in neither. */
export function completeInText(code: string, cursor: number, { frames, views }: LiveTables): Completions | undefined {
  if (isSqlCell(code)) {
    const before = code.slice(0, cursor);
    return completeSql(before, candidatesInQuery(code, before, views), "`");
  }

  const literal = textAt(parse(code), cursor);
  if (!literal) return undefined;
  const before = code.slice(literal.getStart() + 1, cursor);
  const call = ts.findAncestor(literal, ts.isCallOrNewExpression);
  const callee = call?.expression.getText() ?? "";
  // In a template, a backtick must itself be escaped.
  const backtick = ts.isStringLiteral(literal) ? "`" : "\\`";
  if (TAKE_A_VIEW.test(callee)) {
    // The argument of `spark.table` is completed as if it followed FROM.
    const context = /table$/.test(callee) ? "FROM " : before;
    return completeSql(before, candidatesInQuery(call?.getText() ?? "", context, views), backtick);
  }

  const statement = ts.findAncestor(
    literal,
    (node) => node.parent && (ts.isSourceFile(node.parent) || ts.isBlock(node.parent)),
  );
  const used = descendants(statement ?? literal, ts.isIdentifier).filter(({ text }) => Object.hasOwn(frames, text));
  const columns = columnsOf(used.length ? used.map(({ text }) => frames[text]) : Object.values(frames));
  return TAKE_SQL.test(callee)
    ? completeSql(before, columns, backtick)
    : { word: before, matches: startingWith(before, columns) };
}

/** The string, or the part of a template, that the cursor is in. */
export function textAt(file: ts.SourceFile, cursor: number): ts.LiteralLikeNode | undefined {
  const isText = (node: ts.Node): node is ts.LiteralLikeNode =>
    ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node);
  return descendants(file, isText).find(
    (node) => node.getStart() < cursor && (cursor < node.end || (cursor === node.end && node.isUnterminated)),
  );
}

/** Text as it must be written inside this string. */
export function escapedFor(literal: ts.LiteralLikeNode, text: string): string {
  const special = ts.isStringLiteral(literal) ? new RegExp(`[\\\\${literal.getText()[0]}]`, "g") : /[\\`]|\$(?=\{)/g;
  return text.replace(special, "\\$&").replaceAll("\n", "\\n");
}

function columnsOf(tables: readonly LiveTables["frames"][string][]): Match[] {
  return [...new Map(tables.flat())].map(([text, kind]) => ({ text, kind }));
}

/** Views after FROM or JOIN. Elsewhere, the columns of the views that the query names, or of all if it names none. */
function candidatesInQuery(query: string, before: string, views: LiveTables["views"]): Match[] {
  const names = Object.keys(views);
  const asMatches = names.map((text) => ({ text, kind: "view" }));
  if (/\b(from|join|describe|table)\s+[\w.]*$/i.test(before)) return asMatches;
  const words = new Set(query.toLowerCase().split(/[^\p{L}\d_]+/u));
  const named = names.filter((name) => words.has(name.toLowerCase().replace(/.*\./, "")));
  return [...columnsOf((named.length ? named : names).map((name) => views[name])), ...asMatches];
}

function completeSql(before: string, candidates: readonly Match[], backtick: string): Completions {
  const isQuoted = before.split("`").length % 2 === 0;
  const word = isQuoted
    ? before.slice(before.lastIndexOf(backtick))
    : (/[\p{L}\d_]*$/u.exec(before.slice(-MAX_WORD_LENGTH))?.[0] ?? "");
  const quoted = ({ text, kind }: Match): Match => {
    const needsQuotes = isQuoted || (kind !== "view" && !/^[a-z_]\w*$/i.test(text));
    return { text: needsQuotes ? backtick + text + backtick : text, kind };
  };
  const prefix = isQuoted ? word.slice(backtick.length) : word;
  return { word, matches: startingWith(prefix, candidates).map(quoted) };
}

export function startingWith(prefix: string, candidates: readonly Match[]): Match[] {
  return candidates.filter(({ text }) => text.toLowerCase().startsWith(prefix.toLowerCase()));
}
