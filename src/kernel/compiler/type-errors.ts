import { importedNames } from "./ast/declarations.js";
import { descendants } from "./ast/syntax.js";
import type { Types } from "./ast/types.js";
import { isTolerated } from "./leniency/tolerated-errors.js";
import { isImplicitAny, MODULE_NOT_FOUND, TYPES_DO_NOT_OVERLAP } from "./problems/diagnostic-codes.js";
import ts from "./typescript.cjs";

/** The type errors of a file that should stop a cell. */
export function typeErrors(types: Types, file: ts.SourceFile): ts.Diagnostic[] {
  const { program } = types;
  return program.getSemanticDiagnostics(file).filter((diagnostic) => {
    const { category, code, start = 0 } = diagnostic;
    // Bad indexes count as an implicit `any`, and have a rule of their own.
    if (category !== ts.DiagnosticCategory.Error || isImplicitAny(code)) return false;
    if (code === MODULE_NOT_FOUND) return !isDynamicImport(file, start);
    if (TYPES_DO_NOT_OVERLAP.includes(code)) return !comparesSetting(program, file, start);
    return !isTolerated(types, diagnostic);
  });
}

/** The cell itself may write that module, or catch its absence. */
function isDynamicImport(file: ts.SourceFile, start: number): boolean {
  return descendants(file, ts.isCallExpression).some((call) => call.arguments[0]?.getStart() === start);
}

/** After `const mode = "fast"`, `mode === "slow"` is no mistake in a notebook: that constant is there to be changed. */
function comparesSetting(program: ts.Program, file: ts.SourceFile, start: number): boolean {
  const checker = program.getTypeChecker();
  const startsHere = (node: ts.Node): boolean => node.getStart() === start;
  const operators = descendants(file, ts.isBinaryExpression).filter(startsHere);
  const cases = descendants(file, ts.isCaseClause).filter(({ expression }) => startsHere(expression));
  const pairs = [
    ...operators.map(({ left, right }) => [left, right]),
    ...cases.map(({ expression, parent }) => [expression, parent.parent.expression]),
  ];
  const literal = ts.TypeFlags.StringLiteral | ts.TypeFlags.NumberLiteral | ts.TypeFlags.BooleanLiteral;
  const literalKind = (node: ts.Node): number => checker.getTypeAtLocation(node).flags & literal;
  return pairs.some(([left, right]) => {
    return literalKind(left) !== 0 && literalKind(left) === literalKind(right);
  });
}

/** The imported names that stand for types alone, and so are not there at run time. */
export function importedTypes(program: ts.Program, file: ts.SourceFile): Set<string> {
  const checker = program.getTypeChecker();
  const isType = (name: ts.Identifier): boolean => {
    const alias = checker.getSymbolAtLocation(name);
    if (!alias || !(alias.flags & ts.SymbolFlags.Alias)) return false;
    const target = checker.getAliasedSymbol(alias);
    if (checker.isUnknownSymbol(target)) return false;
    return !(target.flags & ts.SymbolFlags.Value) || passesTypeOnly(checker, alias);
  };
  const names = file.statements.filter(ts.isImportDeclaration).flatMap(importedNames);
  return new Set(names.filter(({ local }) => isType(local)).map(({ local }) => local.text));
}

/** A class that arrives through `export type { … }` is a value that the module does not export. */
function passesTypeOnly(checker: ts.TypeChecker, symbol: ts.Symbol | undefined): boolean {
  if (!symbol || !(symbol.flags & ts.SymbolFlags.Alias)) return false;
  if (symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return true;
  return passesTypeOnly(checker, checker.getImmediateAliasedSymbol(symbol));
}
