import { asReceiver } from "../ast/expressions.js";
import { type Problem, problemAt } from "../problems/problem.js";
import ts from "../typescript.cjs";

// A form is a template of the TypeScript to write for one of Python's names, such as `$1.length` for `len`.

/** Whether an entry of the tables is a sentence, and not code. */
export function isAdvice(form: string): boolean {
  return form.endsWith(".");
}

/**
 * The problem of a name of Python's, with the code that takes its place. `use` is the name, or the member with its
 * object. In `form`, `$0` is that object, `$1` and `$2` are the arguments of the call, and `$*` is all of them.
 */
export function withForm(use: ts.Expression, message: string, form: string): Problem {
  const place = ts.isPropertyAccessExpression(use) ? use.name : use;
  if (isAdvice(form)) return problemAt(place, `${message} ${form}`);
  const call = ts.isCallExpression(use.parent) && use.parent.expression === use ? use.parent : undefined;
  const whole = call ?? use;
  const receiver = ts.isPropertyAccessExpression(use) ? use.expression : undefined;
  const operands = [receiver, ...(call?.arguments ?? [])];

  // Where only the name changes, the arguments stay free for the edits that they may need.
  const renamed = /^(\$0\.)?([\w.]+)\(\$\*\)$/.exec(form);
  if (renamed && Boolean(renamed[1]) === Boolean(receiver)) return problemAt(place, message, renamed[2]);

  let code = form.replace(/\$([0-2*])(?=([.[])?)/g, (_, placeholder: string, accessAfter: string | undefined) => {
    if (placeholder === "*") return call?.arguments.map((it) => it.getText()).join(", ") ?? "";
    const operand = operands[Number(placeholder)];
    if (!operand) return "…";
    return accessAfter ? asReceiver(operand) : operand.getText();
  });
  // `dict.get(key)` was given no default.
  code = code.replace(/^\((.*) \?\? …\)$/, "$1");
  if (ts.isAwaitExpression(whole.parent)) code = code.replace(/^await /, "");
  else if (code.startsWith("await ") && ts.isPropertyAccessExpression(whole.parent)) code = `(${code})`;
  return { ...problemAt(place, message), edits: problemAt(whole, message, code).edits };
}
