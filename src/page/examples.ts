import engines from '../../examples/data/engine-lives.csv?raw';
import crane from '../../examples/models/crane.json?raw';
import machine from '../../examples/models/machine.json?raw';
import paper from '../../examples/models/paper.json?raw';
import vehicle from '../../examples/models/vehicle.json?raw';
import { readableJson } from '../formats/json.js';
import { textOf } from './document/values.js';
import { type Entries, key, NO, option, type Work, YES } from './document/work.js';
import type { PageModel } from './protocol.js';

function work(title: string, name: string, text: string, entries: Entries): Work {
  return { title, file: { name, bytes: new TextEncoder().encode(text) }, entries };
}

/** Every state is up but those `down`, and every transition is free but those with `costs`. */
function termsFor(
  text: string,
  limits: Record<string, number>,
  down: readonly string[],
  costs: Record<string, number>,
): Entries {
  const { states, transitions }: PageModel = JSON.parse(text);
  return Object.fromEntries([
    ...Object.entries(limits).map(([clock, limit]) => [key('limit', clock), textOf(limit)]),
    ...states.map((state) => [key('up', state), down.includes(state) ? NO : YES]),
    ...transitions.map(({ from, to }) => [key('cost', from, to), textOf(costs[`${from} to ${to}`] ?? 0)]),
  ]);
}

function example(title: string, name: string, ...terms: Parameters<typeof termsFor>): Work {
  return work(title, name, terms[0], termsFor(...terms));
}

export const EXAMPLES: readonly Work[] = [
  work('Engine lives (simulated records)', 'engine-lives.csv', engines, {
    [key('confirmed', '')]: YES,
    [key('role', 'unit')]: 'unit',
    [key('role', 'months')]: 'clock1',
    [key('role', 'miles')]: 'clock2',
    [key('role', 'replaced')]: 'event',
    [option('usageRate')]: 'per-life',
    [key('limit', 'months')]: '84',
    [key('limit', 'miles')]: '250,000',
    [key('cost', 'working', 'working')]: '4200',
    [key('period', 'months')]: '3',
    [key('periods')]: '12',
  }),
  example('The paper’s chain (two clocks)', 'paper.json', paper, { t1: 40, t2: 32 }, ['3'], {
    '1 to 3': 100,
    '2 to 3': 250,
  }),
  example('Gearbox warranty (years and km)', 'vehicle.json', vehicle, { years: 8, km: 150_000 }, [], {
    'new to repaired': 900,
    'new to new': 3200,
    'repaired to repaired': 900,
    'repaired to new': 3200,
  }),
  example('Repairable machine (one clock)', 'machine.json', machine, { days: 180 }, ['failed'], {
    'good to failed': 2000,
    'worn to failed': 2000,
    'worn to good': 300,
  }),
  example(
    'Harbour crane (three clocks)',
    'crane.json',
    crane,
    { weeks: 52, shifts: 60, storms: 8 },
    ['serviced', 'broken'],
    { 'working to serviced': 1500, 'working to broken': 12_000 },
  ),
];

/** The least that has an availability, to build on. */
const BLANK = readableJson({
  states: ['working', 'failed'],
  axes: ['hours'],
  transitions: [
    { from: 'working', to: 'failed', probability: 1, sojourn: { family: 'weibull', shape: 2, scale: 1000 } },
    { from: 'failed', to: 'working', probability: 1, sojourn: { family: 'exponential', mean: 10 } },
  ],
});

export const NEW_MODEL = work('A new model', 'model.json', BLANK, {
  [key('up', 'working')]: YES,
  [key('up', 'failed')]: NO,
  [key('open', 'model')]: YES,
});

/** The same file, with none of the user's entries. */
export function untouched({ title, file }: Work): Work {
  const ours = [...EXAMPLES, NEW_MODEL].find((other) => title.startsWith(other.title));
  return ours ?? { title: file.name, file, entries: {} };
}
