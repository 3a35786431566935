import { methodOf } from "../ast/expressions.js";
import { descendants } from "../ast/syntax.js";
import type { Types } from "../ast/types.js";
import ts from "../typescript.cjs";
import { negatedIndexHint } from "./indexing.js";
import { lostBackslashHint } from "./lost-backslashes.js";
import { asyncForEach, missingReturn } from "./lost-results.js";
import { caretAsPower, joinedConditions } from "./operator-hints.js";
import { presenceOf } from "./presence.js";
import { truthTestedValue } from "./truth-tests.js";

/** Hints for code that runs, but does not do what the same words do in Python. */
export function pythonHints(types: Types, nodes: readonly ts.Node[]): string[] {
  return nodes.flatMap((node) => {
    const hint =
      loopOverKeys(types, node) ??
      callWithoutArguments(types, node) ??
      testOfList(types, node) ??
      negatedIndexHint(types, node) ??
      floorDivision(node) ??
      missingReturn(types, node) ??
      asyncForEach(types, node) ??
      joinedConditions(types, node) ??
      caretAsPower(node) ??
      mappedParseInt(types, node) ??
      lostBackslashHint(node);
    if (!hint) return [];
    const { line } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
    return [`Line ${line + 1}: ${hint}`];
  });
}

function loopOverKeys(types: Types, loop: ts.Node): string | undefined {
  if (!ts.isForInStatement(loop)) return undefined;
  const { expression, initializer } = loop;
  const variable = ts.isVariableDeclarationList(initializer) ? initializer.declarations[0].name : initializer;
  const name = variable.getText();
  if (types.isMapOrSet(expression)) {
    const items = types.isBuiltIn(expression, "Set", "ReadonlySet") ? "…" : "….keys()";
    return `\`for … in\` finds nothing in a Map or a Set, so this loop never runs. Write \`for (const ${name} of ${items})\`.`;
  }
  const isIndex = (access: ts.ElementAccessExpression): boolean =>
    access.argumentExpression.getText() === name && types.isArray(access.expression);
  const wantsKeys = types.isArray(expression)
    ? descendants(loop, ts.isElementAccessExpression).some(isIndex)
    : !types.isBuiltIn(expression, "Promise") && !types.is(expression, "DataFrame");
  if (wantsKeys) return undefined;
  return `\`for … in\` gives an object's keys, such as "0" and "1", not its items. Write \`for (const ${name} of …)\`.`;
}

function mappedParseInt(types: Types, call: ts.Node): string | undefined {
  if (!ts.isCallExpression(call) || methodOf(call) !== "map") return undefined;
  if (!/^(Number\.)?parseInt$/.test(call.arguments[0]?.getText() ?? "") || types.callsLibrary(call)) return undefined;
  return "`map` also passes each item's position, which `parseInt` takes as the base. Write `map(Number)`.";
}

export const SPLIT_NEEDS_SEPARATOR = "`split()` needs a separator. For words, write `trim().split(/\\s+/)`.";

function callWithoutArguments(types: Types, call: ts.Node): string | undefined {
  if (!ts.isCallExpression(call) || call.arguments.length > 0) return undefined;
  const method = methodOf(call);
  const { expression: receiver } = call.expression as ts.PropertyAccessExpression;
  if (method === "split") return types.isAny(receiver) ? SPLIT_NEEDS_SEPARATOR : undefined;
  if ((method !== "sort" && method !== "toSorted") || !types.isArray(receiver)) return undefined;
  const items = types.of(receiver).getNumberIndexType();
  if (!items || !(items.flags & ts.TypeFlags.NumberLike)) return undefined;
  return `\`${method}()\` orders numbers as text, with 10 before 2. Write \`${method}((a, b) => a - b)\`.`;
}

function testOfList(types: Types, test: ts.Node): string | undefined {
  const list = truthTestedValue(test);
  if (!list || ts.isBinaryExpression(test) || !types.isArray(list) || presenceOf(types, list) !== "certain") {
    return undefined;
  }
  // A function may well check its argument, or what it has read.
  const declaration = ts.isIdentifier(list) ? types.declarationOf(list) : undefined;
  const isSure = declaration ? ts.isVariableDeclaration(declaration) && !declaration.type : ts.isAwaitExpression(list);
  return isSure ? "An array is true even when it is empty. Test its `length`." : undefined;
}

/** A statement with no semicolon, and then a comment that is only a whole number. */
function floorDivision(statement: ts.Node): string | undefined {
  if (!ts.isVariableStatement(statement) && !ts.isExpressionStatement(statement)) return undefined;
  const { text } = statement.getSourceFile();
  // The statement's own end may be a semicolon on a later line, such as the one that linking puts after a cell.
  const { end } = ts.isVariableStatement(statement) ? statement.declarationList : statement.expression;
  const divisor = /^ *\/\/ *([1-9]\d*);? *(\r?\n|$)/.exec(text.slice(end, end + 40))?.[1];
  if (divisor === undefined) return undefined;
  return `\`// ${divisor}\` is a comment here. To divide and round down, write \`Math.floor(… / ${divisor})\`. A semicolon before the comment ends this hint.`;
}
