// What each column of a file holds. Where the heading and the cells agree, a role is taken; where they leave a choice
// that would change the fit, there is a question instead.
import { show } from '../base/errors.js';
import { isWrittenDate } from '../records/dates.js';
import { namesShipments, type Role as Suggestion, roleOf, wordsOf } from '../records/headings.js';
import { holdsCounts, liesBelow } from '../records/look-alikes/unread-columns.js';
import { roughNumber } from '../records/numbers.js';
import { codingOf, foldStatus, meansYes } from '../records/status.js';
import { foldHeading } from '../records/table.js';
import { isMeasure, isTimeUnit, unitOfHeading } from '../records/units.js';
import { isMissing } from '../records/words.js';
import type { Sample, SampleColumn } from './guess-columns.js';
import { type Doubt, patchRecipe, type Recipe, type Role, roleIn } from './guess-recipe.js';

export interface Guess {
  readonly recipe: Recipe;
  /** To be answered in this order before the recipe is used. */
  readonly doubts: readonly Doubt[];
}

/** A column, with what its cells are. */
interface Column extends SampleColumn {
  readonly name: string;
  readonly suggestion: Suggestion | undefined;
  /** The different cells that are not blank. */
  readonly values: readonly string[];
  readonly kind: 'numbers' | 'dates' | 'words';
}

const FROM = /^(from|fromstate|statefrom|stateh|origin|previousstate)$/;
const TO = /^(to|tostate|stateto|statej|next|nextstate|destination)$/;
const MODE = /^(fail(ure)?)?(mode|cause)s?$|^causeof/;
const TIME = /^(time|times|age|life|lifetime|duration|ttf|tbf)$/;
const USAGE = /^(mileage|distance|odometer|usage|starts|landings|revolutions)$/;
const BEGINNING = /start|install|built|sold|ship|commission|inservice|purchase/;
const MOST_ANSWERS = 8;

export function guessRecipe(sample: Sample): Guess {
  const guesser = new Guesser(sample);
  if (!guesser.takeNevada() && !guesser.takePath()) {
    guesser.takeStates();
    guesser.takeStatus();
    guesser.takeCount();
    guesser.takeUnit();
    guesser.takeTimes();
  }
  return { recipe: guesser.recipe, doubts: guesser.doubts };
}

class Guesser {
  readonly recipe: Recipe = { family: 'weibull' };
  readonly doubts: Doubt[] = [];
  private readonly columns: Column[];
  /** Columns that a question is about. */
  private readonly asked = new Set<Column>();

  constructor(private readonly sample: Sample) {
    this.columns = sample.columns.map((column) => describe(column, sample));
  }

  /** Shipments, and then counts that leave a triangle blank or 0. */
  takeNevada(): boolean {
    const at = this.columns.findIndex(({ heading, kind }) => kind === 'numbers' && namesShipments(heading));
    const periods = this.columns.slice(at + 1).filter(({ kind }) => kind === 'numbers');
    const isPeriod = ({ heading }: Column): boolean => /\d/.test(heading) || isWrittenDate(`${heading} 2000`);
    if (at < 0 || periods.filter(isPeriod).length < Math.max(2, periods.length - 1)) return false;
    const isMonthly = periods.some(
      ({ heading }) => /\p{L}{3}/u.test(heading) && isWrittenDate(heading.replace(/\W*\d*$/, ' 2000')),
    );
    patchRecipe(this.recipe, {
      layout: 'nevada',
      count: this.columns[at].heading,
      clock1: isMonthly ? 'months' : 'periods',
    });
    return true;
  }

  /** Nothing but words, which recur. */
  takePath(): boolean {
    const [{ heading, kind, values, cells }, ...others] = this.columns;
    if (others.length > 0 || kind !== 'words' || values.length === cells.length) return false;
    patchRecipe(this.recipe, { layout: 'path', state: heading, family: 'geometric' });
    return true;
  }

  takeStates(): void {
    const [from, to, mode] = [FROM, TO, MODE].map((pattern) =>
      this.free().find(({ name, kind }) => kind !== 'dates' && pattern.test(name)),
    );
    const state = this.free().find((column) => column.name === 'state' && statusCoding(column) !== 'words');
    if (from && to && [from, to].every(isSpread)) return;
    if (from && to) patchRecipe(this.recipe, { from: from.heading, to: to.heading });
    else if (mode) patchRecipe(this.recipe, { to: mode.heading, competing: 'yes' });
    else if (state && statusCoding(state) === undefined) this.take('state', state);
  }

