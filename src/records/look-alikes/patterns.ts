// Patterns among the spells that chance would hardly make, but another way of keeping records would.
import { show } from '../../base/errors.js';
import type { Notice } from '../../base/notice.js';
import { roleOf } from '../headings.js';
import { historiesOf } from '../histories.js';
import { gapBetween } from '../layouts/start-stop.js';
import { hasModes, type ReadSettings } from '../options.js';
import { cellText } from '../sheet.js';
import type { Spell } from '../spells.js';
import { foldStatus, meansRunning } from '../status.js';
import { citeCell, type Column, columnOf, type Table } from '../table.js';
import { nameIn } from '../words.js';

/** Readings are taken to run on where independent durations would all rise with no more than this chance. */
const BY_CHANCE = 0.03;

/** Durations that never fall within a unit are cumulative readings. So are those that never rise, the newest first. */
export function risingReadings(table: Table, settings: ReadSettings, spells: readonly Spell[]): Notice[] {
  if (settings.dates ?? settings.upper ?? settings.entry) return [];
  const steps = (earlier: Spell, later: Spell, sign: number): boolean =>
    later.duration.some((x, u) => sign * x > sign * earlier.duration[u]);
  for (const column of unitColumns(table, settings, spells)) {
    let [rises, falls] = [false, false];
    const histories = groupRows(column, spells, (earlier, later) => {
      rises ||= steps(earlier, later, 1);
      falls ||= steps(earlier, later, -1);
      return !(rises && falls);
    });
    if (rises === falls || !runOn(rises ? histories : histories.map((history) => history.reverse())))
      continue;
    const text =
      `The column ${show(settings.axes[0])} only rises within each ${show(column.heading)}${rises ? '' : ', from the last row up'}, but was read as the length of each ` +
      `life. If the readings run on from row to row, set options.cumulative${settings.unit ? '' : ' and options.unit'}.`;
    const remedy = { cumulative: true, unit: settings.unit ?? column.heading };
    return [{ code: 'rising-readings', text, option: 'cumulative', remedy, column: settings.axes[0] }];
  }
  return [];
}

/** Whether rising histories are more than chance, and more than lives that were sorted by length. */
function runOn(histories: readonly (readonly Spell[])[]): boolean {
  let chance = 1;
  for (const history of histories) {
    let rises = 1;
    for (let n = 1; n < history.length; n++) {
      if (history[n].duration[0] > history[n - 1].duration[0]) chance /= ++rises;
    }
  }
  // Among sorted lives, a unit's one censored life is not always its last.
  const censored = histories.map((history) => history.filter(({ to }) => to === null).length);
  const isSorted =
    censored.every((n) => n <= 1) &&
    histories.some((history, n) => censored[n] === 1 && history.at(-1)?.to !== null);
  return chance <= BY_CHANCE && !isSorted;
}

/** A jump to the same state that is only ever a unit's last row marks censoring. */
export function sameStateEnds(table: Table, settings: ReadSettings, spells: readonly Spell[]): Notice[] {
  if (settings.from === undefined || settings.sameState !== undefined) return [];
  const stays = ({ from, to }: Spell): boolean => from === to;
  if (!spells.some(stays) || spells.every(stays) || spells.some(({ to }) => to === null)) return [];
  const left = new Set(spells.map(({ from }) => from));
  for (const column of unitColumns(table, settings, spells)) {
    const histories = groupRows(column, spells);
    const lasts = histories.map((history) => history[history.length - 1]);
    const ends = lasts.filter(stays).length;
    // A unit that reached an absorbing state has no spell left to censor.
    const open = lasts.filter(({ to }) => left.has(to ?? '')).length;
    const inner = spells.filter(stays).length - ends;
    if (ends < 2 || (ends < open && (inner > 0 || ends < open / 2))) continue;
    if (inner > (spells.length - lasts.length) / 2) continue;
    const text =
      `${ends} of ${histories.length} units end on a row whose ${show(settings.to)} equals its ${show(settings.from)}, which was ` +
      'read as a renewal. If it marks a stay that was still running, set options.sameState to "censored".';
    return [
      {
        code: 'same-state',
        text,
        option: 'sameState',
        remedy: { sameState: 'censored' },
        column: settings.to,
      },
    ];
  }
  return [];
}

