import { setImmediate } from "node:timers/promises";
import { SparkSession } from "kindlab";
import { app, cache } from "kindlab/ui";
import { expect, test } from "vitest";
import { idOf } from "#dist/bench/visitor.js";
import { View } from "#dist/kernel-lib/ui/view.js";
import { captureOutput } from "../../support/capture-output.ts";
import { textOf } from "../../support/live-table.ts";

const spark = SparkSession.builder.getOrCreate();
const MARKUP = `<img src=x onerror="alert('x')">`;

/** One visitor's view of an app, once it has been drawn. */
async function open(body, query) {
  const sent = [];
  const view = new View("v", body, (message) => sent.push(message));
  const page = {
    sent,
    html: () => sent.findLast((it) => it.type === "draw").html,
    text: () =>
      page
        .html()
        .replace(/<[^>]+>/g, " ")
        .replace(/\s+/g, " "),
    say: async (message) => (await view.receive(message)) ?? sent.at(-1),
    set: (label, value) => page.say({ type: "input", values: { [idOf(page.html(), label)]: value }, turn: 1 }),
  };
  if (query) await page.say({ type: "address", query });
  await page.say({ type: "resize", width: 1000 });
  return page;
}

const file = (name, bytes) => ({ name, base64: Buffer.from(bytes).toString("base64") });

test.each([
  ["slider", [{ min: 1, max: 9, step: 2 }], 1, [7, 7], [8, 11, "7", null]],
  ["number", [{ min: 2 }], 2, [2.5, 2.5], [1, "3", {}]],
  ["text", [{ maxLength: 3 }], "", ["abc", "abc"], ["abcd", 1]],
  [
    "date",
    [{ min: "2024-01-01" }],
    new Date("2024-01-01"),
    ["2024-02-29", new Date("2024-02-29")],
    ["2023-12-31", "2025-02-29", "", 5],
  ],
  ["select", [[10, 20]], 10, ["20", 20], [20, "30", "constructor"]],
  ["radio", [["a", "b"], { value: "b" }], "b", ["a", "a"], ["c", ["a"]]],
  [
    "multiselect",
    [["a", "b", "c"]],
    [],
    [
      ["c", "a"],
      ["a", "c"],
    ],
    ["a", ["d"]],
  ],
  ["checkbox", [], false, [true, true], [1, "true"]],
  [
    "upload",
    [{ accept: ["csv"] }],
    null,
    [file("../a.CSV", "n"), { name: "../a.CSV" }],
    [file("a.exe", "n"), file("a.csv", new Uint8Array(21 * 2 ** 20)), "a.csv"],
  ],
])(
  "a %s starts at its default, takes a fitting value, and refuses any other",
  async (kind, args, initial, [sent, received], wrong) => {
    const seen = [];
    const page = await open((ui) => seen.push(ui[kind]("It", ...args)));
    await page.set("It", sent);
    for (const value of wrong)
      expect(await page.set("It", value)).toMatchObject({ type: "refusal", reason: '"It" cannot take that value.' });
    expect(seen).toMatchObject([initial, received]);
  },
);

test("a click lasts one run, state lasts, and neither reaches another visitor", async () => {
  const body = (ui) => {
    ui.checkbox("Other");
    if (ui.button("Add")) ui.state.count = (ui.state.count ?? 0) + 1;
    ui.caption(`Count ${ui.state.count}`);
  };
  const first = await open(body);
  const second = await open(body);
  for (const label of ["Add", "Other", "Add"]) await first.set(label, true);
  await second.set("Other", true);
  expect([first.text(), second.text()]).toEqual([
    expect.stringContaining("Count 2"),
    expect.stringContaining("Count undefined"),
  ]);
});

test("only the visible tab and an open expander run, and a hidden input keeps its value", async () => {
  const ran = [];
  const page = await open((ui) => {
    ui.tabs({
      One: (ui) => ran.push(`one ${ui.slider("Size")}`),
      Two: (ui) => ui.expander("More", () => ran.push("more")),
    });
  });
  await page.set("Size", 5);
  const size = idOf(page.html(), "Size");
  await page.set("Two", "Two");
  expect(await page.say({ type: "input", values: { [size]: 9 } })).toMatchObject({ type: "refusal" });
  await page.set("More", true);
  await page.set("One", "One");
  expect(ran).toEqual(["one 0", "one 5", "more", "one 5"]);
});

