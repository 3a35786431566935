import { createHmac } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createMessage } from "#dist/src/protocol/message.js";
import { SendQueue } from "#dist/src/protocol/send-queue.js";
import { decode, encode } from "#dist/src/protocol/wire.js";

const signing = { key: "secret", signature_scheme: "hmac-sha256" };
const framesOf = (content: object): Buffer[] =>
  encode(createMessage("stream", content, { session: "s", identities: [Buffer.from("peer")] }), signing).map((frame) =>
    Buffer.from(frame),
  );

test("any text survives the wire", () => {
  const survives = (text: string): boolean => decode(framesOf({ text }), signing)?.content.text === text;
  fc.assert(fc.property(fc.string({ unit: "binary" }), survives), { seed: 1 });
});

test("the signature is the HMAC of the four JSON frames", () => {
  const [peer, delimiter, signature, ...parts] = framesOf({ text: "é" });
  const expected = createHmac("sha256", "secret").update(Buffer.concat(parts)).digest("hex");
  expect([peer, delimiter, signature].map(String)).toEqual(["peer", "<IDS|MSG>", expected]);
});

test("a changed, unsigned, foreign or short message is dropped", () => {
  const frames = framesOf({ text: "a" });
  expect(decode(frames.with(6, Buffer.from('{"text":"b"}')), signing)).toBeUndefined();
  expect(decode(frames.with(2, Buffer.alloc(0)), signing)).toBeUndefined();
  expect(decode(frames, { ...signing, key: "other" })).toBeUndefined();
  expect(decode(frames.slice(0, 5), signing)).toBeUndefined();
});

test("a queue sends one message at a time, and outlives a failure", async () => {
  const log: string[] = [];
  const queue = new SendQueue({
    async send([frame]) {
      log.push(`start ${frame}`);
      await setImmediate();
      if (String(frame) === "b") throw new Error("refused");
      log.push(`end ${frame}`);
    },
  });
  const sends = await Promise.allSettled(["a", "b", "c"].map((text) => queue.send([Buffer.from(text)])));
  expect(sends.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
  expect(log).toEqual(["start a", "end a", "start b", "start c", "end c"]);
});
