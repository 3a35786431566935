/** What to do about a Node that is too old. This file imports nothing, so that any Node can load it. */
export function nodeFault(): string | undefined {
  const [major, minor] = process.versions.node.split(".").map(Number);
  const isSupported = (major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major > 22;
  return isSupported ? undefined : `${process.version} is too old. Install Node 20.19, 22.12 or later.`;
}
