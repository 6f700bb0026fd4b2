import { nextPoint } from '../base/box.js';
import { combinations, type OutputTable } from './table.js';

/** The lines of a tidy table: a column for each clock, one for each category, and the values. */
export function* csvLines({ clocks, categories, columns }: OutputTable): Generator<string> {
  yield csvHeader(
    clocks.map(({ name }) => name),
    [...categories.map(({ heading }) => heading), ...columns.map(({ name }) => name)],
  );
  const labels = combinations(categories).map((names) => names.map((name) => `,${csvText(name)}`).join(''));
  const horizon = clocks.map(({ count }) => count - 1);
  // On one clock no time comes twice, and there may be very many.
  const known = clocks.map((): string[] => []);
  const timeOf = (index: number, u: number): string =>
    clocks.length === 1
      ? csvNumber(clocks[u].time(index))
      : (known[u][index] ??= csvNumber(clocks[u].time(index)));
  const k = clocks.map(() => 0);
  let at = 0;
  do {
    const time = k.map(timeOf).join(',');
    for (const label of labels) {
      let line = time + label;
      for (const { data } of columns) line += `,${csvNumber(data[at])}`;
      at++;
      yield `${line}\n`;
    }
  } while (nextPoint(k, horizon));
}

/** The headings `before` the clocks and `after` them are fixed, so a clock of the same name gains an underscore. */
export function csvHeader(
  clocks: readonly string[],
  after: readonly string[],
  before: readonly string[] = [],
): string {
  const fixed = [...before, ...after];
  const taken = new Set([...fixed, ...clocks]);
  const headings = clocks.map((name) => {
    if (!fixed.includes(name)) return name;
    while (taken.has(name)) name += '_';
    return name;
  });
  return `${[...before, ...headings, ...after].map(csvText).join(',')}\n`;
}

/** A spreadsheet runs a cell that starts like a formula, quoted or not, unless an apostrophe comes first. */
export function csvText(text: string): string {
  const isFormula = /^(?:\s*[=+\-@]|[\t\r])/.test(text) && !/^[+-]\d+(?:\.\d+)?$/.test(text);
  const cell = isFormula ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** The shortest digits that read back to the same double. R and pandas both read `Inf` and `NaN`. */
export function csvNumber(value: number): string {
  return value === Infinity ? 'Inf' : value === -Infinity ? '-Inf' : String(value);
}
