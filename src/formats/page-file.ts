// The page as one file with a model or records open in it. They lie in an element that a browser never runs, as JSON
// with no "<" in it, so that no name or cell can end that element or start another.
import { MarkovRenewalError } from '../base/errors.js';

const MAX_PAGE_FILE_BYTES = 64 * 2 ** 20;
const SLOT = /(<script type="application\/json" id="opened">)([^<]*)/;
/** How many arguments one call can safely take. */
const BATCH = 8192;

export interface PageFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** What the user had chosen, where the page saved itself. */
  readonly choices?: string;
}

/** `template` is the built page. Without a file it opens on an example. */
export function pageWith(template: string, file?: PageFile): string {
  return file === undefined
    ? template
    : template.replace(SLOT, (_, start: string) => start + pageFileJson(file));
}

/** The text of that element. */
export function pageFileJson({ name, bytes, choices }: PageFile): string {
  checkPageFile(name, bytes.length);
  let binary = '';
  for (let at = 0; at < bytes.length; at += BATCH)
    binary += String.fromCharCode(...bytes.subarray(at, at + BATCH));
  return JSON.stringify({ name, base64: btoa(binary), choices }).replaceAll('<', '\\u003c');
}

/** The file in that element's text, if there is one. */
export function fileInPage(json: string): PageFile | undefined {
  const opened = JSON.parse(json) as { name: string; base64: string; choices?: string } | null;
  if (opened === null) return undefined;
  const binary = atob(opened.base64);
  const bytes = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
  return { name: opened.name, bytes, choices: opened.choices };
}

/** The file in a saved page. Undefined if these are not the bytes of a web page; an error for one that holds no file. */
export function fileInHtml({ name, bytes }: PageFile): PageFile | undefined {
  const decoder = new TextDecoder();
  if (!/^\s*<(!doctype )?html/i.test(decoder.decode(bytes.subarray(0, 100)))) return undefined;
  const file = fileInPage(SLOT.exec(decoder.decode(bytes))?.[2] ?? 'null');
  if (file !== undefined) return file;
  throw new MarkovRenewalError('INVALID_DATA', `${name} is a web page with no saved work in it.`);
}

export function checkPageFile(name: string, size: number): void {
  if (size <= MAX_PAGE_FILE_BYTES) return;
  throw new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `${name} has ${size} bytes, but the page takes ${MAX_PAGE_FILE_BYTES / 2 ** 20} MiB.`,
  );
}