/** The column of units, or else each that may be one. */
function unitColumns(table: Table, { unit }: ReadSettings, spells: readonly Spell[]): Column[] {
  if (unit !== undefined) return [columnOf(table, unit)];
  return spells.length === table.rows ? table.others.filter(({ heading }) => roleOf(heading) === 'unit') : [];
}

/** Each unit's spells. The grouping stops early where two in a row make `goesOn` false. */
function groupRows(
  column: Column,
  spells: readonly Spell[],
  goesOn?: (earlier: Spell, later: Spell) => boolean,
): Spell[][] {
  const histories = new Map<unknown, Spell[]>();
  for (const [row, spell] of spells.entries()) {
    const unit = spell.unit ?? column.cells[row];
    const history = histories.get(unit);
    if (history === undefined) histories.set(unit, [spell]);
    else if (goesOn?.(history[history.length - 1], spell) === false) break;
    else history.push(spell);
  }
  return [...histories.values()];
}

/** Where each spell has a row for each risk, every next state out of a state has the very same durations. */
export function repeatedRisks(table: Table, settings: ReadSettings, spells: readonly Spell[]): Notice[] {
  const column = columnOf(table, settings.to);
  if (column === undefined || spells.length !== table.rows) return [];
  // The number, sum and sum of squares of the durations stand for the list of them.
  const states = new Map<string, Map<string, number[]>>();
  spells.forEach(({ from, duration: [x] }, row) => {
    const risk = nameIn(column, row);
    if (risk === undefined) return;
    const risks = states.get(from) ?? new Map<string, number[]>();
    const [n, sum, squares] = risks.get(risk) ?? [0, 0, 0];
    states.set(from, risks.set(risk, [n + 1, sum + (x || 0), squares + (x * x || 0)]));
  });
  const isRepeated = (risks: Map<string, number[]>): boolean => {
    const [first, ...others] = risks.values();
    const varies = !isNear(first[0] * first[2], first[1] ** 2);
    return varies && others.length > 0 && others.every((sums) => sums.every((x, n) => isNear(x, first[n])));
  };
  if (![...states.values()].some(isRepeated)) return [];
  const text =
    `The same durations recur for each value of ${show(column.heading)}, and each row was read as a stay of its own. ` +
    'If there is a row for each transition that could have happened, set options.layout to "at-risk".';
  return [{ code: 'at-risk', text, option: 'layout', remedy: { layout: 'at-risk' }, column: column.heading }];
}

/** A first or last row that is the sum of the others. */
export function sumRow(table: Table, settings: ReadSettings, spells: readonly Spell[]): Notice[] {
  if (spells.length < 5 || spells.length !== table.rows || settings.dates) return [];
  return settings.axes
    .flatMap((name, u) => {
      const total = spells.reduce((sum, { duration }) => sum + (duration[u] || 0), 0);
      // The cells may show fewer digits than were summed.
      const row = [spells.length - 1, 0].find(
        (at) => total > 0 && isNear(2 * spells[at].duration[u], total, 1e-4),
      );
      if (row === undefined) return [];
      const { line } = spells[row];
      const text = `The duration ${citeCell(columnOf(table, name), row)} is the sum of all the others, but was read as a life; remove the row if it is a total.`;
      const remedy = line === undefined ? undefined : { skipLines: [...(settings.skipLines ?? []), line] };
      return { code: 'sum-row', text, remedy, column: name, line };
    })
    .slice(0, 1);
}

/** Start and stop rows that no column of units joins. Their fit is right, but each row would count as a unit. */
export function unjoinedRows(table: Table, settings: ReadSettings, spells: readonly Spell[]): Notice[] {
  if (settings.entry === undefined || settings.unit !== undefined) return [];
  const late = spells.filter(({ entry }) => entry !== undefined).length;
  for (const column of [...unitColumns(table, settings, spells), undefined]) {
    const histories = column ? groupRows(column, spells) : [spells];
    let joins = 0;
    for (const rows of histories) {
      for (let n = 1; n < rows.length; n++) {
        if (gapBetween(rows[n - 1], rows[n]) === 0 || gapBetween(rows[n], rows[n - 1]) === 0) joins++;
      }
    }
    if (joins < Math.max(2, late / 2)) continue;
    const text = `${joins} rows start where another stops, but each was read as a unit of its own that entered late. If they are start and stop rows, name the column of units in options.unit.`;
    return [
      {
        code: 'start-stop',
        text,
        option: 'unit',
        remedy: column && { unit: column.heading },
        column: settings.entry[0],
      },
    ];
  }
  return [];
}

