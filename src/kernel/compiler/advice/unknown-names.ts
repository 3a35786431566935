import { isBinary, isCallee, methodOf } from "../ast/expressions.js";
import { libraryNameOf, type Types } from "../ast/types.js";
import { insert, type Problem, problemAt } from "../problems/problem.js";
import ts from "../typescript.cjs";
import { withForm } from "./forms.js";
import { describeLacking } from "./imports.js";
import type { LibraryExports } from "./library-exports.js";
import { formOfName, isLackingStage } from "./python/names.js";
import { magicAt } from "./unknown-magics.js";

const IN_F = 'Spark\'s functions are in `F`, which comes from `import { F } from "kindlab"`.';
const PYTHON_TYPES: Record<string, string> = { int: "number", float: "number", str: "string", bool: "boolean" };
const COLUMN_CASTS: Record<string, string> = { int: "int", float: "double", str: "string", bool: "boolean" };

/** Advice on a name that nothing declares: an import to add, or the TypeScript for a name of Python's. */
export function unknownName(types: Types, library: LibraryExports, node: ts.Identifier): Problem | undefined {
  const { text: name, parent } = node;
  const message = `Cannot find name '${name}'.`;
  const statement = magicAt(node.getSourceFile().text, node.getStart()) ?? undeclaredVariable(node);
  if (statement) return statement;
  if (ts.isTypeReferenceNode(parent) && Object.hasOwn(PYTHON_TYPES, name)) {
    return problemAt(node, message, PYTHON_TYPES[name]);
  }
  if (methodOf(parent) === "cast" && Object.hasOwn(COLUMN_CASTS, name)) {
    return problemAt(node, message, `"${COLUMN_CASTS[name]}"`);
  }
  // A `dataset` that is not called is more likely a variable of the user's.
  const isLibraryExport = library.moduleOf(name) && (/^[A-Z]/.test(name) || isCallee(node));
  if (isLibraryExport) return problemAt(node, `${message} Import it first: ${library.importsOf([name])}`);
  if (isLackingStage(name)) return problemAt(node, describeLacking(name));

  const call = isCallee(node) && ts.isCallExpression(parent) ? parent : undefined;
  const form = formFor(types, name, call);
  if (call && library.isFunction(name) && (!form || isOnColumns(types, call))) {
    return problemAt(node, `${message} ${IN_F}`, `F.${name}`);
  }
  // Without a call, `list` and `max` are more likely the user's own variables, not yet declared.
  if (!form || (form.includes("$") && !call)) return undefined;
  return withForm(node, message, form);
}

function formFor(types: Types, name: string, call: ts.CallExpression | undefined): string | undefined {
  const first = call?.arguments[0];
  const form = formOfName(name, call?.arguments.length);
  if (!first) return form;
  if (types.is(first, "Column") && Object.hasOwn(COLUMN_CASTS, name)) return `$1.cast("${COLUMN_CASTS[name]}")`;
  if (name === "not") return types.is(first, "Column") ? "F.not($*)" : "!($1)";
  if (name === "dict" && isBinary(first, "=")) return "Write an object, as in `{ a: 1 }`.";
  return name === "len" ? (formOfLength(types, first) ?? form) : form;
}

/** What to write for `len(value)`, unless the value has a `length`. */
function formOfLength(types: Types, value: ts.Expression): string | undefined {
  if (types.is(value, "Column")) return "F.length($*)";
  if (types.is(value, "DataFrame") || types.is(value, "RDD")) return "await $1.count()";
  if (types.isPromise(value)) return "(await $1).length";
  if (types.is(value, "Row")) return "$1.toArray().length";
  const hasLength = (type: ts.Type): unknown => types.checker.getApparentType(type).getProperty("length");
  if (types.isAny(value) || types.isAlways(value, hasLength)) return undefined;
  return types.isAlways(value, (type) => type.getProperty("size")) ? "$1.size" : "Object.keys($1).length";
}

/** `sum("Sales")` is Spark's function, and `sum([1, 2])` is Python's. */
function isOnColumns(types: Types, { arguments: [first] }: ts.CallExpression): boolean {
  if (!first) return false;
  const isColumn = (type: ts.Type): unknown => type.flags & ts.TypeFlags.StringLike || libraryNameOf(type) === "Column";
  return types.isAlways(first, isColumn) || callsUnknownName(types, first);
}

/** The `avg("x")` of `round(avg("x"), 2)` has no type, since its own name is unknown too. */
function callsUnknownName(types: Types, node: ts.Expression): boolean {
  if (!ts.isCallExpression(node)) return false;
  const { expression: callee } = node;
  if (ts.isPropertyAccessExpression(callee)) return callsUnknownName(types, callee.expression);
  return ts.isIdentifier(callee) && !types.declarationOf(callee);
}

/** Python declares a variable by assigning to it. */
function undeclaredVariable(node: ts.Identifier): Problem | undefined {
  const target = ts.isArrayLiteralExpression(node.parent) ? node.parent : node;
  const { parent } = target;
  const problem = problemAt(node, `Cannot find name '${node.text}'. A new variable needs \`let\` or \`const\`.`);
  if (ts.isForOfStatement(parent) && parent.initializer === target) {
    return { ...problem, edits: [insert(target.getStart(), "const ")] };
  }
  if (!isBinary(parent, "=") || parent.left !== target || !ts.isExpressionStatement(parent.parent)) return undefined;
  const isFirst = target === node || (target as ts.ArrayLiteralExpression).elements[0] === node;
  return isFirst ? { ...problem, edits: [insert(target.getStart(), "let ")] } : problem;
}
