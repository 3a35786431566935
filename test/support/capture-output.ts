import { setFrontEnd } from "#dist/kernel-lib/runtime/display/front-end.js";

/** The MIME bundles that the library shows while `action` runs. */
export async function captureOutput(action) {
  const bundles = [];
  setFrontEnd({ isNotebook: true, canUpdate: false, emit: (bundle) => bundles.push(bundle) });
  try {
    await action();
  } finally {
    setFrontEnd(undefined);
  }
  return bundles;
}
