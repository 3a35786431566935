import { setImmediate } from "node:timers/promises";
import { NOTICE_MIME } from "#dist/kernel-lib/runtime/display/mime.js";
import { captureOutput } from "./capture-output.ts";

/** The messages of the hints and warnings that `action` gives. */
export async function noticesOf(action) {
  const bundles = await captureOutput(async () => {
    await action();
    await setImmediate();
  });
  return bundles.flatMap((bundle) => bundle[NOTICE_MIME]?.message ?? []);
}
