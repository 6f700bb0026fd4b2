import engines from '../../examples/data/engine-lives.csv?raw';
import machine from '../../examples/models/machine.json?raw';
import paper from '../../examples/models/paper.json?raw';
import vehicle from '../../examples/models/vehicle.json?raw';
import crane from '../../examples/models/crane.json?raw';
import { jumpKey } from '../report/jumps.js';
import type { Source } from './keep.js';
import type { Question } from './protocol.js';

function example(title: string, name: string, text: string, wish: Partial<Question>): Source {
  return { title, upload: { name, bytes: new TextEncoder().encode(text) }, choices: { wish } };
}

const limits = (byClock: Record<string, number>): Map<string, number> => new Map(Object.entries(byClock));
const costs = (...jumps: [from: string, to: string, cost: number][]): Map<string, number> =>
  new Map(jumps.map(([from, to, cost]) => [jumpKey({ from, to }), cost]));

export const EXAMPLES: readonly Source[] = [
  example('Engine lives (simulated records)', 'engine-lives.csv', engines, {
    limits: limits({ months: 84, miles: 250_000 }),
    costs: costs(['working', 'working', 4200]),
    period: 3,
    periods: 12,
  }),
  example('The paper’s chain (two clocks)', 'paper.json', paper, {
    limits: limits({ t1: 40, t2: 32 }),
    costs: costs(['1', '3', 100], ['2', '3', 250]),
  }),
  example('Gearbox warranty (years and km)', 'vehicle.json', vehicle, {
    to: 'repaired',
    up: ['new', 'repaired'],
    limits: limits({ years: 8, km: 150_000 }),
    costs: costs(
      ['new', 'repaired', 900],
      ['new', 'new', 3200],
      ['repaired', 'repaired', 900],
      ['repaired', 'new', 3200],
    ),
  }),
  example('Repairable machine (one clock)', 'machine.json', machine, {
    limits: limits({ days: 180 }),
    costs: costs(['good', 'failed', 2000], ['worn', 'failed', 2000], ['worn', 'good', 300]),
  }),
  example('Harbour crane (three clocks)', 'crane.json', crane, {
    limits: limits({ weeks: 52, shifts: 60, storms: 8 }),
    costs: costs(['working', 'serviced', 1500], ['working', 'broken', 12_000]),
  }),
];
