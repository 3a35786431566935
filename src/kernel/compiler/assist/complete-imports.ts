import { manifest } from "../../own-package.js";
import type { LibraryExports } from "../advice/library-exports.js";
import { declarationsOf } from "../ast/declarations.js";
import { parse } from "../ast/syntax.js";
import type { Insertion } from "../edited-text.js";
import type { Environment } from "../prepare/link-cell.js";
import ts from "../typescript.cjs";
import type { Completions, Match } from "./assist.js";

/** The lines that must stay first in a cell: its options, and what it tells kindlab. `%%time` is blank by now. */
const HEAD = /^(?:[ \t]*(?:\/\/(?:\|| kindlab:).*)?\r?\n)*[ \t]*/;

/** Adds the names of kindlab's that the notebook has not imported to those in scope. Each comes with its import. */
export function withUnimported(
  { word, matches }: Completions,
  code: string,
  cursor: number,
  { bindings }: Environment,
  library: LibraryExports,
): Completions {
  const file = parse(code);
  const own = declarationsOf(file);
  const offered = new Set(matches.map(({ text }) => text));
  const isInScope = (name: string): boolean => own.has(name) || bindings.has(name) || offered.has(name);
  const importOf = (name: string, module: string): Insertion => insertionOf(name, module, file, cursor - word.length);
  const unimported = (names: Iterable<string>): Match[] =>
    [...names]
      .filter((name) => name.startsWith(word) && !isInScope(name))
      .sort()
      .map((name) => ({ text: name, kind: "import", import: importOf(name, library.moduleOf(name) as string) }));

  const values = [...matches, ...unimported(library.values)];
  if (values.length > 0) return { word, matches: values };
  const needed = isInScope("F") ? undefined : importOf("F", manifest.name);
  const functions = [...library.functions]
    .filter((name) => name.startsWith(word))
    .sort()
    .map((name) => ({ text: `F.${name}`, kind: "function", import: needed }));
  return { word, matches: [...functions, ...unimported(library.names)] };
}

/** Joins the cell's import from that module, or else follows its imports. It lies before `limit`, where the word starts. */
function insertionOf(name: string, module: string, file: ts.SourceFile, limit: number): Insertion {
  const imports = file.statements.filter(ts.isImportDeclaration).filter(({ end }) => end <= limit);
  for (const { moduleSpecifier, importClause } of imports) {
    const names = importClause?.isTypeOnly ? undefined : importClause?.namedBindings;
    const last = names && ts.isNamedImports(names) ? names.elements.at(-1) : undefined;
    if (last && (moduleSpecifier as ts.StringLiteral).text === module) return { at: last.end, text: `, ${name}` };
  }
  const statement = `import { ${name} } from "${module}";`;
  const last = imports.at(-1);
  if (last) return { at: last.end, text: `\n${statement}` };
  return { at: HEAD.exec(file.text.slice(0, limit))?.[0].length ?? 0, text: `${statement}\n` };
}

/**
 * A completion replaces one stretch of the cell, so a lone match brings its import by reaching back to that line. Several
 * cannot: a front end puts in what they have in common, and would drop the code between.
 */
export function withImportInText(completions: Completions, source: string, cursor: number): Completions {
  const { word, matches } = completions;
  if (matches.length !== 1) return completions;
  const [{ text, kind, import: insertion }] = matches;
  if (!insertion) return completions;
  const start = source.slice(0, insertion.at).lastIndexOf("\n") + 1;
  const replacement =
    source.slice(start, insertion.at) + insertion.text + source.slice(insertion.at, cursor - word.length);
  return { word: source.slice(start, cursor), matches: [{ text: replacement + text, kind }] };
}
