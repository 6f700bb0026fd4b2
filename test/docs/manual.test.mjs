// Runs the manual against the built package: `npm run build` comes first.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { anchorsOf, examplesOf, manualPages, readPage, relativeLinksOf } from './markdown.mjs';

function run(code) {
  // With colours forced on, console.log would paint the numbers.
  const env = { ...process.env, FORCE_COLOR: undefined };
  const options = { input: code, encoding: 'utf8', env, timeout: 110_000 };
  return spawnSync(process.execPath, ['--input-type=module'], options);
}

function leadsSomewhere(page, link) {
  const [file, anchor] = link.split('#').map(decodeURIComponent);
  const target = file === '' ? page : join(dirname(page), file);
  if (!existsSync(target)) return false;
  return anchor === undefined || !target.endsWith('.md') || anchorsOf(readPage(target)).includes(anchor);
}

describe.each(manualPages())('%s', (page) => {
  const text = readPage(page);
  // Each example is a process of its own.
  const tags = page === 'README.md' ? [] : ['sweep'];

  examplesOf(text).forEach(({ code, output }, n) => {
    it(
      `has an example ${n + 1} that runs${output === undefined ? '' : ' and prints what is shown'}`,
      { tags },
      () => {
        const { status, stdout, stderr } = run(code);
        expect(status, `${stderr}\n${code}`).toBe(0);
        // Prettier strips the spaces at the ends of a page's lines.
        if (output !== undefined) expect(stdout.replace(/ +$/gm, '').trimEnd(), code).toBe(output.trimEnd());
      },
    );
  });

  it('links only to files and headings that exist', () => {
    expect(relativeLinksOf(text).filter((link) => !leadsSomewhere(page, link))).toEqual([]);
  });
});

describe('the reading of a page', () => {
  const block = (language, text) => `\`\`\`${language}\n${text}\n\`\`\`\n\n`;

  it('pairs an example with the text block directly after it, and no other', () => {
    const page = [
      block('js', 'a'),
      block('text', '1'),
      block('ts', 'b'),
      block('js', 'c'),
      'Words.\n\n',
      block('text', '2'),
    ];
    expect(examplesOf(page.join(''))).toEqual([
      { code: 'a', output: '1' },
      { code: 'c', output: undefined },
    ]);
  });

  it('finds relative links in prose, tables, images and HTML, but not in code', () => {
    const page =
      '[a](a.md#x) `[b](b.md)` [c](https://example.org) ![d](d.svg) <img src="e.png">\n\n| f |\n|-|\n| [g](g.md) |';
    expect(relativeLinksOf(page)).toEqual(['a.md#x', 'd.svg', 'e.png', 'g.md']);
  });

  it('names headings as GitHub does', () => {
    expect(anchorsOf("# The `fit` call's _options_\n\n## Limits\n\n## Limits")).toEqual([
      'the-fit-calls-options',
      'limits',
      'limits-1',
    ]);
  });
});
