const lastOf = new Map<string, Promise<unknown>>();

/** Runs `work` once all earlier work on the same path has ended, so that writes do not move files under each other. */
export async function inTurn(path: string, work: () => Promise<void>): Promise<void> {
  const turn = (lastOf.get(path) ?? Promise.resolve()).then(work, work);
  lastOf.set(path, turn);
  try {
    await turn;
  } finally {
    if (lastOf.get(path) === turn) lastOf.delete(path);
  }
}
