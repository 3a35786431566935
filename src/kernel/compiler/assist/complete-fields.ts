import type { LiveTables } from "../../runtime/live-tables.js";
import { descendants, parse } from "../ast/syntax.js";
import ts from "../typescript.cjs";
import { type Completions, type Match, wordBefore } from "./assist.js";
import { escapedFor, startingWith, textAt } from "./complete-in-text.js";
import { RowShapes } from "./row-shapes.js";

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

/** The fields that could finish `row.`, `row["` or `row.get("`, or `undefined` if the cursor follows no known Row. */
export function completeFields(code: string, cursor: number, tables: LiveTables): Completions | undefined {
  const file = parse(code);
  const fieldsOf = (node: ts.Expression | undefined): Match[] | undefined => {
    const shape = node && new RowShapes(file, tables).of(node);
    return shape?.isRow ? [...new Map(shape.columns)].map(([text, kind]) => ({ text, kind })) : undefined;
  };

  const literal = textAt(file, cursor);
  if (literal) {
    const fields = fieldsOf(ownerOfKey(literal));
    const word = code.slice(literal.getStart() + 1, cursor);
    const escaped = fields?.map(({ text, kind }) => ({ text: escapedFor(literal, text), kind }));
    return escaped && { word, matches: startingWith(word, escaped) };
  }

  const word = wordBefore(code, cursor);
  const dot = cursor - word.length - 1;
  if (code[dot] !== ".") return undefined;
  const access = descendants(file, ts.isPropertyAccessExpression).find(({ name }) => name.pos === dot + 1);
  const fields = fieldsOf(access?.expression);
  if (!fields) return undefined;
  const matches = startingWith(word, fields);
  const afterDot = matches.filter(({ text }) => IDENTIFIER.test(text));
  if (afterDot.length > 0 || word === "") return { word, matches: afterDot };
  // `row.Weekly Sales` is not JavaScript.
  const inBrackets = matches.map(({ text, kind }) => ({ text: `[${JSON.stringify(text)}]`, kind }));
  return { word: access?.questionDotToken ? word : `.${word}`, matches: inBrackets };
}

/** The `row` of `row["a"]` or `row.get("a")`. */
function ownerOfKey({ parent }: ts.Node): ts.Expression | undefined {
  if (ts.isElementAccessExpression(parent)) return parent.expression;
  if (!ts.isCallExpression(parent) || !ts.isPropertyAccessExpression(parent.expression)) return undefined;
  return parent.expression.name.text === "get" ? parent.expression.expression : undefined;
}
