import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { lackingFrom } from "#dist/kernel-lib/query/functions/lacking.js";
import { FUNCTIONS, LACKING_FUNCTIONS, propertiesOf } from "#dist/kernel-lib/query/functions/table.js";

const KNOWN_NAMES = "kernel-lib/query/functions/known-names.ts";

test("each known name is in the table", () => {
  const [, union] = /type KnownName =([^;]+);/.exec(readFileSync(KNOWN_NAMES, "utf8"));
  const names = [...union.matchAll(/"([^"]+)"/g)].map(([, name]) => name);
  expect(names).toContain("and");
  expect(names.filter((name) => !FUNCTIONS.has(name))).toEqual([]);
});

test("a function is no longer lacking once the table has it", () => {
  const [first, ...others] = LACKING_FUNCTIONS.keys();
  const withOneMore = new Map([...FUNCTIONS, [first, {}]]);
  expect([...lackingFrom(withOneMore).keys()]).toEqual(others);
});

test("an alias has its function's properties, and an unknown name has none", () => {
  expect(propertiesOf("nvl").fillsNulls).toBe(true);
  expect(propertiesOf("no_such_function")).toEqual({});
});

test("a mirror is in the table, and does not point back", () => {
  const mirrors = [...FUNCTIONS.values()].flatMap(({ mirrorOf }) => mirrorOf ?? []);
  expect(mirrors.filter((name) => !FUNCTIONS.has(name) || propertiesOf(name).mirrorOf)).toEqual([]);
});

/** The type that holds a `name` property is a call, resolved or not, or an entry of the table. */
const NAME_OWNER = /^(export interface (Call|Signature) |\{\s*readonly kind: "call";)/;
const TESTING_METHODS = /^(test|exec|has|includes|indexOf|match|startsWith|endsWith)$/;

/** Whether the expression is a function's name: `call.name`, or a variable or a lower-case copy that is taken from it. */
function isFunctionName(node, checker) {
  const isNameProperty = (symbol) =>
    symbol?.name === "name" && symbol.declarations?.some(({ parent }) => NAME_OWNER.test(parent.getText()));
  if (ts.isPropertyAccessExpression(node)) {
    return node.name.text === "name" && isNameProperty(checker.getSymbolAtLocation(node));
  }
  if (ts.isCallExpression(node) && node.expression.name?.text === "toLowerCase") {
    return isFunctionName(node.expression.expression, checker);
  }
  const declaration = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  if (!declaration) return false;
  if (ts.isVariableDeclaration(declaration)) {
    return declaration.initializer && isFunctionName(declaration.initializer, checker);
  }
  if (!ts.isBindingElement(declaration) || (declaration.propertyName ?? declaration.name).text !== "name") return false;
  return isNameProperty(checker.getTypeAtLocation(declaration.parent).getProperty("name"));
}

/** The expressions that a node compares with a constant, matches, or looks up. */
function testedBy(node, checker) {
  if (ts.isSwitchStatement(node)) return [node.expression];
  if (ts.isElementAccessExpression(node)) return [node.argumentExpression];
  if (ts.isCallExpression(node) && TESTING_METHODS.test(node.expression.name?.text)) {
    return [node.expression.expression, ...node.arguments];
  }
  if (!ts.isBinaryExpression(node) || !/^[!=]==$/.test(node.operatorToken.getText())) return [];
  const sides = [node.left, node.right];
  // Finding a type is slow, so it comes last.
  const isConstant = (side) => checker.getTypeAtLocation(side).isStringLiteral();
  return sides.filter((side, i) => isFunctionName(side, checker) && isConstant(sides[1 - i]));
}

/** Each place in the files that tests a function's name. `samples` are further files, by path. */
function nameTestsIn(paths, samples) {
  const options = { module: ts.ModuleKind.NodeNext, lib: ["lib.es2023.d.ts"], types: [], strict: true };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => samples[path] ?? ts.sys.readFile(path);
  const roots = [...paths, ...Object.keys(samples)];
  const program = ts.createProgram(roots, options, host);
  const checker = program.getTypeChecker();
  const found = [];
  for (const path of roots) {
    const file = program.getSourceFile(path);
    const visit = (node) => {
      if (testedBy(node, checker).some((tested) => isFunctionName(tested, checker))) {
        found.push(`${path}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`);
      }
      ts.forEachChild(node, visit);
    };
    visit(file);
  }
  return found;
}

/** Lines 3 to 7 each test a name in another way, and line 8 tests a column's. */
const SAMPLE = `import type { Call, ColumnReference } from "./core/plan/expression.js";
import type { Syntax } from "./query/analysis/syntax.js";
(call: Call) => call.name === "and";
({ name }: Call) => /^(lag|lead)$/.test(name);
(syntax: Syntax) => syntax.kind === "call" && ["=", "<=>"].includes(syntax.name.toLowerCase());
(call: Call) => { switch (call.name) {} };
(call: Call, forms: Record<string, string>) => { const key = call.name; return forms[key]; };
(column: ColumnReference) => column.attribute.name === "count";`;

// A name that has been passed on as a plain string is not followed.
test("code asks a function's properties, or uses isCallOf, and never tests its name", { timeout: 300_000 }, () => {
  const paths = readdirSync("kernel-lib", { recursive: true })
    .map((path) => `kernel-lib/${path.replaceAll("\\", "/")}`)
    .filter((path) => path.endsWith(".ts") && path !== KNOWN_NAMES);
  const inSample = [3, 4, 5, 6, 7].map((line) => `kernel-lib/sample.ts:${line}`);
  expect(nameTestsIn(paths, { "kernel-lib/sample.ts": SAMPLE })).toEqual(inSample);
});
