import { createReadStream } from 'node:fs';
import { type ChainModel, type ComputeOptions, MarkovRenewalChain, MarkovRenewalError } from '../index.js';
import { FileError, fileError } from './messages.js';
import { isWorkbook } from '../formats/records-file.js';
import { parseModelFile } from '../formats/model-file.js';
import type { Session } from './session.js';

/** The most that any reader takes. Stopping here also ends an input that has no end. */
const MAX_INPUT_MIB = 256;

function inputName(path: string): string {
  return path === '-' ? 'Standard input' : path;
}

/** The bytes of a file, or for `-` of standard input. */
export async function readInput(path: string, { streams }: Session): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    const source = path === '-' ? streams.stdin : createReadStream(path, { highWaterMark: 2 ** 20 });
    for await (const chunk of source as AsyncIterable<Uint8Array>) {
      size += chunk.length;
      if (size > MAX_INPUT_MIB * 2 ** 20) {
        throw new FileError(`${inputName(path)} is larger than the limit of ${MAX_INPUT_MIB} MiB.`);
      }
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError(`read ${path === '-' ? 'standard input' : path}`, error);
  }
  if (size === 0) throw new FileError(`${inputName(path)} is empty.`);
  return Buffer.concat(chunks);
}

/** What `build` makes of a JSON file. Its refusals name the file. */
export async function openJson<T>(path: string, session: Session, build: (value: unknown) => T): Promise<T> {
  const bytes = await readInput(path, session);
  if (looksLikeRecords(bytes)) {
    throw new FileError(
      `${inputName(path)} looks like records, but JSON is needed here; markov-renewal fit makes a model from records.`,
    );
  }
  const value = blamingFile('', () => parseModelFile(bytes, inputName(path)));
  return blamingFile(`${inputName(path)}: `, () => build(value));
}

export async function openChain(
  path: string,
  session: Session,
  options: ComputeOptions = {},
): Promise<MarkovRenewalChain> {
  // The options are tried on their own first, so that a fault in a flag is not laid to the file.
  new MarkovRenewalChain({ states: ['any'], axes: ['any'], transitions: [] }, options);
  return openJson(path, session, (model) => new MarkovRenewalChain(model as ChainModel, options));
}

/** A workbook, or text whose first lines have cells and nothing of JSON's. */
function looksLikeRecords(bytes: Uint8Array): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 1000).filter((byte) => byte > 0 && byte < 128));
  return isWorkbook(bytes) || (!/^\s*[[{/]|\{\s*"/.test(start) && /\n.*\d/.test(start));
}

function blamingFile<T>(prefix: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof MarkovRenewalError ? new FileError(prefix + error.message) : error;
  }
}
