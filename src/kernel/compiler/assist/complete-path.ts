import { type Dirent, readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "../ast/syntax.js";
import ts from "../typescript.cjs";
import type { Completions, Match } from "./assist.js";
import { escapedFor, textAt } from "./complete-in-text.js";

const MAX_MATCHES = 500;

/** The calls of kindlab's, and of Node's, whose first argument is a path. */
const TAKES_PATH = new RegExp(
  [
    /\b(read|readStream|write|writeStream|reader|writer)\b.*\.(csv|json|parquet|text|xlsx|excel|auto|start)$/,
    /\.(csv|parquet|xlsx|excel|load|save|textFile|wholeTextFiles|saveAsTextFile|chdir)$/,
    /\b((read|write|append)File|readdir|exists|stat|mkdir)(Sync)?$|\bcreate(Read|Write)Stream$/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "s",
);
/** The name of a variable, a property or an option that holds a path. */
const NAMES_PATH = /(path|file|filename|folder|dir|directory|checkpointLocation)s?["']?$/i;

/** The files and folders that could finish a path in a string, or `undefined` if the cursor is in no path. */
export function completePath(code: string, cursor: number, folder: string): Completions | undefined {
  const literal = textAt(parse(code), cursor);
  if (!literal || ts.isTemplateMiddleOrTemplateTail(literal)) return undefined;
  const typed = code.slice(literal.getStart() + 1, cursor);
  const completions = entriesAfter(typed, folder, (name) => escapedFor(literal, name));
  if (holdsPath(literal) || /^\.{1,2}\//.test(typed)) return completions;
  // A column's name can have a slash too.
  return typed.includes("/") && completions.matches.length > 0 ? completions : undefined;
}

/** The files and folders that could finish the last word of a shell command. */
export function completeArgument(command: string, folder: string): Completions {
  const typed = command.split(/(?<!\\)[\s"'=<>|;&!]/).at(-1) ?? "";
  return entriesAfter(typed, folder, (name) => name.replace(/[^\p{L}\p{N}_.,+@/-]/gu, "\\$&"));
}

function holdsPath(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isArrayLiteralExpression(parent) || ts.isTemplateExpression(parent)) return holdsPath(parent);
  if (ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent))
    return NAMES_PATH.test(parent.name.getText());
  if (!ts.isCallExpression(parent)) return false;
  const [first] = parent.arguments;
  const callee = parent.expression.getText();
  return node === first ? TAKES_PATH.test(callee) : callee.endsWith(".option") && NAMES_PATH.test(first.getText());
}

/** Only the last part of the path is replaced, so that the list shows plain names. */
function entriesAfter(typed: string, folder: string, escaped: (name: string) => string): Completions {
  const word = typed.slice(typed.lastIndexOf("/") + 1);
  const directory = resolve(folder, typed.slice(0, typed.length - word.length).replace(/\\(.)/g, "$1"));
  const matches = entriesOf(directory)
    .filter(({ name }) => escaped(name).toLowerCase().startsWith(word.toLowerCase()))
    .filter(({ name }) => word.startsWith(".") || !name.startsWith("."))
    .sort((a, b) => a.name.localeCompare(b.name, "en"))
    .slice(0, MAX_MATCHES)
    .map((entry): Match => {
      const text = escaped(entry.name);
      return isFolder(entry, directory) ? { text: `${text}/`, kind: "folder" } : { text, kind: "file" };
    });
  return { word, matches };
}

function entriesOf(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch {
    // What has been typed so far need not be a folder.
    return [];
  }
}

function isFolder(entry: Dirent, directory: string): boolean {
  try {
    return entry.isSymbolicLink() ? statSync(join(directory, entry.name)).isDirectory() : entry.isDirectory();
  } catch {
    // The link is broken.
    return false;
  }
}
