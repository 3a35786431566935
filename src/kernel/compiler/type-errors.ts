import { importedNames } from "./declarations.js";
import { isTolerated } from "./leniency/tolerated-errors.js";
import { descendants } from "./syntax.js";
import type { Types } from "./types.js";
import ts from "./typescript.cjs";

const MODULE_NOT_FOUND = 2307;
const NO_OVERLAP = 2367;
const CASE_NOT_COMPARABLE = 2678;

/** TypeScript numbers its complaints about an implicit `any` from 7000. Bad indexes, which are among them, have a rule of their own. */
const isImplicitAny = (code: number): boolean => code >= 7000 && code < 7100;

/** The type errors of a file that should stop a cell. */
export function typeErrors(types: Types, file: ts.SourceFile): ts.Diagnostic[] {
  const { program } = types;
  return program.getSemanticDiagnostics(file).filter((diagnostic) => {
    const { category, code, start = 0 } = diagnostic;
    if (category !== ts.DiagnosticCategory.Error || isImplicitAny(code)) return false;
    if (code === MODULE_NOT_FOUND) return !isDynamicImport(file, start);
    if (code === NO_OVERLAP || code === CASE_NOT_COMPARABLE) return !comparesSetting(program, file, start);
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
  return pairs.some((pair) => {
    const [left, right] = pair.map((node) => checker.getTypeAtLocation(node).flags & literal);
    return left !== 0 && left === right;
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
