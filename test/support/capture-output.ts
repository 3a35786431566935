import { setHost } from "#dist/kernel-lib/runtime/display/host.js";

/** The MIME bundles that the library shows while `action` runs. */
export async function captureOutput(action) {
  const bundles = [];
  setHost({ isNotebook: true, canUpdate: false, emit: (bundle) => bundles.push(bundle) });
  try {
    await action();
  } finally {
    setHost(undefined);
  }
  return bundles;
}