test("a stale run is stopped and never drawn, and a flood of inputs starts few runs", async () => {
  const started = [];
  const ended = [];
  const gates = [];
  const page = await open(async (ui) => {
    const value = ui.slider("Size");
    started.push(value);
    if (value > 0 && value < 9) await new Promise((go) => gates.push(go));
    ui.caption(`Drawn ${value}`);
    ended.push(value);
  });
  const inputs = [1, 2, 3, 4, 9].map((value) => page.set("Size", value));
  await setImmediate();
  for (const go of gates) go();
  await Promise.all(inputs);
  expect([started, ended, page.sent.length]).toEqual([[0, 1, 2, 9], [0, 9], 2]);
  expect(page.text()).toContain("Drawn 9");
});

test("an error shows in its place, and the inputs above it still work", async () => {
  const page = await open((ui) => {
    const size = ui.slider("Size");
    ui.table(spark.range(3).selectExpr(`1 / (id - ${size + 5} + ${size * 2}) AS ratio`));
    if (size === 1) throw new Error(MARKUP);
  });
  await page.set("Size", 1);
  expect(page.html()).toMatch(/ratio.*role="alert">&lt;img/s);
  await page.set("Size", 5);
  expect(page.text()).toContain("Division by zero");
  await page.set("Size", 0);
  expect(page.html()).not.toContain("alert");
});

test("a table sorts and pages with no new run, and keeps its sort when an input changes", async () => {
  let runs = 0;
  const page = await open((ui) => {
    runs++;
    const rows = spark.range(ui.slider("Size", { value: 25 }));
    ui.table(rows, { pageSize: 5, key: "rows", columns: { id: { label: "Number" } } });
  });
  const [, id] = /data-table="(\w+)"/.exec(page.html());
  const act = async (action) => textOf((await page.say({ type: "table", id, action })).html);
  await act({ do: "sort", column: 0 });
  await act({ do: "sort", column: 0 });
  expect(await act({ do: "page", to: "last" })).toMatch(/Number .* 4 3 2 1 0 Rows 21–25 of 25/);
  expect(runs).toBe(1);
  await page.set("Size", 7);
  expect(page.text()).toMatch(/bigint 1 0 Rows 6–7 of 7/);
  expect(await page.say({ type: "table", id: "other", action: { do: "show" } })).toMatchObject({ type: "refusal" });
});

function everyInput(seen) {
  return (ui) => {
    const first = [ui.slider("Size"), ui.text("token"), ui.checkbox("Yes"), ui.upload("File"), ui.button("Go")];
    const sizes = ui.multiselect("Sizes", ["S", "a&b=c"], { value: ["S"], key: "sizes" });
    ui.tabs({ One: () => seen.push([...first, sizes]), Two: (ui) => seen.push([...first, sizes, ui.text("Size")]) });
  };
}

test.each([[[]], [["a&b=c"]], [["S", "a&b=c"]]])("the address brings a view back, with the sizes %j", async (sizes) => {
  const seen = [];
  const page = await open(everyInput(seen));
  expect(page.sent[0].address).toBe("");
  const values = { Size: 7, token: "12", Yes: true, File: file("a.csv", "n"), Sizes: sizes, Two: "Two", Go: true };
  for (const [label, value] of Object.entries(values)) await page.set(label, value);
  const { address } = page.sent.at(-1);
  expect([...new Set(new URLSearchParams(address).keys())]).toEqual(["Size", "token 2", "Yes", "sizes", "tab"]);

  const shared = await open(everyInput(seen), `${address}&Size+2=true`);
  await shared.set("Yes", false);
  expect(seen.slice(-2)).toEqual([true, false].map((yes) => [7, "12", yes, null, false, sizes, "true"]));
});

test("an address cannot set what a visitor could not, press a button or give a file", async () => {
  const seen = [];
  const page = await open(everyInput(seen), "Size=101&Yes=1&sizes=XL&tab=Three&Go=true&File=a&token=secret");
  expect(seen).toEqual([[0, "", false, null, false, ["S"]]]);
  expect(page.sent[0]).toMatchObject({
    address: "",
    warning: expect.stringContaining('"Size", "Yes", "Sizes", "The tabs"'),
  });
});

