import { afterEach, expect, test, vi } from "vitest";
import { folderWith } from "./notebooks.ts";

afterEach(() => vi.unstubAllEnvs());

/** `realData` reads its folder as it loads. */
async function realDataWith(variables: Record<string, string>) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  vi.resetModules();
  return (await import("./real-data.ts")).realData;
}

test("without the real data a test is skipped, but in CI fails and says where to put it", async () => {
  const context = { skip: vi.fn() };
  const inCi = await realDataWith({ KINDLAB_DATA: "", CI: "true" });
  expect(() => inCi(context)).toThrow(/data fetch --data DIR.*KINDLAB_DATA/);
  expect(context.skip).not.toHaveBeenCalled();

  const elsewhere = await realDataWith({ KINDLAB_DATA: "", CI: "" });
  elsewhere(context);
  expect(context.skip).toHaveBeenCalledOnce();
});

test("a folder that lacks a data set fails by name, so that no stand-in takes its place", async () => {
  const realData = await realDataWith({ KINDLAB_DATA: folderWith(), CI: "" });
  expect(() => realData({})).toThrow(/lacks .*Superstore\.csv/);
});
