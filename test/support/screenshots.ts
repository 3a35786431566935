import { join } from "node:path";

/** With KINDLAB_SCREENSHOTS naming a folder, the browser tests leave pictures there for a person to look at. */
export async function screenshot(page, name, options = { fullPage: true }) {
  const folder = process.env.KINDLAB_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), ...options });
}
