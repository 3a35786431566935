import { KindlabError } from "../../../kernel-lib/core/errors/kindlab-error.js";
import { didYouMean } from "../../../kernel-lib/core/errors/nearest-names.js";
import { type CodeCell, codeCells, hasTag, type Notebook } from "../../notebook/notebook.js";
import { checkCell } from "./cell-checker.js";
import { declaredParameters, type Parameter } from "./declared-parameters.js";
import { literalReadings } from "./literal-readings.js";
import { type Overrides, overridingSource } from "./overriding-source.js";

const INJECTED = "injected-parameters";

/** The notebook with a cell that sets `values` after its parameters cell, in place of any from an earlier run. */
export function injectParameters(notebook: Notebook, values: Map<string, string>, path: string): Notebook {
  const tagged = codeCells(notebook).filter((cell) => hasTag(cell, "parameters"));
  if (tagged.length === 0) {
    const names = [...values.keys()].map((name) => `\`${name}\``).join(", ");
    throw invalidParameter(`Cannot set ${names}: ${path} has no code cell tagged \`parameters\`.`);
  }
  const source = tagged.map((cell) => cell.source).join("\n;\n");
  const checked = checkCell(source);
  const parameters = declaredParameters(checked);

  const overrides: Overrides = new Map();
  for (const [name, text] of values) {
    const parameter = parameters.findLast((it) => it.name === name);
    if (!parameter) throw unknownParameter(name, parameters, path);
    overrides.set(parameter.declaration, declare(parameter, fittingLiteral(parameter, text, source)));
  }

  const cells = notebook.cells.filter((cell) => !hasTag(cell, INJECTED) || hasTag(cell, "parameters"));
  let id = INJECTED;
  while (cells.some((cell) => cell.id === id)) id += "-1";
  const injected: CodeCell = {
    cell_type: "code",
    id,
    metadata: { tags: [INJECTED] },
    source: `// Parameters of this run\n${overridingSource(checked, overrides)}`,
    execution_count: null,
    outputs: [],
  };
  const metadata = { ...notebook.metadata, kindlab: { parameters: Object.fromEntries(values) } };
  return { metadata, cells: cells.toSpliced(cells.indexOf(tagged[tagged.length - 1]) + 1, 0, injected) };
}

/** The first reading of `text` that the compiler accepts as the parameter's type. */
function fittingLiteral(parameter: Parameter, text: string, cell: string): string {
  const readings = literalReadings(text, parameter);
  let source = `${cell}\n;`;
  const trials = readings.map((literal) => {
    const start = source.length;
    source += `{ const $value: ${parameter.type} = ${literal}; }\n`;
    return { literal, start, end: source.length };
  });
  const errors = parameter.isUntyped ? [] : checkCell(source).errorOffsets();
  const fit = trials.find(({ start, end }) => !errors.some((offset) => offset >= start && offset < end));
  if (fit) return fit.literal;
  throw invalidParameter(
    `The parameter \`${parameter.name}\` takes ${expectation(parameter.type)}, and was given ${JSON.stringify(text)}.`,
  );
}

function declare({ name, type }: Parameter, literal: string): string {
  if (type === "string" || type === "number") return `${name}: ${type} = ${literal}`;
  // An annotation would narrow a boolean or a union to this one value, and comparing it with another would not compile.
  return `${name} = ${literal} as ${type}`;
}

function expectation(type: string): string {
  if (type === "number") return "a number";
  if (type === "boolean") return "true or false";
  if (type === "Date") return "a date, such as 2024-01-31";
  return /[[{<]/.test(type) ? `JSON of the type ${type}` : `a value of the type ${type}`;
}

function unknownParameter(name: string, parameters: Parameter[], path: string): KindlabError {
  const names = parameters.map((it) => it.name);
  const known = names.length > 0 ? `Its parameters are: ${names.join(", ")}.` : "Its parameters cell declares none.";
  return invalidParameter(`Unknown parameter \`${name}\` for ${path}.${didYouMean(name, names)}\n${known}`);
}

function invalidParameter(detail: string): KindlabError {
  return new KindlabError("INVALID_PARAMETER", detail);
}
