import { PROGRESS_MIME, PROVENANCE_MIME, RECORD_MIME, WIDGET_MIME } from "../../kernel-lib/runtime/display/mime.js";
import type { Fact } from "../../kernel-lib/runtime/display/provenance.js";
import type { DisplayOutput, Output } from "../notebook/notebook.js";
import type { DisplayContent, ErrorContent, StreamContent } from "../protocol/content.js";
import type { Message } from "../protocol/message.js";

/** The most printed text that one cell keeps, so that an endless loop cannot exhaust the runner's memory. */
const MAX_STREAM_CHARACTERS = 20_000_000;

/** The same for rich outputs, as JSON. */
const MAX_DISPLAY_CHARACTERS = 200_000_000;
/** Even an empty output takes room. */
const DISPLAY_OVERHEAD = 1000;
export const CUT_NOTE = "\n[The cell's further output is left out: there is too much of it.]\n";

/** The outputs that have an id. It is shared by a notebook's cells, since any of them can update one. */
export type Displays = Map<string, DisplayOutput[]>;

/** Turns one cell's iopub messages into the outputs that a front end would be left showing. */
export class OutputCollector {
  readonly records = new Map<string, unknown>();
  readonly facts: Fact[] = [];
  readonly #displays: Displays;
  #outputs: Output[] = [];
  #clearsOnNextOutput = false;
  #printed = 0;
  #displayed = 0;

  constructor(displays: Displays) {
    this.#displays = displays;
  }

  accept({ header: { msg_type: type }, content }: Message<unknown>): void {
    if (type === "stream") {
      this.#print(content as StreamContent);
    } else if (type === "display_data" || type === "execute_result") {
      this.#display(type, content as DisplayContent);
    } else if (type === "update_display_data") {
      this.#update(content as DisplayContent);
    } else if (type === "error") {
      this.addError(content as ErrorContent);
    } else if (type === "clear_output") {
      if ((content as { wait?: boolean }).wait) this.#clearsOnNextOutput = true;
      else this.#clear();
    }
  }

  addError({ ename = "Error", evalue = "", traceback = [] }: Partial<ErrorContent>): void {
    this.#add({ output_type: "error", ename, evalue, traceback });
  }

  /** What is worth keeping: no progress bars or emptied displays, and neighbouring text of one stream as one output. */
  outputs(): Output[] {
    const merged: Output[] = [];
    for (const output of this.#outputs) {
      if ("data" in output && (PROGRESS_MIME in output.data || Object.values(output.data).every((it) => it === ""))) {
        continue;
      }
      const last = merged.at(-1);
      if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name) {
        last.text += output.text;
      } else {
        merged.push({ ...output });
      }
    }
    return merged.map((output) =>
      output.output_type === "stream" ? { ...output, text: lastDrawn(output.text) } : output,
    );
  }

  #print({ name, text }: StreamContent): void {
    if (this.#clearsOnNextOutput) this.#clear();
    const room = MAX_STREAM_CHARACTERS - this.#printed;
    this.#printed += text.length;
    if (room < 0 || text === "") return;
    this.#add({ output_type: "stream", name, text: text.slice(0, room) + (text.length > room ? CUT_NOTE : "") });
  }

  #display(output_type: DisplayOutput["output_type"], content: DisplayContent): void {
    // A widget dies with its kernel, so only the still form beside it is kept.
    const { [RECORD_MIME]: record, [WIDGET_MIME]: _widget, ...data } = content.data;
    if (PROVENANCE_MIME in data) {
      this.facts.push(data[PROVENANCE_MIME] as Fact);
      return;
    }
    if (record) {
      const { name, value } = record as { name: string; value: unknown };
      this.records.set(name, value);
      return;
    }
    if (this.#clearsOnNextOutput) this.#clear();
    if (this.#displayed > MAX_DISPLAY_CHARACTERS) return;
    this.#displayed += JSON.stringify(data).length + DISPLAY_OVERHEAD;
    if (this.#displayed > MAX_DISPLAY_CHARACTERS) {
      this.#add({ output_type: "stream", name: "stdout", text: CUT_NOTE });
      return;
    }
    const output: DisplayOutput = { output_type, data, metadata: content.metadata ?? {} };
    if (output_type === "execute_result") output.execution_count = content.execution_count ?? null;
    this.#update(content);
    this.#add(output);
    const id = content.transient?.display_id;
    if (id) this.#displays.set(id, [...(this.#displays.get(id) ?? []), output]);
  }

  #update({ data, metadata, transient }: DisplayContent): void {
    for (const output of this.#displays.get(transient?.display_id ?? "") ?? []) {
      Object.assign(output, { data, metadata: metadata ?? {} });
    }
  }

  #add(output: Output): void {
    if (this.#clearsOnNextOutput) this.#clear();
    this.#outputs.push(output);
  }

  #clear(): void {
    this.#outputs = [];
    this.#clearsOnNextOutput = false;
    this.#printed = 0;
    this.#displayed = 0;
  }
}

/** A line redrawn after a carriage return, as a counter is, keeps only its last state. */
function lastDrawn(text: string): string {
  if (!text.includes("\r")) return text;
  return text
    .split("\n")
    .map((line) => line.split("\r").findLast(Boolean) ?? "")
    .join("\n");
}
