import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { GIVEN } from "../../support/checker.ts";
import { startKernel } from "../../support/kernel.ts";

const folder = mkdtempSync(join(tmpdir(), "kindlab guards-"));
const { run, stop } = await startKernel(folder);
afterAll(async () => {
  await stop();
  rmSync(folder, { recursive: true });
});
await run(`${GIVEN} const row = await df.first();`);

/** A cell's outcome, with the warnings among what it shows. */
async function outcomeOf(code) {
  const { value, error, shown } = await run(code);
  return { value, error, warnings: shown.filter((it) => it?.startsWith("Warning")) };
}

describe("what types cannot show", () => {
  test.each([
    ["row.Sals * 2", "NaN", "`Sales`"],
    ['row["Regin"]', undefined, "`Region`"],
    ["await df.rdd.map((r) => r.Sals).count()", "4", "`Sales`"],
    ["await df.rdd.map(({ Sals }) => Sals).count()", "4", "`Sales`"],
    ["const [{ Region, Proft }] = await df.collect(); Region", "'West'", "`Profit`"],
    ["let Sal; ({ Sal } = row); Sal", undefined, "`Sales`"],
    ["row.asDict().Sals", undefined, "`Sales`"],
    ['both[0] ? "big" : "small"', "'big'", "F.when(both[0]"],
    ["function sales(it) { return it.sales; } sales(row)", undefined, "`Sales`"],
    ["const and = (a, b) => a && b; await df.filter(and(big, west)).count()", "2", "a.and(b)"],
    ["const or = (a, b) => a || b; await df.filter(or(big, west)).count()", "2", "a.or(b)"],
    ["const not = (a) => !a; not(big)", "false", "F.not(a)"],
    ['const size = (a) => (a ? "big" : "small"); size(big)', "'big'", "F.when(a"],
    ['const isWest = (a) => a === "West"; isWest(F.col("Region"))', "false", "equalTo"],
    ["let any = null; for (const it of both) any = any || it;", undefined, "any.or(it)"],
    ["const hasRows = (it) => !it.isEmpty(); hasRows(df)", "false", "await it.isEmpty()"],
    ["const ageOf = (it) => it.age; ageOf(df)", undefined, 'col("age")'],
    ["const lastOf = (it) => it[-1]; lastOf([1])", undefined, "at(-1)"],
    ["[assembler, fitted.stages[1]][0].intercept", undefined, "VectorAssembler has no `intercept`"],
  ])("gets one warning, and the same value: %s", async (code, value, wayOut) => {
    expect(await outcomeOf(code)).toEqual({ value, error: undefined, warnings: [expect.stringContaining(wayOut)] });
  });

  test.each([
    ['[row.x ?? 0, row.x?.y, "x" in row, row.x === undefined, row.x == null].join()', "'0,,false,true,true'"],
    ["if (row.x) row.x * 2; const { y = 1, z } = row; z ?? y", "1"],
    ["row.x !== null && row.x !== undefined", "false"],
    ["const maybe = row.x; typeof maybe", "'undefined'"],
    ["JSON.stringify({ ...(await row) }) === JSON.stringify(row)", "true"],
    ["const { Sales, ...rest } = row; Object.keys(rest).join()", "'Region,Quantity,Profit'"],
    ["const pick = ({ a }) => a; pick({})", undefined],
    ["const nothing: any = undefined; nothing?.a.b[0].c", undefined],
    ["let reads = 0; const lazy: any = { get a() { reads++; return undefined; } }; lazy.a; reads", "1"],
    ["const narrow = (d, test) => (test ? d.filter(test) : d); await narrow(df, big).count()", "2"],
    ["const orOne = (it) => it || F.lit(1); orOne(big) === undefined", "false"],
    ['const read = (it) => it.a || it.b; (await import("node:vm")).runInNewContext("(" + read + ")({})")', undefined],
  ])("leaves sound code as it is: %s", async (code, value) => {
    expect(await outcomeOf(code)).toEqual({ value, error: undefined, warnings: [] });
  });

  test("names the method to call in place of Python's", async () => {
    expect((await run("row.Region.upper()")).error).toContain("text.toUpperCase()");
  });

  test("leaves no trace of itself in an error", async () => {
    const { error } = await run("const { Sales } = await df.limit(0).first();");
    expect(error).toMatch(/null/);
    expect(error).not.toMatch(/kindlab/i);
  });
});

test.each([
  ["for (const name in df.columns) name.trim();", "of …"],
  ["const back = 1; df.columns[-back];", "at(-back)"],
  ["[10, 2].sort();", "a - b"],
  [String.raw`const parts = F.split("Region", "\.");`, "doubled"],
  ["row.Region.split();", "separator"],
  ["const none = await df.take(0); if (none) {}", "`length`"],
])("code that means something else in Python gets a hint: %s", async (code, wayOut) => {
  expect((await run(code)).shown).toEqual([expect.stringContaining(wayOut)]);
});

describe("a local file", () => {
  const write = (name, body) => writeFileSync(join(folder, name), `import { F } from "kindlab";\n${body}`);
  const rule = (joined) =>
    `const a = F.col("Sales").gt(3000), b = F.col("Region").equalTo("West");\nexport const rule = ${joined};`;

  test.each([
    ["static", 'import { rule } from "./static.ts";'],
    ["dynamic", 'const { rule } = await import("./dynamic.ts");'],
    ["required", 'const { rule } = require("./required.ts");'],
  ])("is checked through another, and again when it changes: %s", async (name, load) => {
    const cell = `${load} await df.filter(rule).count()`;
    write(`${name}.ts`, `export { rule } from "./${name}-rule.ts";`);
    write(`${name}-rule.ts`, rule("a.and(b)"));
    expect(await run(cell)).toMatchObject({ value: "1" });
    write(`${name}-rule.ts`, rule("a && b"));
    expect((await run(cell)).error).toMatch(/export const rule = a\.and\(b\);.*-rule\.ts, line 3/s);
  });

  test.each(['await import("./total.ts")', 'require("./total.ts")'])("has guards: %s", async (load) => {
    write("total.ts", "export const total = (row, { Proft }: any) => row.Sals + Proft;");
    const { warnings } = await outcomeOf(`(${load}).total(row, row)`);
    expect(warnings).toEqual([
      expect.stringContaining("`Profit`"),
      expect.stringMatching(/total\.ts, line 2.*`Sales`/),
    ]);
  });
});

test.each([
  ['let cur = df; cur = cur.withColumn("x", F.lit(1));', "cur.columns.length", "5"],
  ["let n = 1; n += 2", "n", "3"],
  ["n++", "n", "4"],
  ["n = await df.count()", "n", "4"],
  ["[n] = [7]", "n", "7"],
  ["({ Sales: n } = row)", "n", "4000"],
  ['let rdd = spark.sparkContext.parallelize(["a b"]); rdd = rdd.map((s) => s.length)', "await rdd.first()", "3"],
])("an assignment at the end of a cell runs and shows nothing: %s", async (code, question, answer) => {
  expect(await run(code)).toMatchObject({ value: undefined, error: undefined });
  expect((await run(question)).value).toBe(answer);
});
