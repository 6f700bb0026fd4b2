// A best guess at the options for a file, from its headings and cells. It is for a person to confirm, never to be used unseen.
import {
  isSummaryLabel,
  namesPeriod,
  namesShipments,
  type HeadingRole,
  roleOf,
  wordsOf,
} from './headings.js';
import { isWrittenDate } from './dates.js';
import { holdsCounts, liesBelow } from './look-alikes/unread-columns.js';
import type { ReadOptions } from './options.js';
import { codingOf, foldStatus, meansRunning, meansYes } from './status.js';
import type { Survey, SurveyedColumn as Column } from './survey.js';
import { foldHeading } from './table.js';
import { isTimeUnit, unitOfHeading } from './units.js';
import { isMissing } from './words.js';

const FROM = /^(from|fromstate|statefrom|stateh|origin|previousstate)$/;
const TO = /^(to|tostate|stateto|statej|next|nextstate|destination)$/;
const MODE = /^(fail(ure)?)?(mode|cause)s?$|^causeof/;
const FAILURE = /^(is|has)?(event|fail|failed|failure|replaced|claim|dead|died|delta)$/;
const IN_SERVICE = /inservice|running|alive|active|surviv|^(is|right)?(censored|suspended)$/;
const TIME = /^(time|times|age|life|lifetime|duration|ttf|tbf)$/;
const USAGE = /^(mileage|distance|odometer|usage|starts|landings|revolutions|actuations|operations)$/;
/** Numbers that are about a unit or its repair, whatever unit of time their headings have. */
const NO_CLOCK = /^(model|build|labou?r|repair|cost|price|down|downtime|year)$/;
const BEGINNING = /start|install|built|sold|ship|commission|inservice|purchase/;
/** A status has no more words, or numbers, than these. */
const [MOST_STATUSES, MOST_CODES] = [8, 4];

export function propose(survey: Survey): ReadOptions {
  const { headerLine, lines, columns } = survey;
  const skipLines = lines
    .filter(({ line, cells }) => line > headerLine && isSummaryLabel(cells.find(Boolean) ?? ''))
    .map(({ line }) => line);
  const frame = { headerLine, ...(skipLines.length > 0 && { skipLines }) };
  const whole = nevadaChart(columns) ?? path(columns);
  if (whole !== undefined) return { ...frame, ...whole };

  // Each part chooses among the columns that those before it have left.
  let options: ReadOptions = {};
  for (const part of [states, status, count, unit, times]) {
    const taken = Object.values(options).flat();
    const free = columns.filter(({ heading }) => !taken.includes(heading));
    options = { ...options, ...part(free, survey, options) };
  }
  return { ...frame, ...options };
}

/** Shipments, and counts for several periods. */
function nevadaChart(columns: readonly Column[]): ReadOptions | undefined {
  const numbers = columns.filter(({ kind }) => kind === 'numbers');
  const shipments = numbers.find(({ heading }) => namesShipments(heading));
  const periods = numbers.filter(({ heading }) => namesPeriod(heading));
  if (shipments === undefined || periods.length < Math.max(2, numbers.length - 3)) return undefined;
  const isMonth = ({ heading }: Column): boolean =>
    /^\d{4}-\d\d$/.test(heading) ||
    (/\p{L}{3}/u.test(heading) && isWrittenDate(heading.replace(/\W*\d*$/, ' 2000')));
  return { layout: 'nevada', count: shipments.heading, axes: [periods.some(isMonth) ? 'months' : 'periods'] };
}

/** Nothing but words, which recur. */
function path([first, ...others]: readonly Column[]): ReadOptions | undefined {
  const isPath =
    others.length === 0 && first?.kind === 'words' && new Set(first.cells).size < first.cells.length;
  return isPath ? { layout: 'path', state: first.heading } : undefined;
}

function states(free: readonly Column[]): ReadOptions {
  const [from, to, mode, state] = [FROM, TO, MODE, /^state$/].map((pattern) =>
    free.find(({ heading, kind }) => kind !== 'dates' && pattern.test(foldHeading(heading))),
  );
  // Too many different numbers for states are readings.
  const isSpread = ({ kind, cells }: Column): boolean =>
    kind === 'numbers' && new Set(cells).size > Math.max(MOST_STATUSES, cells.length / 2);
  if (from && to) return [from, to].every(isSpread) ? {} : { from: from.heading, to: to.heading };
  if (mode) return { to: mode.heading };
  return state && codingIn(state) === undefined ? { state: state.heading } : {};
}

