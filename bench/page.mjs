import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';

const PAGES = ['docs/performance.md', 'bench/README.md'];

/** Replaces what stands between a part's two marks, on whichever page has them. */
export async function writeTable(name, text) {
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  for (const path of PAGES) {
    const page = readFileSync(path, 'utf8');
    const [start, end] = [page.indexOf(open), page.indexOf(close)];
    if (start < 0 || end < start) continue;
    const filled = `${page.slice(0, start)}${open}\n\n${text}\n\n${page.slice(end)}`;
    writeFileSync(path, await format(filled, { ...(await resolveConfig(path)), filepath: path }));
  }
}