test("a still shows every tab and expander, and an error in a later tab only warns", async () => {
  const [warning, still] = await captureOutput(() =>
    app((ui) =>
      ui.tabs({
        One: (ui) => ui.table(spark.range(12), { pageSize: 2 }),
        Two: (ui) => ui.expander("More", (ui) => ui.caption("Inside")),
        Three: (ui) => ui.columns(2)[0].table(spark.range(1).selectExpr("1 / id")),
      }),
    ),
  );
  const content = still["text/html"].replace(/<style>.*<\/style>/s, "");
  expect(textOf(content)).toMatch(/^One id 0 1 Rows 1–2 of 12 Two More Inside Three .*Division by zero/);
  expect(content).not.toMatch(/kl-tabs|<button/);
  expect(warning["text/plain"]).toMatch(/^Warning: A tab .*Division by zero/);
});

test("data that holds HTML shows as text, wherever it goes", async () => {
  const df = spark.createDataFrame([[MARKUP, 1]], [MARKUP, "n"]);
  const page = await open((ui) => {
    for (const kind of ["title", "markdown", "caption", "code", "json", "warning", "button", "checkbox"])
      ui[kind](MARKUP);
    ui.markdown`[${MARKUP}](javascript:alert(1)) ![a](http://127.0.0.1/a.png)`;
    ui.metric(MARKUP, MARKUP, { delta: MARKUP });
    ui.text(MARKUP, { value: MARKUP, placeholder: MARKUP });
    for (const kind of ["select", "radio", "multiselect"]) ui[kind](MARKUP, [MARKUP]);
    ui.math(`\\text{${MARKUP}}`);
    ui.table(df);
    ui.tabs({ [MARKUP]: (ui) => ui.chart(df.plot.bar({ x: MARKUP, y: "n" })) });
  });
  expect(page.html()).not.toMatch(/<img|href="javascript|kl-error/);
  expect(page.html()).toMatch(/<math.*<svg/s);
});

test("a downloaded CSV cannot run a formula, and its numbers stay numbers", async () => {
  const df = spark.createDataFrame(
    [
      ["=1+1", -2],
      [' @x,"y"', null],
      ["\t-1", 3],
    ],
    ["+name", "n"],
  );
  const page = await open((ui) => ui.download("Save", df));
  const { name, base64 } = await page.say({ type: "download", id: idOf(page.html(), "Save") });
  expect([name, Buffer.from(base64, "base64").toString()]).toEqual([
    "data.csv",
    `\ufeff'+name,n\r\n'=1+1,-2\r\n"' @x,""y""",\r\n"'\t-1",3\r\n`,
  ]);
});

test("an upload can be read as a file", async () => {
  const page = await open(async (ui) => {
    const given = ui.upload("File");
    if (given) ui.table(await spark.read.csv(given.path, { header: true }));
  });
  await page.set("File", file("../../odd [name].csv", "item\ntea\n"));
  expect(page.text()).toContain("tea");
});

test("where there are no widgets, an app shows its first state, and a broken one fails the cell", async () => {
  const [bundle] = await captureOutput(() => app((ui) => ui.metric("Twice", 2 * ui.slider("Size", { value: 21 }))));
  expect(bundle["text/html"]).toMatch(/Size.*21.*Twice.*42/s);
  expect(bundle["text/html"]).not.toContain("<input");
  await expect(app((ui) => ui.slider("Size", { value: 101 }))).rejects.toThrow(/slider cannot start at 101/);
});

test("cache knows data by its content and objects by themselves, and forgets failures and the oldest", async () => {
  let calls = 0;
  const cached = cache(async (value) => (++calls && value === "bad" ? Promise.reject(new Error("bad")) : calls), {
    size: 3,
  });
  const df = spark.range(1);
  const results = [];
  for (const value of [{ a: [1] }, { a: [1] }, df, df, spark.range(1), "bad", "bad", 1, "1", { a: [1] }])
    results.push(await cached(value).catch(() => calls));
  expect(results).toEqual([1, 1, 2, 2, 3, 4, 5, 6, 7, 8]);
});
