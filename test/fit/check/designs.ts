// Ways of observing a model, each giving [records, what checkFit is told] for a seed and a number of units.
import { groupBy } from '../../../src/fit/tally.js';
import { createRandom } from '../../../src/sojourn/random.js';
import { fixed, geometric, modelOf, total } from '../../chain/helpers.js';
import { firstSpells, fleetOf, renewing, usage, weibull } from './helpers.js';

const life = renewing(weibull(2, 10));
const engine = renewing(usage(1), ['months', 'miles']);
export const illness = modelOf([
  ['well', 'ill', 0.7, weibull(1.2, 3)],
  ['well', 'dead', 0.3, weibull(3, 8)],
  ['ill', 'well', 0.6, weibull(0.8, 1)],
  ['ill', 'dead', 0.4, weibull(1, 2)],
]);
const serviced = {
  states: ['up', 'down'],
  axes: ['t'],
  transitions: [
    { from: 'up', to: 'down', after: weibull(2.5, 10) },
    { from: 'up', to: 'up', after: fixed(7.5) },
    { from: 'down', to: 'up', after: weibull(1, 0.5) },
  ],
};
const withSpells = (records, change) => ({ ...records, spells: records.spells.flatMap(change) });
const lives = (seed, units, watch = [4, 16], read?) => firstSpells(fleetOf(life, seed, units, watch, read));

export const DESIGNS = {
  'censored lives': (seed, units) => [lives(seed, units), life],
  'few failures': (seed, units) => [lives(seed, units, [1, 3]), life],
  'coarsely rounded lives': (seed, units) => [
    lives(seed, units, [4, 16], (time) => 2 * Math.round(time / 2)),
    { model: life, rounding: 2 },
  ],
  'completed months': (seed, units) => [
    fleetOf(life, seed, units, [20, 60], Math.floor),
    { model: life, roundingMode: 'down' },
  ],
  'late entry'(seed, units) {
    const random = createRandom(-seed);
    const entering = (spell) => {
      const entry = [2 + 6 * random()];
      return entry[0] < spell.duration[0] ? { ...spell, entry } : [];
    };
    return [withSpells(lives(seed, units, [8, 16]), entering), life];
  },
  'inspections at their own times'(seed, units) {
    const random = createRandom(-seed);
    const inspected = (spell) => {
      const gap = 2 + 4 * random();
      const before = gap * Math.floor(spell.duration[0] / gap);
      return before >= 2 * gap
        ? { ...spell, to: null, duration: [2 * gap] }
        : { ...spell, duration: [before], upper: [before + gap] };
    };
    return [withSpells(lives(seed, units, [99, 99]), inspected), life];
  },
  'left censoring'(seed, units) {
    const random = createRandom(-seed);
    const found = (spell) => {
      const first = 8 * random();
      return spell.to && spell.duration[0] < first ? { ...spell, duration: [0], upper: [first] } : spell;
    };
    return [withSpells(lives(seed, units, [8, 16]), found), life];
  },
  'right truncation'(seed, units) {
    const random = createRandom(-seed);
    const reported = (spell) => {
      const truncation = [4 + 10 * random()];
      return spell.duration[0] <= truncation[0] ? { ...spell, truncation } : [];
    };
    return [withSpells(lives(seed, units, [99, 99]), reported), life];
  },
  'minimal repair in completed months'(seed, units) {
    const [records] = DESIGNS['minimal repair'](seed, units);
    const floored = (spell) => ({
      ...spell,
      entry: spell.entry.map(Math.floor),
      duration: spell.duration.map(Math.floor),
    });
    return [withSpells(records, floored), { model: life, roundingMode: 'down' }];
  },
  renewals: (seed, units) => [fleetOf(life, seed, units, [10, 40]), life],
  'whole numbers'(seed, units) {
    const model = renewing(geometric(0.4));
    return [fleetOf(model, seed, units, [3, 9], Math.floor), model];
  },
  'illness and death': (seed, units) => [fleetOf(illness, seed, units, [3, 12]), illness],
  'a race against a fixed age': (seed, units) => [fleetOf(serviced, seed, units, [10, 30]), serviced],
  'minimal repair'(seed, units) {
    const random = createRandom(seed);
    const spells = [];
    for (let n = 0; n < units; n++) {
      const end = 8 + 10 * random();
      for (let age = 0; age < end;) {
        const next = Math.min(10 * Math.sqrt((age / 10) ** 2 - Math.log(random())), end);
        spells.push({
          from: 'up',
          to: next < end ? 'up' : null,
          entry: [age],
          duration: [next],
          unit: `u${n}`,
        });
        age = next;
      }
    }
    return [{ states: ['up'], axes: ['t'], spells, repair: 'minimal' }, life];
  },
  'two clocks': (seed, units) => [firstSpells(fleetOf(engine, seed, units, [20, 100], Math.round)), engine],
  'mileage for claims only'(seed, units) {
    const unread = (spell) =>
      spell.to ? spell : { ...spell, duration: [spell.duration[0], NaN], unknown: [1] };
    return [withSpells(firstSpells(fleetOf(engine, seed, units, [20, 100])), unread), engine];
  },
  'claims within limits'(seed, units) {
    const limits = [60, 150_000];
    const claimed = (spell) =>
      spell.to && spell.duration[1] <= limits[1] ? spell : { ...spell, to: null, duration: limits };
    return [
      withSpells(firstSpells(fleetOf(engine, seed, units, [60, 60])), claimed),
      { model: engine, censoring: 'horizon' },
    ];
  },
  'repeat claims within limits'(seed, units) {
    const limits = [100, 250_000];
    const records = fleetOf(engine, seed, units, [60, 130]);
    const spells = [...groupBy(records.spells, ({ unit }) => unit).values()].flatMap((own) => {
      const used = [0, 0];
      const unseen = own.findIndex(
        ({ to, duration }) => !to || duration.some((time, u) => (used[u] += time) > limits[u]),
      );
      const months = total(own.slice(unseen).map(({ duration }) => duration[0]));
      return [...own.slice(0, unseen), { ...own[unseen], to: null, duration: [months, NaN], unknown: [1] }];
    });
    return [
      { ...records, spells },
      { model: engine, limits },
    ];
  },
  'two clocks with renewals': (seed, units) => [fleetOf(engine, seed, units, [40, 140], Math.round), engine],
};
