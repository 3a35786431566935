import { isWritten, methodOf, skipParentheses, withParentheses } from "../ast/expressions.js";
import { descendants } from "../ast/syntax.js";
import type { Types } from "../ast/types.js";
import ts from "../typescript.cjs";

/** PySpark pickles the functions of these transformations, and of those before them, at once. */
const SHUFFLES =
  /^((reduce|fold|aggregate|combine|group|sort)ByKey|groupBy|sortBy|distinct|\w*[jJ]oin|cogroup|partitionBy|repartition)$/;
const TRANSFORMATIONS = /^(map|flatMap|filter|mapValues|flatMapValues|mapPartitions\w*|keyBy)$/;

/** When PySpark would pickle the functions that a call is given, if it is one that keeps them to run later. */
export function pickledAt(types: Types, call: ts.CallExpression): "made" | "firstRun" | undefined {
  const callee = call.expression;
  const name = ts.isIdentifier(callee) ? callee.text : (methodOf(call) ?? "");
  if (name === "udf" || name === "register") return types.callsLibrary(call) ? "made" : undefined;
  if (!ts.isPropertyAccessExpression(callee) || !(SHUFFLES.test(name) || TRANSFORMATIONS.test(name))) return undefined;
  if (!types.is(callee.expression, "RDD")) return undefined;
  return leadsToShuffle(call) ? "made" : "firstRun";
}

function leadsToShuffle(call: ts.Node): boolean {
  const method = methodOf(call);
  if (method === undefined) return false;
  const { parent } = withParentheses(call);
  return SHUFFLES.test(method) || (ts.isPropertyAccessExpression(parent) && leadsToShuffle(parent.parent));
}

/** The outer variables that a function reads, itself or through the functions that it calls, and never assigns. */
export function outerVariables(types: Types, argument: ts.Expression): string[] {
  const read = new Set<ts.Declaration>();
  const written = new Set<ts.Declaration>();
  const first = functionOf(ts.isIdentifier(argument) ? types.declarationOf(argument) : argument);
  const functions = new Set(first ? [first] : []);
  for (const owner of functions) {
    for (const name of descendants(owner, ts.isIdentifier)) {
      const declaration = variableOf(types, name);
      if (!declaration || ts.findAncestor(declaration, (it) => it === owner)) continue;
      if (!isInScope(types, declaration, argument)) continue;
      if (isWritten(name)) written.add(declaration);
      else read.add(declaration);
      const called = functionOf(declaration);
      if (called) functions.add(called);
    }
  }
  const assigned = new Set([...written].map(nameOf));
  return [...new Set([...read].map(nameOf))].filter((name) => !assigned.has(name));
}

const nameOf = (declaration: ts.Declaration): string => ts.getNameOfDeclaration(declaration)?.getText() ?? "";
const isCell = (file: ts.SourceFile): boolean => file.fileName.includes(".kindlab-cell");

/** The function that an expression is, or that a declaration names. */
function functionOf(node: ts.Node | undefined): ts.Node | undefined {
  const value = node && ts.isVariableDeclaration(node) ? node.initializer : node;
  const inner = value && ts.isExpression(value) ? skipParentheses(value) : value;
  return inner && ts.isFunctionLike(inner) ? inner : undefined;
}

function variableOf(types: Types, name: ts.Identifier): ts.Declaration | undefined {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) return undefined;
  const shorthand = ts.isShorthandPropertyAssignment(parent) && types.checker.getShorthandAssignmentValueSymbol(parent);
  const symbol = shorthand ? resolved(types, shorthand) : types.symbolOf(name);
  const isVariable = symbol && symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Function);
  return isVariable ? symbol.valueDeclaration : undefined;
}

function resolved({ checker }: Types, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** Whether a variable's name means that variable where the function is handed over, and has its value by then. */
function isInScope(types: Types, declaration: ts.Declaration, place: ts.Node): boolean {
  const file = declaration.getSourceFile();
  const here = place.getSourceFile();
  if (file !== here && !(isCell(file) && isCell(here))) return false;
  const found = types.checker.resolveName(nameOf(declaration), place, ts.SymbolFlags.Value, true)?.valueDeclaration;
  if (file === here) return found === declaration && (declaration.end <= place.pos || isHoisted(declaration));
  return isShared(declaration) && (!found || isShared(found));
}

/** A function is hoisted, and what linking declares follows the cell's own text. */
function isHoisted(declaration: ts.Declaration): boolean {
  const isLink = (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient) !== 0;
  return ts.isFunctionDeclaration(declaration) || isLink;
}

/** Cells share their top-level variables by name. */
function isShared(declaration: ts.Declaration): boolean {
  const statement = ts.findAncestor(declaration, (it) => ts.isStatement(it) || ts.isParameter(it));
  if (!statement || !ts.isSourceFile(statement.parent)) return false;
  return ts.isVariableStatement(statement) || ts.isFunctionDeclaration(statement);
}
