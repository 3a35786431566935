import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";

export const SOURCE_FILES = ["kernel-lib", "src", "data", "bench"]
  .flatMap((top) => readdirSync(top, { recursive: true }).map((name) => `${top}/${name.replaceAll("\\", "/")}`))
  .filter((file) => /\.c?ts$/.test(file));

/**
 * Every import in the source. `to` is a file of ours or a package's name. `when` is "load" for a static import, "use"
 * for a call of `import()`, and "never" for one of types alone.
 */
export const IMPORTS = SOURCE_FILES.flatMap(importsOf);

function importsOf(from) {
  const imports = [];
  const visit = (node) => {
    const [specifier, when] = importIn(node) ?? [];
    if (specifier && ts.isStringLiteral(specifier)) imports.push({ from, to: resolve(from, specifier.text), when });
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(from, readFileSync(from, "utf8"), ts.ScriptTarget.Latest));
  return imports;
}

function importIn(node) {
  if (ts.isImportDeclaration(node)) return [node.moduleSpecifier, node.importClause?.isTypeOnly ? "never" : "load"];
  if (ts.isExportDeclaration(node)) return [node.moduleSpecifier, node.isTypeOnly ? "never" : "load"];
  if (ts.isImportTypeNode(node)) return [node.argument.literal, "never"];
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
    return [node.arguments[0], "use"];
  }
  return undefined;
}

function resolve(from, specifier) {
  return specifier.startsWith(".") ? posix.join(from, "..", specifier.replace(/js$/, "ts")) : specifier;
}

/** A circle for each edge that closes one, as `a -> b -> a`. */
export function circlesIn(edges) {
  const targets = targetsOf(edges);
  const cleared = new Set();
  const circles = [];
  const visit = (name, path) => {
    if (path.includes(name)) {
      circles.push([...path.slice(path.indexOf(name)), name].join(" -> "));
    } else if (!cleared.has(name)) {
      for (const next of targets.get(name) ?? []) visit(next, [...path, name]);
      cleared.add(name);
    }
  };
  for (const name of targets.keys()) visit(name, []);
  return circles;
}

/** All that the edges lead to from these names, and the names themselves. */
export function reachedFrom(names, edges) {
  const targets = targetsOf(edges);
  const reached = new Set(names);
  for (const name of reached) {
    for (const next of targets.get(name) ?? []) reached.add(next);
  }
  return reached;
}

function targetsOf(edges) {
  const targets = new Map();
  for (const { from, to } of edges) targets.set(from, (targets.get(from) ?? new Set()).add(to));
  return targets;
}
