import { describe, expect, test } from "vitest";
import type { Host } from "#dist/kernel-lib/host/host.js";
import { bytesContract } from "./bytes.ts";
import { filesContract, pathsContract } from "./files.ts";

export interface Fixtures {
  /** A module that serves, through the same host, each list of numbers with the list of their doubles. */
  readonly threadModule: URL;
}

/** What the library relies on in any host. These tests reach the world through `host` alone. */
export function hostContract(host: Host, { threadModule }: Fixtures): void {
  describe("files", () => filesContract(host));
  describe("paths", () => pathsContract(host));
  describe("bytes", () => bytesContract(host));
  describe("threads", () => threadsContract(host, threadModule));
  describe("timers", () => timersContract(host));
  describe("process", () => processContract(host));

  test("a package is found and loaded, and one that is absent is not found", () => {
    expect(host.packages.find("fflate")).toBeTypeOf("string");
    expect(host.packages.resolve("fflate/package.json")).toMatch(/package\.json$/);
    expect(host.packages.load("fflate")).toHaveProperty("unzipSync");
    expect(host.packages.find("kindlab-has-no-such-package")).toBeUndefined();
  });

  test("an async variable follows its own work through awaits, and no other", async () => {
    const variable = host.asyncVariable<string>();
    const readLater = async (): Promise<string | undefined> => {
      await host.timers.sleep(1);
      return variable.get();
    };
    const seen = await Promise.all([variable.run("a", readLater), variable.run("b", readLater), readLater()]);
    expect(seen).toEqual(["a", "b", undefined]);
  });

  test("a value prints as it asks to", () => {
    const value = { [Symbol.for("nodejs.util.inspect.custom")]: () => "<mine>" };
    expect(host.inspect([value, 1n])).toMatch(/<mine>.*1n/);
  });

  test("there is always a front end", () => {
    expect(host.findFrontEnd().emit).toBeTypeOf("function");
  });
}

function threadsContract({ threads }: Host, module: URL): void {
  test("a thread answers one request after another", async ({ onTestFinished, signal }) => {
    expect(threads.available()).toBeGreaterThanOrEqual(1);
    const thread = threads.start(module);
    onTestFinished(() => thread.stop());
    expect(await thread.ask([1, 2], signal)).toEqual([2, 4]);
    expect(await thread.ask(Float64Array.of(3), signal)).toEqual(Float64Array.of(6));
  });

  test("a request that fails in the thread rejects", async ({ onTestFinished, signal }) => {
    const thread = threads.start(module);
    onTestFinished(() => thread.stop());
    await expect(thread.ask(null, signal)).rejects.toThrow();
  });

  test("a request that is aborted rejects", async ({ onTestFinished }) => {
    const thread = threads.start(module);
    onTestFinished(() => thread.stop());
    const controller = new AbortController();
    const answer = thread.ask([1], controller.signal);
    controller.abort();
    await expect(answer).rejects.toThrow();
  });
}

function timersContract({ timers }: Host): void {
  test("a sleep that is aborted rejects at once", async () => {
    const controller = new AbortController();
    const sleep = timers.sleep(3_600_000, controller.signal);
    controller.abort();
    await expect(sleep).rejects.toThrow();
  });

  test("yielding lets a timer run, unless it was cancelled", async () => {
    const calls: string[] = [];
    const cancel = timers.after(0, () => calls.push("cancelled"));
    timers.after(1, () => calls.push("kept"));
    cancel();
    while (calls.length === 0) await timers.yieldToEvents();
    expect(calls).toEqual(["kept"]);
  });

  test("a repeating timer runs until it is cancelled", async () => {
    let count = 0;
    const cancel = timers.every(1, () => {
      if (++count === 3) cancel();
    });
    while (count < 3) await timers.sleep(1);
    await timers.sleep(20);
    expect(count).toBe(3);
  });
}

function processContract({ process }: Host): void {
  test("it knows itself", () => {
    expect(process.isRunning(process.id)).toBe(true);
    expect(process.machineName()).not.toBe("");
    expect(process.userName()).not.toBe("");
    const { used, limit } = process.heap();
    expect(used).toBeLessThan(limit);
  });

  test("a variable is absent until it is set", () => {
    expect(process.variable("KINDLAB_HOST_CONTRACT")).toBeUndefined();
    process.setVariable("KINDLAB_HOST_CONTRACT", "set");
    expect(process.variable("KINDLAB_HOST_CONTRACT")).toBe("set");
  });
}
