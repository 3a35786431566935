import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import * as library from "kindlab";
import * as ml from "kindlab/ml";
import * as apps from "kindlab/ui";
import ts from "typescript";
import { givenVariables } from "./example-variables.ts";

const ENTRY_POINTS = { kindlab: library, "kindlab/ml": ml, "kindlab/ui": apps };

const DECLARATIONS = [
  ts.isVariableDeclaration,
  ts.isBindingElement,
  ts.isImportSpecifier,
  ts.isFunctionDeclaration,
  ts.isClassDeclaration,
];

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

/** An example in the help may leave out its imports of kindlab, and the making of what it is given. */
function preludeOf({ code, given }) {
  const names = freeNames(code);
  const variables = [...given].filter(([name]) => names.has(name));
  const declarations = variables.map(([name, type]) => `declare const ${name}: ${type};`);
  return `${[...missingImports(code), ...declarations].join("\n")}\n`;
}

/** The statements that would import the package's names which this code uses and does not import. */
export function missingImports(code) {
  const names = freeNames(code);
  return Object.entries(ENTRY_POINTS).flatMap(([entry, exports]) => {
    const used = Object.keys(exports).filter((name) => names.has(name));
    return used.length > 0 ? `import { ${used.join(", ")} } from "${entry}";` : [];
  });
}

/** The variables that the code uses and declares nowhere. */
function freeNames(code) {
  const used = new Set();
  const declared = new Set();
  const visit = (node) => {
    if (ts.isIdentifier(node)) {
      const { parent } = node;
      if (parent.name !== node || ts.isShorthandPropertyAssignment(parent)) used.add(node.text);
      else if (DECLARATIONS.some((isDeclaration) => isDeclaration(parent))) declared.add(node.text);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("example.ts", code, ts.ScriptTarget.Latest, true));
  return new Set([...used].filter((name) => !declared.has(name)));
}
