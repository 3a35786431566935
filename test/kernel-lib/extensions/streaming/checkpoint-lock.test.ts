import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Checkpoint } from "#dist/kernel-lib/extensions/streaming/checkpoint.js";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

const SHAPE = { sources: 1, steps: [] };
const ROUNDS = 60;

/** Opens the checkpoint that it is sent, at the time that it is told, and keeps it. */
const CONTENDER = `
  import { Checkpoint } from "#dist/kernel-lib/extensions/streaming/checkpoint.js";
  process.on("message", ({ folder, at, blocks }) => {
    while (Date.now() < at);
    try {
      new Checkpoint(folder, ${JSON.stringify(SHAPE)});
      process.send("won", () => blocks && Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0));
    } catch (error) {
      process.send(error.condition ?? String(error));
    }
  });
  process.send("ready");`;

const started = [];
afterAll(() => {
  for (const child of started) child.kill("SIGKILL");
});

async function startContender() {
  const child = spawn(process.execPath, ["--input-type=module", "-e", CONTENDER], {
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  });
  started.push(child);
  await once(child, "message");
  return child;
}

async function ask(child, request) {
  child.send(request);
  const [answer] = await once(child, "message");
  return answer;
}

const contenders = await Promise.all([1, 2, 3, 4].map(startContender));
const deadId = spawnSync(process.execPath, ["-e", ""]).pid;

function leaveLock(folder, id) {
  writeFileSync(join(folder, "lock"), String(id));
}

function leaveGuard(folder, id) {
  mkdirSync(join(folder, "lock.guard"));
  writeFileSync(join(folder, "lock.guard", `${id}-left`), "");
}

test.each([
  ["a new checkpoint", () => {}],
  ["the lock of a dead process", (folder) => leaveLock(folder, deadId)],
  ["the guard of a process that died while locking", (folder) => leaveGuard(folder, deadId)],
])("exactly one process wins a race for %s", async (_, prepare) => {
  for (let round = 0; round < ROUNDS; round++) {
    const folder = temporaryFolder();
    prepare(folder);
    const at = Date.now() + 5;
    const answers = await Promise.all(contenders.map((child) => ask(child, { folder, at })));

    expect(answers.toSorted()).toEqual(["CONCURRENT_QUERY", "CONCURRENT_QUERY", "CONCURRENT_QUERY", "won"]);
    expect(readFileSync(join(folder, "lock"), "utf8")).toBe(String(contenders[answers.indexOf("won")].pid));
    expect(readdirSync(folder).sort()).toEqual(["commits", "kindlab.json", "lock", "offsets", "state"]);
  }
});

test("a process keeps its lock while its thread is blocked, and loses it as soon as it is killed", async () => {
  const folder = temporaryFolder();
  const holder = await startContender();
  expect(await ask(holder, { folder, at: 0, blocks: true })).toBe("won");
  expect(() => new Checkpoint(folder, SHAPE)).toThrow(`Another stream, in process ${holder.pid},`);

  holder.kill("SIGKILL");
  await once(holder, "exit");
  new Checkpoint(folder, SHAPE).release();
  expect(existsSync(join(folder, "lock"))).toBe(false);
});

test("a lock alone, as version 0.1 writes it, is honoured while its process lives", () => {
  const folder = temporaryFolder();
  leaveLock(folder, contenders[0].pid);
  expect(() => new Checkpoint(folder, SHAPE)).toThrow(`delete ${join(folder, "lock")}.`);
  expect(readdirSync(folder)).toEqual(["lock"]);

  leaveLock(folder, process.pid);
  expect(() => new Checkpoint(folder, SHAPE).release()).not.toThrow();
});

test("one process cannot open a checkpoint twice, even through a link", () => {
  const folder = temporaryFolder();
  const link = join(temporaryFolder(), "link");
  symlinkSync(folder, link, "junction");
  const first = new Checkpoint(folder, SHAPE);
  expect(() => new Checkpoint(link, SHAPE)).toThrow("CONCURRENT_QUERY");
  first.release();
  new Checkpoint(link, SHAPE).release();
});

test("a checkpoint that cannot be used is left unlocked", () => {
  const folder = temporaryFolder();
  new Checkpoint(folder, SHAPE).release();
  expect(() => new Checkpoint(folder, { sources: 2, steps: [] })).toThrow("other sources");
  expect(existsSync(join(folder, "lock"))).toBe(false);
});
