import { expect, test } from "vitest";
import { PROGRESS_MIME, RECORD_MIME } from "#dist/kernel-lib/runtime/display/mime.js";
import { createMessage } from "#dist/src/protocol/message.js";
import { type Displays, OutputCollector } from "#dist/src/run/output-collector.js";

type Sent = [type: string, content: object];

const print = (text: string, name = "stdout"): Sent => ["stream", { name, text }];
const show = (data: object, id?: string, type = "display_data"): Sent => [
  type,
  { data, transient: { display_id: id } },
];

function collect(messages: Sent[], displays: Displays = new Map()): OutputCollector {
  const collector = new OutputCollector(displays);
  for (const [type, content] of messages) collector.accept(createMessage(type, content, { session: "s" }));
  return collector;
}

const texts = (collector: OutputCollector): unknown[] =>
  collector.outputs().map((output) => ("data" in output ? output.data["text/plain"] : "text" in output && output.text));

test("text of one stream merges, across records and progress bars", () => {
  const record = show({ [RECORD_MIME]: { name: "n", value: 0 } });
  const bar = show({ [PROGRESS_MIME]: { label: "Fit", done: 1, total: 2 }, "text/plain": "Fit" });
  const collector = collect([print("a\n"), record, bar, print("b\n"), print("c", "stderr"), print("d")]);
  expect(texts(collector)).toEqual(["a\nb\n", "c", "d"]);
  expect([...collector.records]).toEqual([["n", 0]]);
});

test("a redrawn line keeps its last state", () => {
  expect(texts(collect([print("1%\r"), print("99%\r\nnext\r\n")]))).toEqual(["99%\nnext\n"]);
});

test("a later cell updates an earlier one's display", () => {
  const displays: Displays = new Map();
  const first = collect([show({ "text/plain": "old" }, "d"), show({ "text/plain": "other" })], displays);
  const second = collect([show({ "text/plain": "new" }, "d", "update_display_data")], displays);
  expect([texts(first), texts(second)]).toEqual([["new", "other"], []]);
});

test("clear_output clears at once, or with `wait` when something replaces it", () => {
  expect(texts(collect([print("a"), ["clear_output", { wait: false }]]))).toEqual([]);
  expect(texts(collect([print("a"), ["clear_output", { wait: true }]]))).toEqual(["a"]);
  expect(texts(collect([print("a"), ["clear_output", { wait: true }], print("b"), print("c")]))).toEqual(["bc"]);
});

test("a flood of text is cut, and says so", () => {
  const [text] = texts(collect(Array(30).fill(print("x".repeat(1e6))))) as string[];
  expect(text.slice(20e6)).toBe("\n[The cell's further output is left out: there is too much of it.]\n");
});
