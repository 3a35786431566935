import { basename } from "node:path";
import type { ErrorContent } from "../../protocol/content.js";
import { executableNodes } from "./ast/syntax.js";
import { Types } from "./ast/types.js";
import { findGuards } from "./guards/find-guards.js";
import { insertGuards } from "./guards/insert-guards.js";
import { describeProblems } from "./problems/describe-problems.js";
import { problemOf } from "./problems/problem.js";
import { findMisuses } from "./rules/find-misuses.js";
import ts from "./typescript.cjs";
import { OPTIONS, type Workspace } from "./workspace.js";

export type ModuleFormat = "module" | "commonjs";

/** A .ts file as JavaScript, with its source map inside. */
export function transpileFile(workspace: Workspace, path: string, format: ModuleFormat): string {
  const { program } = workspace.open(`import ${JSON.stringify(path)};`);
  const file = program.getSourceFile(path) as ts.SourceFile;
  const [syntaxError] = program.getSyntacticDiagnostics(file);
  if (syntaxError) throw new SyntaxError(textOf(describeProblems("SyntaxError", [problemOf(syntaxError)], file)));

  // A file that comes by `import()` or `require` has met no check before this one.
  const types = new Types(program);
  const nodes = workspace.isLocal(path) ? executableNodes(file) : [];
  const misuses = findMisuses(types, nodes);
  if (misuses.length > 0) throw new TypeError(textOf(describeProblems("TypeError", misuses, file)));
  const transformers = { before: [insertGuards(findGuards(types, nodes), basename(path))] };

  if (format === "commonjs") {
    const compilerOptions = { target: OPTIONS.target, module: ts.ModuleKind.CommonJS, inlineSourceMap: true };
    return ts.transpileModule(file.text, { fileName: path, compilerOptions, transformers }).outputText;
  }
  // Only a whole program can tell that `export { Shape } from "./shape"` passes on a type, and must go.
  let emitted = "";
  const keep = (_name: string, text: string): void => {
    emitted = text;
  };
  program.emit(file, keep, undefined, false, transformers);
  return emitted;
}

function textOf({ evalue, traceback }: ErrorContent): string {
  return [evalue, ...traceback.slice(1)].join("\n");
}
