import ts from "../typescript.cjs";
import { boundNames, isVar, ownsVariables } from "./syntax.js";

/** `const` covers functions too, and `both` whatever may name a type as well as a value: a class, an enum, an import. */
export type DeclarationKind = "const" | "let" | "type" | "both";

export interface Declaration {
  kind: DeclarationKind;
  /** Present for a variable. */
  variable?: ts.VariableDeclaration;
}

/** What a cell declares for the cells after it, by name. */
export function declarationsOf(file: ts.SourceFile): Map<string, Declaration> {
  const declarations = new Map<string, Declaration>();
  const add = (name: string, declaration: Declaration): void => {
    if ((declarations.get(name)?.kind ?? "type") === "type") declarations.set(name, declaration);
  };
  const visit = (node: ts.Node): void => {
    if (ts.isVariableDeclarationList(node) && (isVar(node) || node.parent.parent === file)) {
      if (!isVar(node) && !ts.isVariableStatement(node.parent)) return;
      const kind = isVar(node) || node.flags & ts.NodeFlags.Let ? "let" : "const";
      for (const variable of node.declarations) {
        for (const name of boundNames(variable.name)) add(name, { kind, variable });
      }
    } else if (!ownsVariables(node)) {
      ts.forEachChild(node, visit);
    }
  };
  for (const statement of file.statements) {
    for (const name of namesOf(statement)) add(name.text, { kind: kindOf(statement) });
    visit(statement);
  }
  return declarations;
}

function namesOf(statement: ts.Statement): ts.Identifier[] {
  if (ts.isImportDeclaration(statement)) return importedNames(statement).map(({ local }) => local);
  if (statement.flags & ts.NodeFlags.GlobalAugmentation) return [];
  const { name } = statement as ts.DeclarationStatement;
  return name && ts.isIdentifier(name) ? [name] : [];
}

function kindOf(statement: ts.Statement): DeclarationKind {
  if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) return "type";
  return ts.isFunctionDeclaration(statement) ? "const" : "both";
}

/** Each name that an import binds, with the export it stands for, or "*" for the whole module. */
export function importedNames({ importClause }: ts.ImportDeclaration): { local: ts.Identifier; exported: string }[] {
  const { name, namedBindings } = importClause ?? {};
  const names = name ? [{ local: name, exported: "default" }] : [];
  if (!namedBindings) return names;
  if (ts.isNamespaceImport(namedBindings)) return [...names, { local: namedBindings.name, exported: "*" }];
  const named = namedBindings.elements.map((item) => ({
    local: item.name,
    exported: (item.propertyName ?? item.name).text,
  }));
  return [...names, ...named];
}

/** Whether the cell has a `declare global` or a `declare module "…"`, which every later cell must see. */
export function augmentsOthers(file: ts.SourceFile): boolean {
  return file.statements.some((statement) => ts.isModuleDeclaration(statement) && namesOf(statement).length === 0);
}
