/** Skips a test that cannot run on this machine. In CI it fails instead, since a pass there must mean that it ran. */
export function skipOutsideCi(context, reason: string): never {
  if (process.env.CI) throw new Error(reason);
  return context.skip(reason);
}
