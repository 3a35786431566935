import { readFileSync } from "node:fs";
import { describeDiagnostics } from "./describe-diagnostics.js";
import ts from "./typescript.cjs";
import { OPTIONS, type Workspace } from "./workspace.js";

export type ModuleFormat = "module" | "commonjs";

/** A .ts file as JavaScript, with its source map inside. */
export function transpileFile(workspace: Workspace, path: string, format: ModuleFormat): string {
  const { outputText, diagnostics = [] } = ts.transpileModule(readFileSync(path, "utf8"), {
    fileName: path,
    reportDiagnostics: true,
    compilerOptions: { target: OPTIONS.target, module: ts.ModuleKind.CommonJS, inlineSourceMap: true },
  });
  if (diagnostics.length > 0) {
    const { evalue, traceback } = describeDiagnostics("SyntaxError", diagnostics.slice(0, 1));
    throw new SyntaxError([evalue, ...traceback.slice(1)].join("\n"));
  }
  if (format === "commonjs") return outputText;

  // Only a whole program can tell that `export { Shape } from "./shape"` passes on a type, and must go.
  const { program } = workspace.open(`import ${JSON.stringify(path)};`);
  let emitted = "";
  program.emit(program.getSourceFile(path), (_name, text) => {
    emitted = text;
  });
  return emitted;
}
