export async function* chunksOf<Chunk>(...chunks: Chunk[]): AsyncGenerator<Chunk> {
  yield* chunks;
}

/** All the bytes, as a plain array, which compares alike whatever class a host gives them in. */
export async function gather(chunks: AsyncIterable<Uint8Array>): Promise<number[]> {
  const parts: number[][] = [];
  for await (const chunk of chunks) parts.push([...chunk]);
  return parts.flat();
}