  takeStatus(): void {
    const free = this.free().filter(({ values }) => values.length > 0 && values.length <= MOST_ANSWERS);
    const column =
      free.find((candidate) => candidate.suggestion === 'status' && statusCoding(candidate)) ??
      free.find(
        (candidate) =>
          statusCoding(candidate) === 'words' && candidate.values.some((value) => value.length > 1),
      ) ??
      free.find(({ suggestion }) => suggestion === 'status') ??
      free.find(
        (candidate) =>
          !this.recipe.to &&
          !this.recipe.state &&
          candidate.suggestion === undefined &&
          mayBeStatus(candidate),
      );
    if (column === undefined) return;

    const { heading, name, values, cells } = column;
    const coding = cells.some(isMissing) ? undefined : statusCoding(column);
    const isPlain = coding === 'flags' && !values.every((value) => /^[ft]$/i.test(value));
    const isNamed = column.suggestion === 'status';
    if (coding === 'words' && (isNamed || values.some((value) => value.length > 1)))
      return this.take('event', column);
    if (isPlain && /^(is|right)?(censored|suspended)$/.test(name)) return this.take('censored', column);
    if (isPlain && isNamed && !/cens|suspen/.test(name)) return this.take('event', column);
    const sorted = [...values].sort(
      (a, b) => Number(meansYes(foldStatus(b))) - Number(meansYes(foldStatus(a))),
    );
    this.ask(
      column,
      'status',
      `Which value of ${show(heading)} means a failure? Any other is a unit that was still running.`,
      [
        ...sorted.map((value) => ({
          text: `${value} is a failure`,
          patch: { event: heading, eventValues: value },
        })),
        ...(values.length > 1 && cells.some(isMissing)
          ? [{ text: 'Any that is not blank', patch: { event: heading, eventValues: values.join(';') } }]
          : []),
        { text: 'It is not a status', patch: { event: '' } },
      ],
    );
  }

  takeCount(): void {
    const column = this.free().find(
      (candidate) => candidate.suggestion === 'count' && holdsCounts(candidate, this.sample),
    );
    if (column === undefined) return;
    if (!/^(n|num|number|weights?|wt|units)$/.test(column.name)) return this.take('count', column);
    this.ask(column, 'count', `Does ${show(column.heading)} say how many units each row stands for?`, [
      { text: 'Yes, it is a count', patch: { count: column.heading } },
      { text: 'No, each row is one', patch: { count: '' } },
    ]);
  }

  /** Of a bus and the number of its engine, the bus has more values. */
  takeUnit(): void {
    const named = this.free().filter(
      ({ suggestion, cells }) => suggestion === 'unit' && !cells.some(isMissing),
    );
    const [column] = named.sort((a, b) => b.values.length - a.values.length);
    if (column !== undefined) this.take('unit', column);
  }

  takeTimes(): void {
    const { recipe } = this;
    const [lower, upper] = (['lower', 'upper'] as const).map((role) =>
      this.free().find(({ suggestion, kind }) => suggestion === role && kind === 'numbers'),
    );
    if (lower && upper) return patchRecipe(recipe, { clock1: lower.heading, upper1: upper.heading });

    const numbers = this.free().filter(
      (column) =>
        column.kind === 'numbers' && column.suggestion === undefined && statusCoding(column) === undefined,
    );
    const dates = this.free().filter(({ kind }) => kind === 'dates');
    const [calendars, meters] = [isCalendar, isMeter].map((test) => numbers.filter(test));
    const isDated = calendars.length === 0 && this.takeDates(dates, numbers.length === 0);
    if (recipe.date ?? recipe.state) this.askUnit();
    if (isDated) {
      if (meters.length === 1)
        patchRecipe(recipe, { clock1: meters[0].heading, family: recipe.state ? 'weibull' : 'usage-rate' });
      return;
    }

    // Hours may be an age, or the use that goes with one.
    const named = [...new Set([...calendars, ...meters])];
    const isClear =
      numbers.length === 1 || (named.length === numbers.length && named.length === 2 && isMeter(named[1]));
    const options = clockChoices([...new Set([...named, ...numbers])], named);
    if (isClear) patchRecipe(recipe, clockPatch(named.length === 2 ? named : numbers));
    else if (numbers.length > 0) {
      const answers = options.map((clocks) => ({
        text: clocks.map(({ heading }) => heading).join(' and '),
        patch: clockPatch(clocks),
      }));
      this.doubts.push({
        id: 'clocks',
        text: 'Which columns hold the time or the use until each failure?',
        answers,
      });
    }
    if (isClear && numbers.length === 1) this.takeBounds(numbers[0], lower, upper);
  }

  /** Whether dates are the first clock: two of a spell's start and end, or one of a log. */
  private takeDates(dates: readonly Column[], isAlone: boolean): boolean {
    const { recipe } = this;
    const [start, ...others] = [...dates].sort(
      (a, b) => Number(BEGINNING.test(b.name)) - Number(BEGINNING.test(a.name)),
    );
    if (start === undefined || (others.length === 0 && !isAlone && BEGINNING.test(start.name))) return false;
    if (others.length === 0 || recipe.state) {
      this.take('date', start);
      return true;
    }
    patchRecipe(recipe, { startDate: start.heading, endDate: others[0].heading });
    if (others.length > 1) {
      const pairs = dates.flatMap((a, n) => dates.slice(n + 1).map((b) => [a.heading, b.heading]));
      const answers = pairs.slice(0, MOST_ANSWERS).map(([startDate, endDate]) => ({
        text: `${startDate} to ${endDate}`,
        patch: { startDate, endDate },
      }));
      this.doubts.push({ id: 'dates', text: 'Between which dates does a life run?', answers });
    }
    return true;
  }

