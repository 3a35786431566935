import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import * as library from "kindlab";
import * as ml from "kindlab/ml";
import * as apps from "kindlab/ui";
import ts from "typescript";
import { givenVariables } from "./example-variables.ts";

const ENTRY_POINTS = { kindlab: library, "kindlab/ml": ml, "kindlab/ui": apps };

const OPTIONS = {
  target: ts.ScriptTarget.ES2023,
  lib: ["lib.es2023.d.ts"],
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ["node"],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
};

/** Each `@example` block in the library's doc comments, with the place where it is written. */
export function helpExamples() {
  const files = ["kernel-lib", "data"]
    .flatMap((top) => readdirSync(top, { recursive: true }).map((name) => `${top}/${name}`))
    .filter((file) => file.endsWith(".ts"));
  return files.flatMap((file) => {
    const text = readFileSync(file, "utf8");
    return [...text.matchAll(/@example\b(.*?)(?=\*\/|^\s*\* @)/gms)].map((match) => ({
      place: `${file}:${text.slice(0, match.index).split("\n").length}`,
      code: match[1].replace(/^\s*\* ?/gm, ""),
      given: givenVariables(file, text),
    }));
  });
}

/** The type errors of the examples. Each is a module of its own, with the package's exports and the given variables. */
export function typeErrorsOf(examples) {
  const modules = new Map(examples.map((example, i) => [resolve(`test/docs/example-${i}.ts`), example]));
  const host = ts.createCompilerHost(OPTIONS);
  host.readFile = (path) => {
    const example = modules.get(resolve(path));
    return example ? preludeOf(example) + example.code : ts.sys.readFile(path);
  };
  const program = ts.createProgram([...modules.keys()], OPTIONS, host);
  return [...modules.keys()].flatMap((path) => {
    const file = program.getSourceFile(path);
    const errors = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    const place = modules.get(path).place;
    return errors.map(({ messageText }) => `${place}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
  });
}

/** An example may leave out its imports of kindlab, and the making of what it is given. */
function preludeOf({ code, given }) {
  const missing = new Set(code.match(/\w+/g));
  for (const [, declared] of code.matchAll(/^(?:const|let|function|class|import) (\w+|\[.*?\]|\{.*?\})/gms)) {
    for (const name of declared.match(/\w+/g)) missing.delete(name);
  }
  const lines = Object.entries(ENTRY_POINTS).map(([entry, exports]) => {
    const names = Object.keys(exports).filter((name) => missing.delete(name));
    return `import { ${names.join(", ")} } from "${entry}";\n`;
  });
  for (const [name, type] of given) {
    if (missing.has(name)) lines.push(`declare const ${name}: ${type};\n`);
  }
  return lines.join("");
}
