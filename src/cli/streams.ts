import type { Readable, Writable } from 'node:stream';

export type OutputStream = Writable & { readonly isTTY?: boolean; readonly fd?: number };

export interface Streams {
  readonly stdin: Readable & { readonly fd?: number };
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
}

/** A result in pieces. The next is not asked for until the last has been taken, so memory stays small. */
export type Chunks = Iterable<string | Uint8Array>;

export async function writeStream(stream: Writable, chunks: Chunks): Promise<void> {
  for (const chunk of chunks) {
    await new Promise<void>((resolve, reject) =>
      stream.write(chunk, (error) => (error ? reject(error) : resolve())),
    );
  }
}
