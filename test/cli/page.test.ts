import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fileInPage } from '../../src/formats/page-file.js';
import { workFolder } from './helpers.js';

const MARKUP = '<img src=x onerror=alert(1)><!--$&.csv';
const { command, output, path, read } = workFolder({
  'book.xlsx': readFileSync('examples/data/engine-lives.xlsx'),
  [MARKUP]: 'hours,</script><b>\n1,2\n',
});
const SLOT = /(?<=id="opened">)[^<]*/;
const TEMPLATE = readFileSync('dist/page/index.html', 'utf8');

/** The file that the page opens with, once it is clear that nothing else of the page has changed. */
function opened() {
  const page = read('page.html');
  expect(page.replace(SLOT, 'null') === TEMPLATE).toBe(true);
  const file = fileInPage(SLOT.exec(page)[0]);
  return file && { name: file.name, bytes: Buffer.from(file.bytes) };
}

it.each(['vehicle.json', 'lives.csv', 'book.xlsx', MARKUP])(
  'holds %s as data, byte for byte',
  async (name) => {
    await output(['page', path(name), '-o', path('page.html')]);
    expect(opened()).toEqual({ name, bytes: readFileSync(path(name)) });
  },
);

it('takes standard input, or no file', async () => {
  await output('page - -o page.html', { input: 'hours\n5\n' });
  expect(opened()).toEqual({ name: 'input', bytes: Buffer.from('hours\n5\n') });
  await output('page -o page.html');
  expect(opened()).toBeUndefined();
});

it.each([
  ['page absent.csv -o none.html', 'Cannot read absent.csv'],
  ['page lives.csv', '--output'],
  ['page -o lives.csv', 'a name such as page.html'],
])('%s is refused, and writes nothing', async (line, words) => {
  expect(await command(line)).toMatchObject({ status: 1, out: '', err: expect.stringContaining(words) });
  expect(existsSync(path('none.html'))).toBe(false);
  expect(read('lives.csv')).toBe(readFileSync('examples/data/engine-lives.csv', 'utf8'));
});
