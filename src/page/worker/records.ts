// Records as they are to be read, and what they come to.
import { asWarnings, noticesOf } from '../../base/notice.js';
import { type ReadOptions, type Spell, type Spells } from '../../fit/index.js';
import { openRecordsFile } from '../../formats/records-file.js';
import { withoutNoise } from '../../formats/table.js';
import { readRecords } from '../../records/read-spells.js';
import { censoringWarnings } from '../../report/fit.js';
import { roundUp } from '../format.js';
import type { PageRecords, PageSummary } from '../protocol.js';

const ALL_FAILED =
  'Every row was taken as a failure. If some units were still running, give a column the role “status”, or two the roles “number failed” and “number suspended”.';
const ROWS_SHOWN = 8;
/** The share of the lives that a first limit is to cover. */
const COVERED = 0.9;
/** What a heading says of the moment of its reading, as "km at removal" does. */
const MOMENT = /\s+(at|on|when)\s.*$/i;

let latest: { readonly bytes: Uint8Array; readonly how: string; readonly spells: Spells } | undefined;

/** The summary, the fit, the check and the forecast each ask for the same records, so the last are kept. */
export async function spellsOf(records: PageRecords): Promise<Spells> {
  const [{ bytes }, how] = [records.file, JSON.stringify([records.sheet, records.reading])];
  const isKept = latest?.how === how && latest.bytes.length === bytes.length;
  if (isKept && latest?.bytes.every((byte, at) => byte === bytes[at])) return latest.spells;
  const spells = await readAfresh(records);
  latest = { bytes, how, spells };
  return spells;
}

async function readAfresh({ file, sheet, reading }: PageRecords): Promise<Spells> {
  const { records } = await openRecordsFile(file.bytes, { sheet });
  const { options, origins, failures, suspensions } = reading;
  const read = (more: ReadOptions): Spells => {
    if (origins === undefined) return readRecords(records, { ...options, ...more });
    return fromOrigins(readRecords(records, { ...options, ...more, entry: origins }));
  };
  if (failures === undefined) return read({});
  const failed = read({ count: failures });
  if (suspensions === undefined) return failed;
  const running = read({ count: suspensions }).spells.map((spell) => ({ ...spell, to: null }));
  const spells = [...failed.spells, ...running].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  const notices = noticesOf(failed.warnings).filter(({ column }) => column !== suspensions);
  return { ...failed, spells, warnings: asWarnings(notices) };
}

export async function summarise(records: PageRecords): Promise<PageSummary> {
  const { axes, states, spells, repair, warnings } = await spellsOf(records);
  const { options, suspensions } = records.reading;
  const ends = states.map(() => 0);
  const named = new Set<string>();
  let [running, unnamed] = [0, 0];
  for (const { to, unit, count = 1 } of spells) {
    if (to === null) running += count;
    else ends[states.indexOf(to)] += count;
    if (unit === undefined) unnamed += count;
    else named.add(unit);
  }
  const isSilent = suspensions === undefined && censoringWarnings(options, warnings).length > 0;
  return {
    clocks: axes.map((name, u) => ({ name, ...rangeOf(spells, u) })),
    states,
    ends,
    running,
    units: named.size + unnamed,
    hasStays: spells.some(({ from }) => from !== spells[0].from),
    isPath: options.layout === 'path',
    repair,
    first: spells.slice(0, ROWS_SHOWN),
    notices: [...(isSilent ? [{ text: ALL_FAILED }] : []), ...noticesOf(warnings)],
  };
}

/** Lives from the readings at their two ends, the first of which were read as ages at entry. */
function fromOrigins(records: Spells): Spells {
  const spells = records.spells.map(({ entry, ...spell }) => {
    const since = (reading: number, u: number): number => withoutNoise(reading - (entry?.[u] ?? 0));
    return { ...spell, duration: spell.duration.map(since), upper: spell.upper?.map(since) };
  });
  const units = records.axes.map((heading) => heading.replace(MOMENT, ''));
  return { ...records, spells, axes: new Set(units).size === units.length ? units : records.axes };
}

function rangeOf(spells: readonly Spell[], u: number): Omit<PageSummary['clocks'][number], 'name'> {
  const known = spells
    .map(({ duration, upper, count = 1 }) => ({
      reading: upper && upper[u] < Infinity ? upper[u] : duration[u],
      count,
    }))
    .filter(({ reading }) => Number.isFinite(reading))
    .sort((a, b) => a.reading - b.reading);
  let [late, uncovered] = [0, COVERED * known.reduce((sum, { count }) => sum + count, 0)];
  for (const { reading, count } of known) {
    if (uncovered >= 0) late = reading;
    uncovered -= count;
  }
  return {
    least: known[0]?.reading ?? NaN,
    most: known.at(-1)?.reading ?? NaN,
    span: late ? roundUp(late) : undefined,
  };
}