/** Dates that go on from a running row may be those of the same life, or of a part that was fitted before the last failed. */
export function abuttingDates(
  table: Table,
  { dates, unit, entry }: ReadSettings,
  spells: readonly Spell[],
): Notice[] {
  if (dates === undefined || unit === undefined || entry !== undefined || spells.length !== table.rows)
    return [];
  const [start, end] = dates.map((name) => columnOf(table, name));
  const { previous } = historiesOf(spells, 0, {});
  const row = previous.findIndex(
    (before, at) =>
      spells[before]?.to === null &&
      spells[before].from === spells[at].from &&
      cellText(end.cells[before]) === cellText(start.cells[at]),
  );
  if (row < 0) return [];
  const text = `A row starts on the day that its unit's last one stopped with no failure, ${citeCell(start, row)}, and was read as a new life. If the same life went on, give each row the start of its life in options.dates, and its own start in options.entry.`;
  return [{ code: 'abutting-dates', text, column: start.heading, line: spells[row].line }];
}

/** Among failure modes, an unusual word for the survivors would make failures of them. */
export function noSurvivors(table: Table, settings: ReadSettings, spells: readonly Spell[]): Notice[] {
  const { event, censored, censoredValues, end, upper } = settings;
  if (!hasModes(settings) || (event ?? censored ?? censoredValues ?? end ?? upper) !== undefined) return [];
  const modes = new Set(spells.map(({ to }) => to));
  if (modes.has(null) || modes.size < 2 || endWords(table, settings, spells).length > 0) return [];
  const text = `Nothing is censored: each of ${show([...modes])} in the column ${show(settings.to)} was read as a failure mode. If one means that a unit was still running, list it in options.censoredValues.`;
  return [{ code: 'no-survivors', text, option: 'censoredValues', column: settings.to }];
}

/** A state such as "suspended" that is entered but never left is likely the end of observation. */
export function endWords(_table: Table, settings: ReadSettings, spells: readonly Spell[]): Notice[] {
  const column = settings.to ?? settings.state;
  if (column === undefined || settings.end !== undefined || settings.layout === 'at-risk') return [];
  const entered = new Set(spells.map(({ to }) => to));
  for (const { from } of spells) entered.delete(from);
  const isCensored = entered.delete(null);
  const word = [...entered].find((state) => {
    const folded = foldStatus(state ?? '');
    if (folded.length > 1)
      return meansRunning(folded) && !/^(ok|working|running|operat.*|active|in ?service)$/.test(folded);
    return !isCensored && hasModes(settings) && /^[0s]$/.test(folded);
  });
  if (word === undefined) return [];
  const text =
    `In the column ${show(column)}, ${show(word)} was read as a state that units enter. If it marks a unit that was ` +
    `still running, set options.end to ${show(word)}.`;
  return [{ code: 'end-word', text, option: 'end', remedy: { end: word }, column }];
}

/** A failure mode is a state that is never left, which does not suit units that are repaired. */
export function repeatedModes(_table: Table, settings: ReadSettings, spells: readonly Spell[]): Notice[] {
  if (!hasModes(settings) || settings.unit === undefined) return [];
  const failed = new Set<string | undefined>();
  for (const { unit, from, to } of spells) {
    if (failed.has(unit)) {
      const text =
        `The unit ${show(unit)} goes on after a failure, but each mode in ${show(settings.to)} ends a unit in the model, whose costs ` +
        'and forecasts then count one failure only. For repeat failures, read the records with options.event in place of options.to.';
      return [{ code: 'repeated-modes', text, column: settings.to }];
    }
    if (to !== null && to !== from) failed.add(unit);
  }
  return [];
}

function isNear(a: number, b: number, tolerance = 1e-9): boolean {
  return Math.abs(a - b) <= tolerance * Math.abs(b);
}
