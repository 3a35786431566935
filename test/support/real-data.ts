import { resolve } from "node:path";

/** Read at once, since tests change the variable. */
const folder = process.env.KINDLAB_DATA && resolve(process.env.KINDLAB_DATA);

/** The folder of the real data sets. They may not be passed on, so a test that needs them is skipped without it. */
export function realData(context) {
  return (
    folder || context.skip("needs the real data: run `kindlab data fetch --data DIR`, and set KINDLAB_DATA to DIR")
  );
}
