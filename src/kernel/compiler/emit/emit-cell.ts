import type { CompiledCell } from "../../compiled-cell.js";
import type { EditedText } from "../edited-text.js";
import { insertGuards } from "../guards/insert-guards.js";
import type { Verdict } from "../passed-checks.js";
import ts from "../typescript.cjs";
import { OPTIONS } from "../workspace.js";
import { FunctionBody } from "./function-body.js";
import { routeThroughContext } from "./route-through-context.js";

const compilerOptions: ts.CompilerOptions = {
  target: OPTIONS.target,
  module: OPTIONS.module,
  moduleDetection: OPTIONS.moduleDetection,
  // An import that this cell does not use is there for the next.
  verbatimModuleSyntax: true,
  removeComments: true,
  sourceMap: true,
};

export function emitCell(code: EditedText, { importedTypes, guards }: Verdict): CompiledCell {
  const body = new FunctionBody(new Set(importedTypes));
  const { outputText, sourceMapText = "" } = ts.transpileModule(code.text, {
    fileName: "cell.ts",
    compilerOptions,
    transformers: {
      before: [insertGuards(guards, code)],
      after: [(context) => (file) => body.transform(file, context), routeThroughContext],
    },
  });
  return {
    source: code.original,
    body: outputText.replace(/^#!/, "//").replace(/\/\/# sourceMappingURL=\S*\s*$/, ""),
    sourceMap: sourceMapText,
    variables: [...body.variables],
    imports: body.imports,
  };
}
