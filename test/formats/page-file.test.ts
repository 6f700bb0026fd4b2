import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fileInPage, pageWith } from '../../src/formats/page-file.js';

const TEMPLATE = readFileSync('src/page/index.html', 'utf8');
const slotOf = (page) => /id="opened">(.*?)<\/script/s.exec(page)[1];

it('puts any name and bytes into the page, adds no markup, and gives them back', () => {
  const bytes = Uint8Array.from({ length: 20_000 }, (_, n) => n);
  const file = { name: "</script><!-- $& $' é.csv", bytes, choices: '{"a":"<b>"}' };
  const page = pageWith(pageWith(TEMPLATE, { name: 'earlier', bytes }), file);
  expect(fileInPage(slotOf(page))).toEqual(file);
  expect(page.split('<')).toHaveLength(TEMPLATE.split('<').length);
});

it('leaves the page empty without a file, and refuses one that is too large', () => {
  expect(fileInPage(slotOf(pageWith(TEMPLATE)))).toBeUndefined();
  expect(() => pageWith(TEMPLATE, { name: 'a.csv', bytes: new Uint8Array(2 ** 26 + 1) })).toThrow(
    /a\.csv.*64 MiB/,
  );
});
