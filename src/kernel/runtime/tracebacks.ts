import { existsSync, readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { inspect, types } from "node:util";
import { KindlabError } from "../../../kernel-lib/core/errors/kindlab-error.js";
import type { ErrorContent } from "../../protocol/content.js";
import { type CompiledCell, ROW_MARK } from "../compiled-cell.js";
import { formOfMember } from "../compiler/advice/python/members.js";
import { isUserFile } from "../own-package.js";
import { quoteLine } from "../quote-line.js";

/** A line of the user's own code. */
export interface Place {
  label: string;
  source: string;
  line: number;
}

const MAX_PLACES = 8;
const MAX_CAUSES = 3;
const FRAME = /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/;

/** Describes errors by the lines that the user wrote, leaving out compiled code, packages and Node's own frames. */
export class Tracebacks {
  readonly #cells = new Map<string, { label: string; cell: CompiledCell }>();

  /** Returns the script name under which the cell's body must run, starting on the script's first line. */
  register(cell: CompiledCell, label: string): string {
    const script = `kindlab-cell-${this.#cells.size + 1}`;
    this.#cells.set(script, { label, cell });
    return script;
  }

  /** `running` is the statement under way, for an error whose stack does not reach back to its cell. */
  describe(thrown: unknown, running?: Place): ErrorContent {
    try {
      const [ename, evalue] = nameAndMessage(thrown);
      const places = this.#placesIn(isError(thrown) ? String(thrown.stack) : "");
      if (running && !places.some(({ label }) => label === running.label)) places.push(running);
      const blocks = places.map(({ label, source, line }) =>
        [`${label}, line ${line}`, ...quoteLine(source, line)].join("\n"),
      );
      const shown = [...new Set(blocks)].slice(0, MAX_PLACES).flatMap((block) => block.split("\n"));
      return { ename, evalue, traceback: [`${ename}: ${evalue}`, ...causesOf(thrown), ...shown] };
    } catch {
      // Anything can be thrown, even an object whose getters throw.
      const evalue = "The cell threw a value that cannot be shown.";
      return { ename: "Error", evalue, traceback: [`Error: ${evalue}`] };
    }
  }

  #placesIn(stack: string): Place[] {
    return [...new Set(stack.split("\n"))].flatMap((frame) => {
      const [, script, line, column] = FRAME.exec(frame) ?? [];
      if (!script) return [];
      return this.#placeInCell(script, Number(line), Number(column)) ?? placeInFile(script, Number(line)) ?? [];
    });
  }

  #placeInCell(script: string, line: number, column: number): Place | undefined {
    const { label, cell } = this.#cells.get(script) ?? {};
    if (!label || !cell) return undefined;
    const entry = new SourceMap(JSON.parse(cell.sourceMap)).findEntry(line - 1, column - 1);
    return "originalLine" in entry ? { label, source: cell.source, line: entry.originalLine + 1 } : undefined;
  }
}

function placeInFile(script: string, line: number): Place | undefined {
  const path = script.startsWith("file:") ? fileURLToPath(script) : script;
  if (!isAbsolute(path) || !isUserFile(path) || !existsSync(path)) return undefined;
  return { label: path, source: readFileSync(path, "utf8"), line };
}

function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

function nameAndMessage(thrown: unknown): [string, string] {
  if (!isError(thrown)) return ["Error", typeof thrown === "string" ? thrown : inspect(thrown)];
  // `class Oops extends Error {}` is still named "Error".
  const name = thrown.name === "Error" ? thrown.constructor.name || "Error" : thrown.name;
  return [String(name), withInstallAdvice(withPythonAdvice(withoutGuards(String(thrown.message))))];
}

/** A native library comes in an optional package, of which there is one for each system. */
function withInstallAdvice(message: string): string {
  if (!/Cannot find module '@(duckdb\/node-bindings|resvg\/resvg-js)-/.test(message)) return message;
  return `${message}\nInstall kindlab again with this Node and on this machine, without --omit=optional.`;
}

/** On a value that has no type, such as a Row's, a method of Python's is found out only when it is called. */
function withPythonAdvice(message: string): string {
  const method = /\.(\w+) is not a function/.exec(message)?.[1] ?? "";
  for (const [owner, example] of Object.entries({ string: "text", array: "list" })) {
    const form = formOfMember(owner, method);
    if (!form?.includes("$0") || method === "join") continue;
    const code = form.replaceAll("$0", example).replace(/\$[12*]/g, "…");
    return `${message}\nFor Python's \`${example}.${method}\`, write \`${code}\`.`;
  }
  return message;
}

/** V8's messages quote the code that failed, with the guards that the compiler has put into it. */
function withoutGuards(message: string): string {
  return message
    .replace(/(\(intermediate value\)){3,}/g, "(…)")
    .replace(/\(_\w+ , .*\(intermediate value\)\) , (_\w+|\(_\w+ \S+ _\w+\))\)/, "(…)")
    .replace(`property '${ROW_MARK}' of `, "")
    .replace(` (reading '${ROW_MARK}')`, "");
}

/** The cause of a KindlabError is the engine's own failure, which its message has already put in the user's terms. */
function causesOf(thrown: unknown, depth = 0): string[] {
  if (!isError(thrown) || thrown instanceof KindlabError || thrown.cause === undefined || depth === MAX_CAUSES) {
    return [];
  }
  return [`Caused by ${nameAndMessage(thrown.cause).join(": ")}`, ...causesOf(thrown.cause, depth + 1)];
}