function status(free: readonly Column[], _: Survey, { to, state }: ReadOptions): ReadOptions {
  const few = free.filter(
    ({ values, kind }) =>
      values.some(Boolean) && values.length <= (kind === 'words' ? MOST_STATUSES : MOST_CODES),
  );
  const named = withRole(few, 'status');
  const column =
    few.find((each) => FAILURE.test(foldHeading(each.heading)) && codingIn(each)) ??
    few.find((each) => codingIn(each) === 'words' && each.values.some((value) => value.length > 1)) ??
    named.find(codingIn) ??
    named[0] ??
    // Two values under an unknown heading may well be failed and suspended, in another language or code.
    withRole((to ?? state) ? [] : few, undefined).find(
      (each) => codingIn(each) ?? (each.values.length === 2 && each.cells.length > 4 && !namesClock(each)),
    );
  if (column === undefined) return {};

  const { heading, values } = column;
  const coding = codingIn(column);
  const isReversed = coding === 'flags' && IN_SERVICE.test(foldHeading(heading));
  if (coding !== undefined && !values.includes(''))
    return isReversed ? { censored: heading } : { event: heading };
  const filled = values.filter(Boolean);
  const others = filled.filter((value) => !meansRunning(foldStatus(value)));
  // Of R's codes, 2 is a failure beside 1, and 1 beside 0.
  const yes = filled.sort().join() === '1,2' ? ['2'] : filled.filter((value) => meansYes(foldStatus(value)));
  const failed = yes.length > 0 ? yes : others.length < values.length ? others : others.slice(0, 1);
  return { event: heading, eventValues: failed.length > 0 ? failed : filled };
}

function count(free: readonly Column[], survey: Survey): ReadOptions {
  const column = withRole(free, 'count').find((each) => holdsCounts(each, survey));
  return column ? { count: column.heading } : {};
}

/** Of a bus and the number of its engine, the bus has more values. */
function unit(free: readonly Column[]): ReadOptions {
  const variety = ({ cells }: Column): number => new Set(cells).size;
  const [column] = withRole(free, 'unit').sort((a, b) => variety(b) - variety(a));
  return column && !column.values.includes('') ? { unit: column.heading } : {};
}

function times(free: readonly Column[], survey: Survey, { state }: ReadOptions): ReadOptions {
  const numbers = free.filter(({ kind }) => kind === 'numbers');
  const [[lower], [upper]] = [withRole(numbers, 'lower'), withRole(numbers, 'upper')];
  if (lower && upper) return { axes: [lower.heading], upper: [upper.heading] };

  const [entry, stop] = [/^t?start$/, /^t?stop$/].map((pattern) =>
    numbers.find(({ heading }) => pattern.test(foldHeading(heading))),
  );
  if (entry && stop) return { axes: [stop.heading], entry: [entry.heading] };

  const plain = withRole(numbers, undefined).filter(
    (each) => codingIn(each) === undefined && !wordsOf(each.heading).some((word) => NO_CLOCK.test(word)),
  );
  const age = plain.find(isCalendar);
  const meters = plain.filter((each) => each !== age && isMeter(each));
  const isStart = ({ heading }: Column): number => Number(BEGINNING.test(foldHeading(heading)));
  const [start, end] = free.filter(({ kind }) => kind === 'dates').sort((a, b) => isStart(b) - isStart(a));
  if (age === undefined && start !== undefined) {
    const usage = meters.length === 1 ? { axes: [meters[0].heading] } : {};
    if (end !== undefined && state === undefined) return { dates: [start.heading, end.heading], ...usage };
    if (state !== undefined || plain.length === 0) return { date: start.heading, ...usage };
  }

  // Hours may be an age, or the use that goes with one. A meter that was not always read needs another clock.
  const isFull = ({ cells }: Column): boolean => !cells.some(isMissing);
  const first = age ?? [...meters, ...plain].find(isFull) ?? meters[0] ?? plain[0] ?? numbers[0];
  if (first === undefined) return {};
  const kindOf = ({ heading }: Column): string => unitOfHeading(heading) ?? heading;
  const second = meters.find((each) => kindOf(each) !== kindOf(first));
  if (second !== undefined) return { axes: [first.heading, second.heading] };
  const late = withRole(numbers, 'entry').find((each) => liesBelow(each, first, survey));
  return { axes: [first.heading], ...(late && { entry: [late.heading] }) };
}

function withRole(columns: readonly Column[], role: HeadingRole | undefined): Column[] {
  return columns.filter(({ heading }) => roleOf(heading) === role);
}

function codingIn({ values }: Column): ReturnType<typeof codingOf> {
  const filled = values.filter(Boolean);
  return filled.length > 0 ? codingOf(filled.map(foldStatus)) : undefined;
}

function namesClock(column: Column): boolean {
  return isCalendar(column) || isMeter(column);
}

function isCalendar({ heading }: Column): boolean {
  const unit = unitOfHeading(heading);
  if (unit !== undefined) return isTimeUnit(unit) && unit !== 'hours';
  return wordsOf(heading).some((word) => TIME.test(word));
}

function isMeter({ heading }: Column): boolean {
  const unit = unitOfHeading(heading);
  if (unit !== undefined) return unit === 'hours' || !isTimeUnit(unit);
  return wordsOf(heading).some((word) => USAGE.test(word));
}
