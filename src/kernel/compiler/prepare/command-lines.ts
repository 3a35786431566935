import { CONTEXT } from "../../compiled-cell.js";
import { descendants, parse, syntaxErrors } from "../ast/syntax.js";
import ts from "../typescript.cjs";
import { splitCommand } from "./command-values.js";
import { withoutTimeMagic } from "./magics.js";

/** Whether the cells so far have declared a name. */
type IsDeclared = (name: string) => boolean;

/** A backslash at the end of a shell command carries it on to the next line. */
const CANDIDATE = /^([ \t]*)(!(?:.*\\\r?\n)*.*|%whos?(?:[ \t].*)?$)/gm;
const FIRST_WORD = /^![!(\s]*([\p{ID_Start}$_][\p{ID_Continue}$]*)?/u;
/** The words that can start an expression without being variables. */
const KEYWORDS = /^(await|typeof|void|delete|new|true|false|null|this|function|async|class|import|require|__dirname)$/;

/**
 * The cell with a call of the kernel's in place of each `!command`, `%who` and `%whos`, on the same lines. As TypeScript
 * `!name` is a negation, so this is only asked of a cell that the checker has refused.
 */
export function expandCommands(source: string, isDeclared: IsDeclared): string {
  const candidates = [...source.matchAll(CANDIDATE)];
  if (candidates.length === 0) return source;
  const own = namesDeclaredIn(withoutTimeMagic(source).replace(CANDIDATE, "$1!_"));
  const isVariable = (name: string): boolean => own.has(name) || isDeclared(name);

  let expanded = "";
  let copied = 0;
  for (const { 1: indent, 2: line, index } of candidates) {
    const start = index + indent.length;
    const before = expanded + source.slice(copied, start);
    if (isNegation(line, isVariable) || !startsStatement(withoutTimeMagic(before))) continue;
    expanded = before + callFor(line, isVariable) + line.replace(/[^\n]/g, "");
    copied = start + line.length;
  }
  return expanded + source.slice(copied);
}

function callFor(line: string, isVariable: IsDeclared): string {
  if (line.startsWith("%")) {
    const [magic, ...types] = line.trim().split(/\s+/);
    return `${CONTEXT}.${magic.slice(1)}(${JSON.stringify(types)});`;
  }
  const { texts, values } = splitCommand(line.replace(/^!+/, "").trim(), isVariable);
  const named = values.map((code) => `[${JSON.stringify(code)}, ${code.replace(/^[^.[]+/, "($& as any)")}]`);
  return `await ${CONTEXT}.shell(${JSON.stringify(texts)}, [${named.join(", ")}]);`;
}

/** Not inside a template, a comment or an expression that began on an earlier line. */
function startsStatement(before: string): boolean {
  return descendants(parse(`${before}!_`), ts.isExpressionStatement).some((it) => it.getStart() === before.length);
}

function isNegation(line: string, isVariable: IsDeclared): boolean {
  const first = FIRST_WORD.exec(line);
  if (!first) return false;
  const isKnown = (name: string): boolean => isVariable(name) || name in globalThis;
  const [head, word] = first;
  const rest = line.slice(head.length);
  // `!/^a/.test(name)` calls something, and `!/bin/ls` does not.
  if (!word) return /\)\s*;?$/.test(rest) && parses(line);
  // No command starts so, and a misspelt `!redy.ok` deserves the checker's message.
  if (KEYWORDS.test(word) || /^(\(|\[|\??\.\w+\()/.test(rest)) return true;
  if (!isKnown(word)) return /\w\(/.test(rest) && parses(line);
  // `df` and `cat` are names of programs too: `!df -h`, `!cat sales.csv`.
  const [, sign, operand] = /^\s+(--?|\.{0,2}\/|["'~{]|(?=[\w$]))([\w$]*)/.exec(rest) ?? [];
  if (sign === undefined || /^(in|instanceof|as|satisfies)$/.test(operand)) return true;
  return parses(line) && (operand === "" || isKnown(operand));
}

function parses(code: string): boolean {
  return syntaxErrors(parse(code)).length === 0;
}

/** At any depth, so parameters and loops' variables too. */
function namesDeclaredIn(code: string): Set<string> {
  const declares = (node: ts.Node): node is ts.NamedDeclaration =>
    ts.isVariableDeclaration(node) ||
    ts.isBindingElement(node) ||
    ts.isParameter(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isImportSpecifier(node) ||
    ts.isImportClause(node) ||
    ts.isNamespaceImport(node);
  return new Set(descendants(parse(code), declares).map(({ name }) => name?.getText() ?? ""));
}
