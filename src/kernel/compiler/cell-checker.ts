import type { ErrorContent } from "../../protocol/content.js";
import { advise } from "./advice/advise.js";
import type { LibraryExports } from "./advice/library-exports.js";
import { pythonSyntax } from "./advice/python/syntax.js";
import { magicAt } from "./advice/unknown-magics.js";
import { executableNodes } from "./ast/syntax.js";
import { Types } from "./ast/types.js";
import { EditedText } from "./edited-text.js";
import { findGuards } from "./guards/find-guards.js";
import { findWidening, type Widening } from "./leniency/widening.js";
import type { Verdict } from "./passed-checks.js";
import type { ParsedCell } from "./prepare/parse-cell.js";
import type { PreparedCell } from "./prepare/prepare-cell.js";
import { withoutCascadingErrors } from "./problems/cascading-errors.js";
import { describeProblems } from "./problems/describe-problems.js";
import { type Problem, problemOf } from "./problems/problem.js";
import { findMisuses } from "./rules/find-misuses.js";
import { forgottenAwaits } from "./rules/forgotten-awaits.js";
import { pythonHints } from "./rules/python-hints.js";
import { importedTypes, typeErrors } from "./type-errors.js";
import ts from "./typescript.cjs";
import type { Workspace } from "./workspace.js";

export interface Passed {
  readonly verdict: Verdict;
  /** False if the verdict rests on a file, which a cell that runs first could change. */
  readonly isCertain: boolean;
}

/** Decides whether a cell may run, and if not, says what to write. */
export class CellChecker {
  readonly #workspace: Workspace;
  readonly #library: LibraryExports;

  constructor(workspace: Workspace, library: LibraryExports) {
    this.#workspace = workspace;
    this.#library = library;
  }

  /** With `mayWiden`, it can ask to see the cell again with wider types. */
  check(cell: PreparedCell, mayWiden: boolean): Passed | Widening | ErrorContent {
    const { parsed, linked, specifier } = cell;
    const { program, file } = this.#workspace.openExpected(specifier) ?? this.#workspace.open(linked.text);
    const types = new Types(program);
    const localFiles = program.getSourceFiles().filter(({ fileName }) => this.#workspace.isLocal(fileName));
    const fileError = importsFiles(parsed.file) ? this.#firstFileError(types, localFiles) : undefined;
    if (fileError) return fileError;

    const cellLength = linked.code.text.length;
    const errors = typeErrors(types, file).filter(({ start = 0 }) => start <= cellLength);
    if (errors.length > 0 && this.#workspace.addNodeTypes()) return this.check(cell, mayWiden);
    const widening = mayWiden ? findWidening(types, errors) : undefined;
    if (widening) return widening;
    const nodes = executableNodes(file);
    const misuses = findMisuses(types, nodes);
    if (errors.length + misuses.length > 0) {
      return describeProblems("TypeCheckError", this.#problems(types, file, errors, misuses), linked.code);
    }
    const verdict = {
      importedTypes: [...importedTypes(program, file)],
      hints: [...forgottenAwaits(types, file, cellLength), ...pythonHints(types, nodes)],
      guards: findGuards(types, nodes, linked.code),
      usesNodeTypes: this.#workspace.hasNodeTypes,
    };
    return { verdict, isCertain: localFiles.length === 0 };
  }

  /** The error for a cell that does not parse. */
  syntaxError({ code, errors }: ParsedCell): ErrorContent {
    const source = new EditedText(code.original);
    // The errors after a first syntax error mostly cascade from it.
    const first = problemOf(errors[0]);
    const position = code.toOriginal(first.start);
    const magic = magicAt(source.text, position);
    if (magic) return describeProblems("SyntaxError", [magic], source);
    // The parser may notice a habit only on the line after it. One on an earlier line is sound TypeScript after all.
    const { from, to } = lineAndOneBefore(source.text, position);
    const habits = pythonSyntax(source.text, this.#library).filter(({ end }) => end >= from);
    if (habits.length > 0 && habits[0].start <= to) return describeProblems("SyntaxError", habits, source);
    return describeProblems("SyntaxError", [first], code);
  }

  #firstFileError(types: Types, files: ts.SourceFile[]): ErrorContent | undefined {
    for (const file of files) {
      const [syntaxError] = types.program.getSyntacticDiagnostics(file);
      if (syntaxError) return describeProblems("SyntaxError", [problemOf(syntaxError)], file);
      const problems = this.#problems(types, file, typeErrors(types, file), findMisuses(types, executableNodes(file)));
      if (problems.length > 0) return describeProblems("TypeCheckError", problems, file);
    }
    return undefined;
  }

  #problems(types: Types, file: ts.SourceFile, errors: ts.Diagnostic[], misuses: Problem[]): Problem[] {
    const advised = errors.map((error) => advise(types, this.#library, error));
    return [...misuses, ...withoutCascadingErrors(file, advised, misuses)];
  }
}

/** A file that is being edited should fail the cells that load it, not those that use what it gave earlier. */
function importsFiles({ statements }: ts.SourceFile): boolean {
  return statements
    .filter(ts.isImportDeclaration)
    .some(({ moduleSpecifier }) => /^["'][./]/.test(moduleSpecifier.getText()));
}

function lineAndOneBefore(text: string, position: number): { from: number; to: number } {
  const earlierLines = text.slice(0, text.slice(0, position).lastIndexOf("\n") + 1).trimEnd();
  return { from: earlierLines.lastIndexOf("\n") + 1, to: `${text}\n`.indexOf("\n", position) };
}
