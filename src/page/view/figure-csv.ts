import { csvHeader, csvText } from '../../formats/csv.js';
import type { PageGrid } from '../protocol.js';

/** A row for each value of a figure: a column for each clock, then from, to where there is a target, value and error. */
export function figureCsv({ from, drawn, held, layers }: PageGrid): string[] {
  const [{ to: target }] = layers;
  const header = csvHeader(
    [...drawn, ...held].map(({ name }) => name),
    ['from', ...(target === undefined ? [] : ['to']), 'value', 'error'],
  );
  const ends = layers.map(({ to }) => (to === undefined ? [from] : [from, to]).map(csvText).join());
  const [across, ...others] = [...drawn, ...held];
  const tails = others.reduce(
    (rows, { times }) => rows.flatMap((row) => times.map((time) => `${row},${time}`)),
    [''],
  );
  const blocks = across.times.map((time, i) =>
    tails
      .flatMap((tail, j) =>
        layers.map(({ values, errors }, n) => {
          const point = i * tails.length + j;
          return `${time}${tail},${ends[n]},${values[point]},${errors[point]}\n`;
        }),
      )
      .join(''),
  );
  return [header, ...blocks];
}