  /** A log of several units that was read as one would give lives that are far too short. */
  private askUnit(): void {
    const candidates = this.free().filter(
      ({ kind, values, cells }) => kind === 'words' && values.length > 1 && values.length < cells.length,
    );
    if (this.recipe.unit !== undefined || candidates.length === 0) return;
    const answers = candidates
      .slice(0, MOST_ANSWERS)
      .map(({ heading }) => ({ text: heading, patch: { unit: heading } }));
    this.doubts.push({
      id: 'unit',
      text: 'Which column says which unit a row is about?',
      answers: [...answers, { text: 'All rows are of one unit', patch: { unit: '' } }],
    });
  }

  private takeBounds(clock: Column, lower: Column | undefined, upper: Column | undefined): void {
    const entry = this.free().find(
      (column) => column.suggestion === 'entry' && liesBelow(column, clock, this.sample),
    );
    if (entry && /entry|trunc/.test(entry.name)) this.take('entry1', entry);
    const bounds =
      lower && liesBelow(lower, clock, this.sample)
        ? [lower, clock]
        : upper && liesBelow(clock, upper, this.sample) && [clock, upper];
    if (!bounds) return;
    const [clock1, upper1] = bounds.map(({ heading }) => heading);
    this.doubts.push({
      id: 'bounds',
      text: `Did each failure happen somewhere between ${show(clock1)} and ${show(upper1)}?`,
      answers: [
        { text: 'Yes, between inspections', patch: { clock1, upper1 } },
        { text: `No, at ${clock.heading}`, patch: { upper1: '' } },
      ],
    });
  }

  private free(): Column[] {
    return this.columns.filter(
      (column) => !this.asked.has(column) && roleIn(this.recipe, column.heading) === undefined,
    );
  }

  private take(role: Role, { heading }: Column): void {
    patchRecipe(this.recipe, { [role]: heading });
  }

  private ask(column: Column, id: string, text: string, answers: Doubt['answers']): void {
    this.asked.add(column);
    this.doubts.push({ id, text, answers });
  }
}

function describe(column: SampleColumn, sample: Sample): Column {
  const values = [...new Set(column.cells)].filter((cell) => !isMissing(cell));
  // A few odd cells must not hide a column: reading it is what reports them.
  const mostly = (test: (cell: string) => boolean): boolean =>
    values.slice(0, 200).filter(test).length > 0.7 * Math.min(values.length, 200);
  const isNumber = (cell: string): boolean => !Number.isNaN(roughNumber(cell, sample)) || isMeasure(cell);
  const kind = mostly(isNumber) ? 'numbers' : mostly(isWrittenDate) ? 'dates' : 'words';
  return { ...column, name: foldHeading(column.heading), suggestion: roleOf(column.heading), values, kind };
}

function statusCoding({ values }: Column): ReturnType<typeof codingOf> {
  return codingOf(values.map(foldStatus));
}

/** Two values under an unknown heading may well be failed and suspended, in another language or code. */
function mayBeStatus(column: Column): boolean {
  const { values, cells } = column;
  return (
    statusCoding(column) !== undefined ||
    (values.length === 2 && cells.length > 4 && !isCalendar(column) && !isMeter(column))
  );
}

/** Too many different numbers for states: "from" and "to" are then readings. */
function isSpread({ kind, values, cells }: Column): boolean {
  return kind === 'numbers' && values.length > Math.max(MOST_ANSWERS, cells.length / 2);
}

function isCalendar({ heading }: Column): boolean {
  const unit = unitOfHeading(heading);
  return isTimeUnit(unit) || (unit === undefined && wordsOf(heading).some((word) => TIME.test(word)));
}

function isMeter({ heading }: Column): boolean {
  const unit = unitOfHeading(heading);
  return (
    unit === 'hours' ||
    (unit !== undefined && !isTimeUnit(unit)) ||
    wordsOf(heading).some((word) => USAGE.test(word))
  );
}

/** The likeliest first: each named clock with no blanks, each other column with a meter after it, and then the other columns. */
function clockChoices(all: readonly Column[], named: readonly Column[]): Column[][] {
  const pairs = all.flatMap((age) =>
    all
      .filter((use) => use !== age && isMeter(use) && (isCalendar(age) || !isMeter(age)))
      .map((use) => [age, use]),
  );
  const unnamed = all.filter((column) => !named.includes(column));
  const choices = [
    ...named.filter(({ cells }) => !cells.some(isMissing)).map((column) => [column]),
    ...pairs,
    ...unnamed.map((column) => [column]),
  ];
  return (all.length === 2 && pairs.length === 0 ? [...choices, [...all]] : choices).slice(0, MOST_ANSWERS);
}

/** The age comes first, as the usage-rate family needs. */
function clockPatch([first, second]: readonly Column[]): Recipe {
  const isUsage = second !== undefined && isMeter(second);
  return { clock1: first.heading, clock2: second?.heading ?? '', family: isUsage ? 'usage-rate' : 'weibull' };
}
