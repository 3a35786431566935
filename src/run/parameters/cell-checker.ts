import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { SourceFile, TypeChecker } from "typescript";
import { ts } from "./typescript.js";

const CELL = "cell.ts";
const LIBRARY = "lib.d.ts";

export interface CheckedCell {
  file: SourceFile;
  checker: TypeChecker;
  /** The offsets at which the compiler finds an error. */
  errorOffsets(): number[];
}

let library: SourceFile | undefined;

/** Types one cell by itself, against the core library. Whatever it takes from elsewhere has the type `any`. */
export function checkCell(source: string): CheckedCell {
  const parse = (name: string, text: string): SourceFile =>
    ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  library ??= parse(LIBRARY, readFileSync(join(dirname(ts.getDefaultLibFilePath({})), "lib.es5.d.ts"), "utf8"));
  // As a module, the cell can declare names that the library has too.
  const file = parse(CELL, `${source}\nexport {};`);
  const options = { strict: true, noLib: true, noResolve: true, types: [], target: ts.ScriptTarget.ES2022 };
  const host = { ...ts.createCompilerHost(options), getSourceFile: (name: string) => (name === CELL ? file : library) };
  const program = ts.createProgram([LIBRARY, CELL], options, host);
  return {
    file,
    checker: program.getTypeChecker(),
    errorOffsets: () => program.getSemanticDiagnostics(file).map(({ start = 0 }) => start),
  };
}
