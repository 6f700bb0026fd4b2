/** Characters in a chunk: enough that a write costs little beside the formatting. */
const CHUNK_LENGTH = 2 ** 16;

/** Small pieces of text joined into chunks. Progress is counted in pieces, of which there are about `count`. */
export function* inChunks(
  pieces: Iterable<string>,
  count: number,
  onProgress?: (fraction: number) => void,
): Generator<string> {
  let chunk = '';
  let done = 0;
  for (const piece of pieces) {
    chunk += piece;
    done++;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
    onProgress?.(Math.min(done / count, 1));
  }
  if (chunk !== '') yield chunk;
}
