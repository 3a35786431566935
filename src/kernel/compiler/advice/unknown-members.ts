import { didYouMean } from "../../../../kernel-lib/core/errors/nearest-names.js";
import { isBinary, isCallee, skipParentheses } from "../ast/expressions.js";
import { libraryNameOf, type Types } from "../ast/types.js";
import { type Problem, problemAt } from "../problems/problem.js";
import { notAwaited, notCalled } from "../rules/unfinished-values.js";
import ts from "../typescript.cjs";
import { withForm } from "./forms.js";
import { SEE_SUPPORTED } from "./imports.js";
import type { LibraryExports } from "./library-exports.js";
import { formOfMember } from "./python/members.js";

/** Advice on a member that its object lacks. `problem` has TypeScript's words for that. */
export function unknownMember(
  types: Types,
  library: LibraryExports,
  access: ts.PropertyAccessExpression,
  problem: Problem,
): Problem | undefined {
  const { expression: receiver, name, parent } = access;
  if (types.isPromise(receiver)) return notAwaited(receiver);
  const uncalled = notCalled(types, skipParentheses(receiver));
  if (uncalled) return uncalled;

  const owner = ownerOf(types, receiver);
  const message = problem.message.split("\n")[0].replace(/ (Did you mean|Do you need).*/, "");
  const form = owner && formOfMember(owner, name.text);
  if (form) return withForm(access, message, form);
  const items = owner === "array" ? types.of(receiver).getNumberIndexType() : undefined;
  if (items && libraryNameOf(items) === "Row" && !isCallee(access)) {
    const advice = `${message} Pick one row, as with \`[0]\`, or take the field from each.`;
    return withForm(access, advice, `$0.map((row) => row.${name.text})`);
  }
  if (owner === "F") {
    const near = didYouMean(name.text, library.functions);
    return problemAt(name, `kindlab has no \`F.${name.text}\`: ${SEE_SUPPORTED}${near}`);
  }
  if (owner === "DataFrame" && isBinary(parent, "=") && parent.left === access) {
    const frame = receiver.getText();
    const replacement = `${frame} = ${frame}.withColumn("${name.text}", ${parent.right.getText()})`;
    return problemAt(parent, "A DataFrame never changes: `withColumn` gives a new one.", replacement);
  }
  const isFunction = isCallee(access) && library.isFunction(name.text);
  if (owner === "Column" && isFunction) {
    return withForm(access, message, `F.${name.text}($0${hasArguments(parent) ? ", $*" : ""})`);
  }
  if (owner === "Column" && !isCallee(access)) return withForm(access, message, `$0.getField("${name.text}")`);
  if (owner === "DataFrame" && isFunction && hasArguments(parent)) {
    return withForm(access, message, `$0.agg(F.${name.text}($*))`);
  }
  if (/Did you mean/.test(problem.message) || !types.isAlways(receiver, libraryNameOf)) return undefined;
  return {
    ...problem,
    message: `${message} If PySpark has it, kindlab does not support it: Tab after the dot lists what there is.`,
  };
}

function hasArguments(call: ts.Node): boolean {
  return ts.isCallExpression(call) && call.arguments.length > 0;
}

/** The name under which the advice for a value's members is kept. */
function ownerOf(types: Types, node: ts.Expression): string | undefined {
  const [type] = types.alternatives(node);
  if (!type) return undefined;
  if (types.isArray(node)) return "array";
  if (types.has(node, ts.TypeFlags.StringLike)) return "string";
  const symbol = type.getSymbol();
  if (libraryNameOf(type) && symbol?.name.endsWith('/functions/index"')) return "F";
  return symbol && symbol.flags & ts.SymbolFlags.ObjectLiteral ? "object" : symbol?.name;
}
