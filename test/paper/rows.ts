import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

/** The cells of every row of every table of a page in docs/, headers left out. */
function rowsOf(page) {
  const text = readFileSync(new URL(`../../docs/${page}`, import.meta.url), 'utf8');
  return (text.match(/(^\|.*\n)+/gm) ?? []).flatMap((table) =>
    table
      .trim()
      .split('\n')
      .slice(2)
      .map((line) =>
        line
          .split('|')
          .slice(1, -1)
          .map((cell) => cell.trim()),
      ),
  );
}

/** Runs a test for each row of a page, named by its first cell, and holds the rows and the tests to each other. */
export function testRows(page, tests) {
  const rows = rowsOf(page);

  it(`has a test for each row of ${page}, and a row for each test`, () => {
    expect(rows.map(([name]) => name).sort()).toEqual(Object.keys(tests).sort());
  });

  it(`makes the calls that a row of ${page} names in that row's test`, () => {
    for (const [name, ...cells] of rows) {
      const code = cells.join(' ').match(/`[^`]*`/g) ?? [];
      for (const call of code.join(' ').match(/\w+(?=\()/g) ?? [])
        expect(String(tests[name]), name).toMatch(new RegExp(`\\b${call}\\b`));
    }
  });

  for (const [name, test] of Object.entries(tests)) it(name, test);
}
