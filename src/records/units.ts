// Cells that carry a unit of measure: "10,260 km", "3 h", "342:30" or "14 days 06:00:00".
import { show } from '../base/errors.js';
import { MILLISECONDS } from './dates.js';
import { wordsOf } from './headings.js';
import type { ReadSettings } from './options.js';
import type { DateUnit } from './spells.js';
import { badCell, citeCell, type Column, type Table, tidyName } from './table.js';
import { isMissing } from './words.js';

const SPELLINGS = {
  seconds: /^(s|secs?|seconds?)$/,
  minutes: /^(mins?|minutes?)$/,
  hours: /^(h|hrs?|hours?|std|stunden|heures?|horas?)$/,
  days: /^(d|days?|tage?|jours?|d[ií]as?)$/,
  weeks: /^(w|wks?|weeks?|wochen)$/,
  months: /^(mos?|mons?|mths?|months?|monate|mois|meses)$/,
  years: /^(y|yrs?|years?|jahre?|ans?|años?)$/,
  km: /^(kms?|kilomet(er|re)s?)$/,
  miles: /^(mi|miles?)$/,
  cycles: /^(cyc|cycles?)$/,
};
/** Other things that are counted. Any word will not do: "12k" and "5 Mar" are not 12 and 5. */
const COUNTED =
  /^(m|nm|ft|[kmg]wh|revs?|starts?|landings?|flights?|operations?|ops|pages?|copies|shots?|rounds?)$/;
const ONE_TERM = /^([\d.,][\d.,'’ ]*?) ?(\p{L}+)\.?$/u;
const TERM = /(\d+(?:[.,]\d{1,2}|\.\d{4,})?) ?(\p{L}+),? ?/uy;
const CLOCK_FACE = /^(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$/;
const LONGEST_CELL = 80;

/** A column parted into its numbers and their units. */
export interface UnitsOfMeasure {
  readonly numbers: Column;
  /** A row's number, in the unit of the clock. */
  convert(value: number, row: number): number;
}

/** A cell's number and unit. One with several terms has been summed to milliseconds, and its unit is the largest. */
interface Measure {
  readonly number: string | number;
  readonly unit: string;
}

/** The unit that a heading names, as in "Age (days)". */
export function unitOfHeading(heading: string): string | undefined {
  return wordsOf(heading)
    .filter((word) => word.length > 1 || word === 'h')
    .map(unitNamed)
    .reverse()
    .find((unit) => unit !== undefined);
}

export function isTimeUnit(unit: string | undefined): unit is DateUnit {
  return unit !== undefined && Object.hasOwn(MILLISECONDS, unit);
}

/** Whether a cell is a number with a unit. */
export function isMeasure(cell: unknown): boolean {
  return measureIn(cell, undefined) !== undefined;
}

/** Undefined for a column of bare numbers. Times are converted to one unit; any other units must all be the same. */
export function splitUnits(
  column: Column,
  { warnings }: Table,
  { dateUnit }: ReadSettings,
): UnitsOfMeasure | undefined {
  const { heading, cells } = column;
  const named = unitOfHeading(heading);
  const first = cells.findIndex((cell) => measureIn(cell, named) !== undefined);
  if (first < 0) return undefined;
  const measures = cells.map((cell) => measureIn(cell, named));
  const units = new Set(measures.flatMap((measure) => measure?.unit ?? []));
  const [written] = units;
  const stated = isTimeUnit(written) ? (dateUnit ?? (isTimeUnit(named) ? named : undefined)) : undefined;
  const target = stated ?? (isTimeUnit(written) && units.size > 1 ? 'days' : written);

  measures.forEach((measure, row) => {
    // A bare number is in the unit of its heading. A cell that is no number at all is left for the reader of numbers.
    const fits =
      measure === undefined
        ? named === target ||
          isMissing(cells[row]) ||
          !/^[\d.,'’ ]+$/.test(String(cells[row])) ||
          Number(cells[row]) === 0
        : measure.unit === target || (isTimeUnit(measure.unit) && isTimeUnit(target));
    if (fits) return;
    const [later, earlier] = [Math.max(row, first), Math.min(row, first)];
    throw badCell(column, later, `in the same unit as ${citeCell(column, earlier)}`);
  });
  const isSummed = measures.some((measure) => typeof measure?.number === 'number');
  const isChosen = stated === undefined && (units.size > 1 || isSummed);
  if (isChosen || (named !== undefined && named !== target) || (isSummed && named === 'minutes')) {
    const advice = isTimeUnit(target) ? '; options.dateUnit sets the unit' : '';
    warnings.add(
      `The column ${show(heading)} was read in ${target}, from cells such as ${show(cells[first])}` +
        `${CLOCK_FACE.test(String(cells[first])) ? `, whose first number is taken for ${written}` : ''}${advice}.`,
    );
  }
  return {
    numbers: { ...column, cells: cells.map((cell, row) => measures[row]?.number ?? cell) },
    convert(value, row) {
      const { number, unit } = measures[row] ?? { unit: target };
      if (!isTimeUnit(unit) || !isTimeUnit(target)) return value;
      if (typeof number === 'number') return value / MILLISECONDS[target];
      return unit === target ? value : (value * MILLISECONDS[unit]) / MILLISECONDS[target];
    },
  };
}

function unitNamed(word: string): string | undefined {
  return Object.entries(SPELLINGS).find(([, spelling]) => spelling.test(word))?.[0];
}

/** `named` is the unit of the heading: under "minutes", 3:30 is three and a half. */
function measureIn(cell: unknown, named: string | undefined): Measure | undefined {
  if (typeof cell !== 'string' || cell.length > LONGEST_CELL || !/[^\d.,]/.test(cell)) return undefined;
  const text = tidyName(cell).toLowerCase();
  const single = ONE_TERM.exec(text);
  if (single !== null) {
    const unit = unitNamed(single[2]) ?? (COUNTED.test(single[2]) ? single[2].replace(/s$/, '') : undefined);
    return unit === undefined ? undefined : { number: single[1], unit };
  }

  const terms: [amount: string, unit: DateUnit][] = [];
  let end = (TERM.lastIndex = 0);
  for (let term = TERM.exec(text); term !== null; term = TERM.exec(text)) {
    const unit = term[2] === 'm' && terms.at(-1)?.[1] === 'hours' ? 'minutes' : unitNamed(term[2]);
    if (!isTimeUnit(unit)) return undefined;
    terms.push([term[1], unit]);
    end = TERM.lastIndex;
  }
  if (end < text.length) {
    const [, a, b, c] = CLOCK_FACE.exec(text.slice(end)) ?? [];
    if (a === undefined) return undefined;
    if (c === undefined && end === 0 && named === 'minutes') terms.push([a, 'minutes'], [b, 'seconds']);
    else terms.push([a, 'hours'], [b, 'minutes'], [c ?? '0', 'seconds']);
  }
  if (terms.length === 0) return undefined;
  const number = terms.reduce(
    (sum, [amount, unit]) => sum + Number(amount.replace(',', '.')) * MILLISECONDS[unit],
    0,
  );
  return { number, unit: terms[0][1] };
}
