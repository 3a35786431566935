import { importedNames } from "../ast/declarations.js";
import { isAssignment, isBinary, isIncrement, skipParentheses } from "../ast/expressions.js";
import { boundNames, isVar, ownsVariables } from "../ast/syntax.js";
import ts from "../typescript.cjs";
import { assignmentTarget } from "./assignment-target.js";
import { contextCall } from "./context-call.js";

const { factory } = ts;
const toStatement = factory.createExpressionStatement;
const toLiteral = (text: string): ts.Expression => factory.createStringLiteral(text);

/**
 * Turns a module, already free of types, into the body of an async function. Each top-level declaration becomes an
 * assignment to a variable outside it, which all cells share, and the last expression is returned.
 */
export class FunctionBody {
  /** The variables that the body assigns. */
  readonly variables = new Set<string>();
  /** Those of them that come from a package. */
  readonly imports: string[] = [];
  readonly #importedTypes: ReadonlySet<string>;

  constructor(importedTypes: ReadonlySet<string>) {
    this.#importedTypes = importedTypes;
  }

  transform(file: ts.SourceFile, context: ts.TransformationContext): ts.SourceFile {
    const source = ts.getOriginalNode(file) as ts.SourceFile;
    const last = source.statements.findLast((statement) => !ts.isEmptyStatement(statement));
    const hoisted = [
      ...file.statements.filter(ts.isImportDeclaration),
      ...file.statements.filter(ts.isFunctionDeclaration),
    ];
    const statements = [...new Set([...hoisted, ...file.statements])].flatMap((statement) => {
      const original = ts.getOriginalNode(statement);
      const isResult = original === last && ts.isExpressionStatement(original) && ts.isExpressionStatement(statement);
      const converted = isResult ? [resultStatement(statement, original)] : this.#convert(statement, context);
      if (original.pos < 0) return converted;
      const line = source.getLineAndCharacterOfPosition(original.getStart(source)).line + 1;
      const mark = toStatement(contextCall("at", factory.createNumericLiteral(line)));
      return [mark, ...converted.map((node) => ts.setSourceMapRange(node, original))];
    });
    return factory.updateSourceFile(file, statements);
  }

  #convert(node: ts.Statement, context: ts.TransformationContext): ts.Statement[] {
    if (ts.isImportDeclaration(node)) return this.#import(node);
    if (ts.isExportDeclaration(node)) return [];
    if (ts.isExportAssignment(node)) return [toStatement(node.expression)];
    if (ts.isVariableStatement(node) && isTemporary(node)) return [node];
    if (ts.isVariableStatement(node)) return this.#assignAll(node.declarationList, node).map(toStatement);
    if (ts.isFunctionDeclaration(node)) {
      const modifiers = ts.getModifiers(node)?.filter(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword);
      const { asteriskToken, parameters, body = factory.createBlock([]) } = node;
      const value = factory.createFunctionExpression(
        modifiers,
        asteriskToken,
        undefined,
        undefined,
        parameters,
        undefined,
        body,
      );
      return node.name ? [toStatement(this.#assign(node.name, value))] : [];
    }
    if (ts.isClassDeclaration(node)) {
      const value = factory.createClassExpression(undefined, node.name, undefined, node.heritageClauses, node.members);
      return node.name ? [toStatement(this.#assign(node.name, value))] : [];
    }
    return [this.#hoistVars(node, context) as ts.Statement];
  }

  #import(node: ts.ImportDeclaration): ts.Statement[] {
    const names = importedNames(node).filter(({ local }) => !this.#importedTypes.has(local.text));
    if (node.importClause && names.length === 0) return [];
    const isPackage = !/^[./]/.test((node.moduleSpecifier as ts.StringLiteral).text);
    if (isPackage) this.imports.push(...names.map(({ local }) => local.text));
    const exported = factory.createArrayLiteralExpression(names.map((name) => toLiteral(name.exported)));
    const values = factory.createAwaitExpression(contextCall("importNames", node.moduleSpecifier, exported));
    const elements = names.map(({ local }) => factory.createBindingElement(undefined, undefined, local));
    return [toStatement(this.#assign(factory.createArrayBindingPattern(elements), values))];
  }

  /** A `var` inside a top-level block or loop belongs to the cell's top level too. */
  #hoistVars(node: ts.Node, context: ts.TransformationContext): ts.Node {
    if (ownsVariables(node) || ts.isExpression(node)) return node;
    if (ts.isVariableStatement(node) && isTemporary(node)) return node;
    if (ts.isVariableStatement(node) && isVar(node.declarationList)) {
      return toStatement(this.#assignAll(node.declarationList, node).reduce(factory.createComma));
    }
    if (ts.isVariableDeclarationList(node) && isVar(node)) {
      const [{ name }] = node.declarations;
      const assignments = this.#assignAll(node, node).reduce(factory.createComma);
      const loop = ts.getOriginalNode(node).parent;
      return loop && (ts.isForOfStatement(loop) || ts.isForInStatement(loop)) ? assignmentTarget(name) : assignments;
    }
    return ts.visitEachChild(node, (child) => this.#hoistVars(child, context), context);
  }

  #assignAll(list: ts.VariableDeclarationList, statement: ts.Node): ts.Expression[] {
    // `var x;` keeps its value, but not the one that opens an enum, whose old members would live on.
    const original = ts.getOriginalNode(statement);
    const keepsValue = isVar(list) && !ts.isEnumDeclaration(original) && !ts.isModuleDeclaration(original);
    return list.declarations.map(({ name, initializer }) => {
      if (initializer) return this.#assign(name, initializer);
      return this.#assign(name, keepsValue ? assignmentTarget(name) : factory.createVoidZero());
    });
  }

  #assign(name: ts.BindingName, value: ts.Expression): ts.Expression {
    const names = boundNames(name);
    for (const variable of names) this.variables.add(variable);
    const assignment = factory.createAssignment(assignmentTarget(name), value);
    return factory.createComma(assignment, contextCall("declared", ...names.map(toLiteral)));
  }
}

/** A cell's last expression is awaited, and is shown unless it is an assignment. */
function resultStatement({ expression }: ts.ExpressionStatement, written: ts.ExpressionStatement): ts.Statement {
  const awaited = factory.createAwaitExpression(expression);
  return assigns(written.expression) ? toStatement(awaited) : factory.createReturnStatement(awaited);
}

function assigns(expression: ts.Expression): boolean {
  const node = skipParentheses(expression);
  if (ts.isAwaitExpression(node)) return assigns(node.expression);
  return isBinary(node, ",") ? assigns(node.right) : isAssignment(node) || isIncrement(node);
}

/** The variables that TypeScript makes up have no name until they are printed, and stay the cell's own. */
function isTemporary({ declarationList }: ts.VariableStatement): boolean {
  return declarationList.declarations.some(({ name }) => boundNames(name).includes(""));
}
